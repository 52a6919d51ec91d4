"""A line for each lecture as it finishes, and on a terminal, what is still running."""

from __future__ import annotations

import sys
import time

from lectrace.cli.console import Console, counted, one_line, shown_bytes, shown_seconds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lectrace.building.result import Result
    from lectrace.tracing.job import Failure, Notice

_COLOURS = {"traced": "green", "reused": "dim", "failed": "red", "stale": "yellow"}


class Progress:
    def __init__(self, paths: list[str], *, on_stderr: bool = False) -> None:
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
            self.console.clear_status()
            self._errors.warning(warning)

    def failure(self, failure: Failure) -> None:
        self.console.clear_status()
        self._errors.failure(failure)

    def elapsed(self) -> float:
        return time.perf_counter() - self._began
