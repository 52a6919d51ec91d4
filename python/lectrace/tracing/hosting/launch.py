"""Traces one lecture. Whatever the lecture does, the result is an outcome and a trace."""

from __future__ import annotations

import errno
import marshal
import os

from lectrace._source import is_notebook
from lectrace.tracing.hosting import early
from lectrace.tracing.hosting.process import Process
from lectrace.tracing.hosting.watchdog import CANNOT_WRITE, DISK_FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.job import Failure, Job, Outcome
    from lectrace.tracing.program.source import Source


def start_process(job: Job) -> Process:
    folder = os.path.join(job.cache, "work", f"{os.getpid()}-{os.urandom(6).hex()}")
    os.makedirs(folder)
    return Process(job.root, folder)


def job_as_data(job: Job) -> dict[str, Any]:
    return {**vars(job), "limits": vars(job.limits)}


class Run:
    def __init__(self, job: Job, spare: Process | None = None) -> None:
        """Starts the lecture's process, unless it is given one. `wait` must follow."""
        self._job = job
        self._process = spare or early.take(job.root) or start_process(job)

    def cancel(self) -> None:
        self._process.kill()

    def wait(self) -> tuple[Outcome, bytes]:
        try:
            return self._trace()
        finally:
            self._process.close()

    def _trace(self) -> tuple[Outcome, bytes]:
        # Imported while the lecture's process starts up.
        from lectrace.tracing.program.reading import read_source
        from lectrace.tracing.program.source import NotebookError, Source

        job = self._job
        data, source, failure = None, Source(job.path), None
        try:
            with open(os.path.join(job.root, job.path), "rb") as file:
                data = file.read()
            source = read_source(data, job.path, job)
        except NotebookError as error:
            failure = _failure(source, "NotebookError", str(error), 0)
        except SyntaxError as error:
            failure = _failure(source, "SyntaxError", error.msg, error.lineno or 1)
        except OSError as error:
            failure = _failure(source, type(error).__name__, f"it cannot be read: {error.strerror}", 0)
        request = {"job": job_as_data(job), "source": vars(source)}
        if failure is None:
            self._process.send(request)

        import hashlib

        from lectrace.tracing.assembly.trace_file import assemble
        from lectrace.tracing.journal import read_journal

        status = 0 if failure else self._process.wait(job.limits)
        logs = read_journal(self._process.read("journal"))
        if logs["end"]:
            failure = logs["end"][0]
        elif status in (DISK_FULL, CANNOT_WRITE):
            unknown = (
                errno.ENOSPC if status == DISK_FULL else 0,
                "The trace could not be written",
                job.cache,
            )
            refusal = self._process.read("refusal")
            raise OSError(*(marshal.loads(refusal) if refusal else unknown))
        elif failure is None:
            from lectrace.tracing.hosting.crash import explain

            timeout = job.limits.timeout if self._process.timed_out else None
            lines = source.text.count("\n") + 1
            last_line = next((step[0] for step in reversed(logs["steps"]) if step[0] <= lines), 0)
            notes = (self._process.read(name).decode(errors="replace") for name in ("stack", "stderr"))
            failure = _failure(source, *explain(job.path, lines, status, timeout, last_line, *notes))
        # A notebook counts by its cells alone, which the cache's key holds.
        if not (source.cells and is_notebook(job.path)):
            logs["files"].append((job.path, None if data is None else hashlib.sha256(data).hexdigest()))
        return assemble(job, source, logs, failure)


def _failure(source: Source, cause: str, message: str, line: int, story: str = "") -> Failure:
    place: Any = source.place_of(line)
    where = f"Cell {place['cell']}" if "cell" in place else f'File "{source.path}"'
    story = story or f"  {where}, line {place['line']}\n{cause}: {message}"
    return {"type": cause, "message": message, **place, "traceback": story}  # type: ignore[typeddict-item]
