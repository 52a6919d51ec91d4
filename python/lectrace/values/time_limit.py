"""Runs a course's own `__repr__` or hook, which may never end on a value that it was not written for.

A list with a cycle is the usual case. The lecture itself would never have asked for that text, so it must
not hang on it.
"""

from __future__ import annotations

from _thread import get_ident

from lectrace.values.introspection import call_muted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_TICK_SECONDS = 0.5  # Of processor time. A call is ended at its second tick.

given_up: dict[type, None] = {}
"""Classes whose display code did not end. They show their attributes from then on."""

_set_timer: Callable[[float, Callable[[Any], None]], None] | None = None
_thread = 0
_ticks: int | None = None
_armed = False


class _Overrun(BaseException):
    """No `except Exception` in the course's code may catch it."""


def use_timer(set_timer: Callable[[float, Callable[[Any], None]], None]) -> None:
    """The recorder passes its host's timer. Without one, as in a plain script, there is no limit."""
    global _set_timer, _thread
    _set_timer, _thread = set_timer, get_ident()


def call_with_time_limit(function: Callable[[Any], Any], obj: object) -> Any:
    """Raises RuntimeError if the class has been given up on."""
    global _ticks
    if type(obj) not in given_up:
        timed = _ticks is None and get_ident() == _thread
        try:
            if timed:
                _ticks = 0
                _arm()
            return call_muted(function, obj)
        except (_Overrun, RecursionError):
            given_up[type(obj)] = None
        finally:
            if timed:
                _ticks = None
    raise RuntimeError("its display code does not end")


def _arm() -> None:
    global _armed
    if not _armed and _set_timer:
        _armed = True
        _set_timer(_TICK_SECONDS, _on_tick)


def _on_tick(frame: Any) -> None:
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
