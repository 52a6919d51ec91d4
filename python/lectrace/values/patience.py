"""Runs a course's own `__repr__` or hook, which may never end on a value that it was not written for.

A list with a cycle is the usual case. The lecture itself would never have asked for that text, so it must
not hang on it.
"""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]
import sys
from _thread import get_ident

from lectrace.values.looking import quietly

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_TICK_SECONDS = 0.5  # Of processor time. A look is ended at its second tick.

given_up: dict[type, None] = {}
"""Classes whose display code did not end. They show their attributes from then on."""

_thread = 0
_ticks: int | None = None
_armed = False


class _Overrun(BaseException):
    """No `except Exception` in the course's code may catch it."""


def allow_timer() -> None:
    """For the tracer's process alone, where the timer is ours to use. Windows has none."""
    global _thread
    if sys.platform != "win32":
        _thread = get_ident()
        _signal.signal(_signal.SIGVTALRM, _on_tick)
        _signal.siginterrupt(_signal.SIGVTALRM, False)


def patiently(function: Callable[[Any], Any], obj: object) -> Any:
    """Raises RuntimeError if the class has been given up on."""
    global _ticks
    if type(obj) not in given_up:
        timed = _ticks is None and get_ident() == _thread
        try:
            if timed:
                _ticks = 0
                _arm()
            return quietly(function, obj)
        except (_Overrun, RecursionError):
            given_up[type(obj)] = None
        finally:
            if timed:
                _ticks = None
    raise RuntimeError("its display code does not end")


def _arm() -> None:
    global _armed
    if not _armed and sys.platform != "win32":
        _armed = True
        _signal.setitimer(_signal.ITIMER_VIRTUAL, _TICK_SECONDS)


def _on_tick(signal: int, frame: Any) -> None:
    global _armed, _ticks
    _armed = False
    if _ticks is None:
        return
    _ticks += 1
    _arm()
    # A library may be slow for a good reason, such as its first import.
    if _ticks > 1 and frame and not _is_importing(frame):
        raise _Overrun


def _is_importing(frame: Any) -> bool:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
