"""A line for each lecture as it finishes, and on a terminal, what is still running."""

from __future__ import annotations

import re
import sys
import time

from lectrace.cli.console import Console, counted, one_line, shown_bytes, shown_seconds, some_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lectrace.building.remedies import Remedies
    from lectrace.building.result import Result
    from lectrace.tracing.job import Failure, Notice

_COLOURS = {"traced": "green", "reused": "dim", "failed": "red", "stale": "yellow"}
_IN_FULL = 5
"""In a brief report: how many failures have a traceback, and how many files show one kind of warning."""


class Progress:
    def __init__(self, paths: list[str], *, on_stderr: bool = False, brief: bool = False) -> None:
        self._brief = brief
        self._failures = 0
        self._warned: dict[str, dict[str, Notice]] = {}
        """By kind, the first warning of each file."""
        self._errors = Console(sys.stderr)
        self.console = self._errors if on_stderr else Console(sys.stdout)
        self._width = 0
        self.expect(paths)

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *error: object) -> None:
        self.console.clear_status()

    def expect(self, paths: list[str]) -> None:
        self._began = time.perf_counter()
        self._total = len(paths)
        self._done = 0
        self._width = min(max([self._width, *map(len, paths)]), 48)

    def finished(self, result: Result) -> None:
        self._done += 1
        took = "" if result.seconds is None else f"  {shown_seconds(result.seconds):>7}"
        self.row(result.status, result.path, f"{counted(result.outcome['steps'], 'step'):>13}{took}")
        self.warn(result.outcome["warnings"])
        if result.outcome["error"]:
            self.failure(result.outcome["error"])

    def editable(self, path: str, public: dict[str, int]) -> None:
        self.console.line(("  editable", "cyan"), f" {one_line(path)}")
        for name, size in public.items():
            self.console.line(f"    publishes {one_line(name)}", (f" ({shown_bytes(size)})", "dim"))

    def waiting(self, running: list[str]) -> None:
        self.console.status(
            f"  {self._done}/{self._total} done, {self.elapsed():.0f} s: tracing {', '.join(running)}"
        )

    def row(self, status: str, path: str, details: str = "") -> None:
        name = f"{one_line(path):{self._width}}  " if details else one_line(path)
        self.console.line((f"  {status:8}", _COLOURS[status]), name, (details, "dim"))

    def warn(self, warnings: Iterable[Notice]) -> None:
        for warning in warnings:
            if self._brief:
                # Warnings of one kind differ only in what they quote and count.
                kind = re.sub(r"""`.*?`|".*?"|\B'.*?'\B|\S*[\d/]\S*|\S+\.\w+""", "", warning["message"])
                files = self._warned.setdefault(kind, {})
                files.setdefault(warning["file"], warning)
                if warning["file"] not in list(files)[:_IN_FULL]:
                    continue
            self.console.clear_status()
            self._errors.warning(warning)

    def failure(self, failure: Failure) -> None:
        self.console.clear_status()
        self._failures += 1
        if self._brief and self._failures > _IN_FULL:
            failure = {**failure, "message": failure["message"].partition("\n")[0], "traceback": ""}
        self._errors.failure(failure)

    def sum_up(self, remedies: Remedies | None) -> None:
        """What a brief report has held back, and what to do about the failures."""
        self.console.clear_status()
        errors = self._errors
        for files in self._warned.values():
            if held := list(files)[_IN_FULL:]:
                errors.line(
                    (f"\n{counted(len(held), 'more file')} with a warning like this: ", "yellow"),
                    some_of(held, 8),
                )
                errors.warning(files[held[0]])
        if self._failures > _IN_FULL or any(len(files) > _IN_FULL for files in self._warned.values()):
            errors.line("\n`lectrace run FILE` shows one file's warnings and traceback in full.")
        if not remedies:
            return
        errors.line(("\nFailures by cause:", "bold"))
        for cause in remedies["causes"]:
            errors.line(
                (f"{len(cause['lectures']):5}  {cause['cause']}: ", "bold"), some_of(cause["lectures"], 3)
            )
            errors.line(f"{'':7}{cause['remedy']}")
        errors.line(f"\n{remedies['effect']}\n\n{remedies['settings']}" if remedies["settings"] else "")

    def elapsed(self) -> float:
        return time.perf_counter() - self._began
