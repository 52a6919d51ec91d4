"""The tracer's side of `lectrace._session`: what rendering functions may ask of the run."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from contextlib import AbstractContextManager
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.journal import Journal
    from lectrace.tracing.recording.environment.dependencies import Dependencies
    from lectrace.tracing.recording.environment.output import Output
    from lectrace.tracing.recording.host import Host


class Notices:
    """Warnings, each once."""

    def __init__(self, journal: Journal) -> None:
        self._log: list[tuple[int, str, bool]] = journal.log("warnings")
        self._given: set[tuple[int, str]] = set()

    def add(self, line: int, message: str, passing: bool = False) -> None:
        if (line, message) not in self._given:
            self._given.add((line, message))
            self._log.append((line, message, passing))


class Session:
    def __init__(
        self,
        host: Host,
        job: Job,
        lecture: str,
        journal: Journal,
        notices: Notices,
        output: Output,
        dependencies: Dependencies,
        untraced: Callable[[], AbstractContextManager[None]],
        running_lines: Callable[[], list[int]],
    ) -> None:
        self.root, self.cache, self.offline, self.limits = job.root, job.cache, job.offline, job.limits
        self.folder = os.path.dirname(lecture)
        self._host = host
        self._running_lines = running_lines
        self._media: list[str] = journal.log("media")
        self._notices = notices
        self._output = output
        self._dependencies = dependencies
        self._untraced = untraced

    def emit(self, rendering: dict[str, Any]) -> None:
        self._output.render(rendering)

    def marking(self, fields: dict[str, Any]) -> AbstractContextManager[None]:
        return _Marking(self._output, fields)

    def warn(self, message: str, *, passing: bool = False) -> None:
        lines, line_now = self._running_lines(), self._output.line_now
        self._notices.add(lines[0] if lines else line_now() if line_now else 0, message, passing)

    def depend(self, path: str) -> None:
        self._dependencies.add_file(os.path.abspath(path))

    def untraced(self) -> AbstractContextManager[None]:
        return self._untraced()

    def add_media(self, content: bytes | str, suffix: str) -> str:
        import hashlib

        if isinstance(content, str):
            self.depend(content)
            with open(content, "rb") as source:
                content = source.read()
        extension = "".join(filter(str.isalnum, suffix.lower().encode("ascii", "ignore").decode())) or "bin"
        name = f"media/{hashlib.sha256(content).hexdigest()[:24]}.{extension}"
        if not self._output.muted:
            self._host.save_media(name, content)
            self._media.append(name)
        return name


class _Marking:
    def __init__(self, output: Output, fields: dict[str, Any]) -> None:
        self._output = output
        self._fields = fields

    def __enter__(self) -> None:
        self._before = self._output.fields
        self._output.mark(self._before | self._fields)

    def __exit__(self, *error: object) -> None:
        self._output.mark(self._before)
