"""Switches tracing off while there is nothing to step, and on again at a gate (see `gates`).

Switching has a price from Python 3.12, so a statement sleeps on few of its chances unless that has paid off.
The clock decides only how fast a lecture runs, never what its steps are.
"""

from __future__ import annotations

import builtins
import sys
from _thread import get_ident
from sys import getrecursionlimit, gettrace, setrecursionlimit, settrace
from time import perf_counter

from lectrace.tracing.places import PACKAGE
from lectrace.tracing.worker import bytecode, gates
from lectrace.values.looking import lookers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.worker.calls import Call
    from lectrace.tracing.worker.program import Function, Program, Statement
    from lectrace.tracing.worker.stepper import Stepper

_WORTH_IT_SECONDS = 0.0005
_CHANCES_PER_SLEEP = 256
_STACK_ROOM = 60  # Frames that recording a step may need, on top of the lecture's own.


def check_stack_room(frames: int = _STACK_ROOM) -> None:
    """Raises RecursionError now, between steps, rather than half-way through recording one."""
    if frames:
        check_stack_room(frames - 1)


class Sleep:
    def __init__(self, stepper: Stepper, program: Program, naps: bool) -> None:
        self.recursion_limit = getrecursionlimit()
        self.switched_off = False
        """The lecture has taken tracing into its own hands."""
        self.was_lost = False
        """Tracing was off when the run ended."""
        self._stepper = stepper
        self._trace = stepper.on_call
        self._naps = naps
        self._thread = get_ident()
        self._paused = 1
        self._sleeper: Statement | None = None
        self._since = 0.0
        self._owner: Any = None
        """If set, only this frame's gates end the sleep."""
        self._flags = builtins.__dict__
        names = {function.gate for function in program.functions if function.gate}
        self._all_down = dict.fromkeys(names, False)
        self._all_up = dict.fromkeys(names, True)
        actions = {gates.WAKE: self._wake, gates.ENTER: self._enter, gates.RAISED: self._raised}
        self._flags.update({**self._all_down, **actions, gates.UNCLAIMED: False, gates.CLAIM: self._claim})

    def start(self) -> None:
        """Our sleeps and our need for stack are no business of the lecture's, so `sys` hides them."""
        self._paused = 0
        self._set_limit(getrecursionlimit())
        vars(sys).update(gettrace=self._get_trace, settrace=self._set_trace)
        vars(sys).update(getrecursionlimit=lambda: self.recursion_limit, setrecursionlimit=self._set_limit)
        settrace(self._trace)

    def stop(self) -> None:
        if self._may_act():
            self.was_lost = self.switched_off or (self._sleeper is None and gettrace() is not self._trace)
        settrace(None)
        self._paused += 1
        self._flags.update(self._all_down)

    def untraced(self) -> _Pause:
        return _Pause(self)

    def offer(self, call: Call, callee: Any) -> None:
        """The statement has called something without steps, or is looping in a comprehension."""
        statement = call.statement
        if not (self._naps or statement.opaque) or not _takes_chance(statement):
            return
        if callee and callee.f_code.co_filename.startswith(PACKAGE):
            statement.sleeps_offered -= 1
        elif bytecode.is_evaluating(call.frame):
            self._flags.update({str(call.function.gate): True} if statement.opaque else self._all_up)
            self._fall_asleep(statement, call.frame if statement.opaque else None)

    def offer_call(self, function: Function) -> None:
        """A function with `@stepover` on its `def` line is starting."""
        self._flags[gates.UNCLAIMED] = function.header.gated and _takes_chance(function.header)

    def _claim(self) -> bool:
        frame = sys._getframe(1)
        function = self._stepper.function_of(frame)
        if frame is not self._stepper.skipped or function is None:
            return False
        self._flags[gates.UNCLAIMED] = False
        self._fall_asleep(function.header, frame)
        return True

    def _fall_asleep(self, statement: Statement, owner: Any) -> None:
        settrace(None)
        self._sleeper, self._owner, self._since = statement, owner, perf_counter()

    def _wake(self) -> None:
        self._wake_at(sys._getframe(1), False)

    def _enter(self) -> None:
        self._wake_at(sys._getframe(1), True)

    def _raised(self) -> None:
        frame, error = sys._getframe(1), sys.exception()
        if not self._sleeper and gettrace() is None and self._may_act() and not self.switched_off:
            # An error inside our trace function, such as RecursionError, has ended tracing.
            self._stepper.forget_finished(frame)
            self._resume(frame, False)
        elif not self._wake_at(frame, False):
            return
        if error and (top := self._stepper.top) and top.frame is frame:
            self._stepper.note_exception(top, error)

    def _wake_at(self, frame: Any, starting: bool) -> bool:
        sleeper = self._sleeper
        if sleeper is None or (self._owner is not None and frame is not self._owner) or not self._may_act():
            return False
        sleeper.slept_long = perf_counter() - self._since > _WORTH_IT_SECONDS
        self._flags.update(self._all_down)
        self._sleeper = self._owner = None
        if self.switched_off:
            return False
        self._resume(frame, starting)
        return True

    def _resume(self, frame: Any, starting: bool) -> None:
        self._paused += 1
        try:
            self._stepper.catch_up(frame, starting)
        finally:
            self._paused -= 1
        settrace(self._trace)

    def _may_act(self) -> bool:
        return not self._paused and not lookers and get_ident() == self._thread

    def _get_trace(self) -> Any:
        asleep = self._sleeper is not None and not self.switched_off and get_ident() == self._thread
        return self._trace if asleep else gettrace()

    def _set_trace(self, function: Any, /) -> None:
        ours = function is self._trace
        if get_ident() != self._thread or self._paused:
            settrace(None if ours else function)
            return
        settrace(None)
        if ours and self.switched_off:
            self._stepper.forget_finished(sys._getframe(1))
        self.switched_off = not ours
        settrace(None if ours and self._sleeper else function)

    def _set_limit(self, limit: int, /) -> None:
        setrecursionlimit(min(limit + 2 * _STACK_ROOM, 2**31 - 1) if limit > 0 else limit)
        self.recursion_limit = limit


class _Pause:
    def __init__(self, sleep: Sleep) -> None:
        self._sleep = sleep
        self._before: Any = None

    def __enter__(self) -> None:
        if get_ident() == self._sleep._thread:
            self._before = gettrace()
            self._sleep._paused += 1
            if self._before:
                settrace(None)

    def __exit__(self, *error: object) -> None:
        if get_ident() == self._sleep._thread:
            self._sleep._paused -= 1
            if self._before:
                settrace(self._before)


def _takes_chance(statement: Statement) -> bool:
    count = statement.sleeps_offered = statement.sleeps_offered + 1
    return statement.slept_long or count & (count - 1) == 0 or count % _CHANCES_PER_SLEEP == 0
