"""Gives the recorder room on the stack, above the recursion limit that the lecture sees."""

from __future__ import annotations

import sys
from sys import getrecursionlimit, setrecursionlimit

_STACK_ROOM = 60  # Frames that recording a step may need, on top of the lecture's own.


class RecursionLimit:
    def __init__(self) -> None:
        self.limit = getrecursionlimit()

    def install(self) -> None:
        self._set(getrecursionlimit())
        vars(sys).update(getrecursionlimit=lambda: self.limit, setrecursionlimit=self._set)

    def _set(self, limit: int, /) -> None:
        setrecursionlimit(min(limit + 2 * _STACK_ROOM, 2**31 - 1) if limit > 0 else limit)
        self.limit = limit


def check_stack_room(frames: int = _STACK_ROOM) -> None:
    """Raises RecursionError now, between steps, rather than half-way through recording one."""
    if frames:
        check_stack_room(frames - 1)
