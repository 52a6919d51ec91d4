"""The time of a `%%time` cell. IPython's own magic would run the cell without its steps."""

from __future__ import annotations

from time import perf_counter, process_time

from lectrace import _session

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_EVENTS_OF_A_LOOP = 100


class Stopwatch:
    def __init__(self) -> None:
        self._events = 0
        self._cpu_began, self._wall_began = process_time(), perf_counter()

    def excluding(self, trace_function: Callable[..., None]) -> Callable[..., None]:
        """One that does the same, and whose time does not count."""

        def trace(frame: object, event: str, argument: object) -> None:
            wall, cpu = perf_counter(), process_time()
            trace_function(frame, event, argument)
            self._events += 1
            self._cpu_began += process_time() - cpu
            self._wall_began += perf_counter() - wall

        return trace

    def print(self) -> None:
        cpu, wall = _as_text(process_time() - self._cpu_began), _as_text(perf_counter() - self._wall_began)
        # Python itself runs slower while it announces each line.
        caveat = " (too long, since its loop was being recorded)" * (self._events > _EVENTS_OF_A_LOOP)
        print_timing(f"CPU times: total: {cpu}\nWall time: {wall}{caveat}")


def print_timing(*values: object, **options: Any) -> None:
    if session := _session.current:
        with session.marking({"timing": True}):
            print(*values, **options)


def _as_text(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size * 0.9995:
            return f"{float(f'{seconds / size:.3g}'):g} {unit}"
    return f"{max(seconds, 0) * 1e6:.3g} μs"
