"""Makes a program overflow the stack exactly where it would under plain Python.

Our own frames lie below the program's, and the trace function's above them. So Python's real limit is higher
than the one that the program sees: by the first while tracing is off, and by both while it is on. Then the
trace function enforces the program's limit itself, with `probe`.
"""

from __future__ import annotations

import sys
from sys import getrecursionlimit, setrecursionlimit

from lectrace.tracing.versions import C_CALLS_COUNT_AS_FRAMES

_STACK_ROOM = 120  # Frames that recording a step may need.
_LARGEST = 2**31 - 1


class RecursionLimit:
    def __init__(self) -> None:
        self._limit = getrecursionlimit()
        self._below = 0
        self._has_room = False
        self.exact = self.probe = self.roomy = self._limit
        """The trace function can set the limit to `probe` only if the traced frame is within `exact`."""
        vars(sys).update(getrecursionlimit=lambda: self._limit, setrecursionlimit=self._set_by_program)

    def count_next_frame_as(self, depth: int) -> None:
        """The caller is about to call the program, whose frame plain Python would have at that depth."""
        lowest = 1
        while True:
            try:
                setrecursionlimit(lowest)  # Python refuses a limit that has been reached.
                break
            except RecursionError:
                lowest += 1
        setrecursionlimit(self.roomy)
        self._below = lowest - 1 - C_CALLS_COUNT_AS_FRAMES - depth
        self._set(self._limit)

    def make_room(self) -> None:
        setrecursionlimit(self.roomy)
        self._has_room = True

    def give_up_room(self) -> None:
        try:
            setrecursionlimit(self.exact)
            self._has_room = False
        except RecursionError:
            pass  # The program is within a few frames of its limit, and Python refuses one that is reached.

    def _set_by_program(self, limit: int, /) -> None:
        if limit < 1 or limit > _LARGEST:
            setrecursionlimit(limit)  # Raises Python's own error.
        setrecursionlimit(min(limit + self._below + 1, _LARGEST))
        setrecursionlimit(self.roomy)
        self._set(limit)

    def _set(self, limit: int) -> None:
        self._limit = limit
        self.exact = min(limit + self._below, _LARGEST - _STACK_ROOM)
        self.probe = self.exact + 2 + C_CALLS_COUNT_AS_FRAMES
        self.roomy = self.exact + _STACK_ROOM
        setrecursionlimit(self.roomy if self._has_room else self.exact)
