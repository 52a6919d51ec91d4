"""Switches tracing off while there is nothing to step, and on again at a gate (see `program/gates.py`).

Switching has a price, so a statement takes few of its chances unless that has paid off. The clock decides
only how fast a lecture runs, never what its steps are.
"""

from __future__ import annotations

import sys
from _thread import get_ident
from sys import gettrace, settrace
from time import perf_counter

from lectrace import _mocks
from lectrace.tracing.installation import PACKAGE
from lectrace.tracing.program import gates
from lectrace.tracing.recording import bytecode
from lectrace.tracing.versions import CHANCES_PER_SWITCH
from lectrace.values.introspection import muted_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Protocol

    from lectrace.tracing.program.statements import Function, Program, Statement
    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.environment.recursion import RecursionLimit

    class Listener(Protocol):
        """Who gets the trace events, and hears what was missed without them."""

        def on_call(self, frame: Any, event: str, argument: object) -> Any: ...

        def catch_up(self, frame: Any, starting: bool) -> None: ...

        def forget_finished(self, frame: Any) -> None: ...

        def on_missed_exception(self, frame: Any, error: BaseException) -> None: ...


_WORTH_IT_SECONDS = 0.0005


class _Backoff:
    """How switching off has gone for one statement."""

    __slots__ = ("chances", "paid_off")

    def __init__(self) -> None:
        self.chances = 0
        self.paid_off = False

    def takes_chance(self) -> bool:
        count = self.chances = self.chances + 1
        return self.paid_off or count & (count - 1) == 0 or count % CHANCES_PER_SWITCH == 0


_OVERFLOW = _Backoff()


class _Backoffs(dict["Statement", _Backoff]):
    def __missing__(self, statement: Statement) -> _Backoff:
        return self.setdefault(statement, _Backoff())


class Runtime:
    """What compiled code refers to: the gates' flags and actions, and the like. See `_runtime.py`."""

    def __reduce__(self) -> tuple[Any, ...]:
        """A function that is sent to another process runs there with its gates shut."""
        from types import SimpleNamespace

        return SimpleNamespace, (), {name: callable(value) and bool for name, value in vars(self).items()}


class TraceSwitch:
    def __init__(self, recursion: RecursionLimit) -> None:
        self.runtime = Runtime()
        self.was_lost = False
        """Tracing was off when the run ended."""
        self._listener: Listener
        self._trace: Any = None
        self._recursion = recursion
        self._off_in_libraries = True
        self._thread = get_ident()
        self._paused = 1
        self._taken_over = False
        """The lecture has called `sys.settrace` itself."""
        self._backoffs = _Backoffs()
        self._off_for: _Backoff | None = None
        """Set while we have switched tracing off."""
        self._off_since = 0.0
        self._overflow: RecursionError | None = None
        self._owner: Any = None
        """If set, only this frame's gates switch tracing on."""
        self._offered: tuple[Any, _Backoff] | None = None
        """The frame whose first gate may switch tracing off."""
        self._raised = gates.OFF
        """The flag of the last gap."""
        self._flags = vars(self.runtime)
        self._all_down = {gates.OFF: False, gates.ON: True, gates.COPIED: False}
        self._all_up = {gates.OFF: True}
        actions = {gates.RESUME: self._at_gate, gates.ENTER: self._at_entry, gates.RAISED: self._at_exception}
        self._flags.update({**self._all_down, **actions, gates.UNCLAIMED: False, gates.CLAIM: self._claim})
        self._flags[gates.DROP_COPY] = self._drop_copy

    def add(self, program: Program, off_in_libraries: bool) -> None:
        """A file with steps has been compiled, perhaps while tracing is off."""
        self._off_in_libraries &= off_in_libraries
        for function in program.functions:
            if function.gate:
                self._all_down[function.gate], self._all_up[function.gate] = False, True
                self._flags[function.gate] = self._flags[gates.OFF]
            self._flags.update({loop.gate: False for _, loop in function.statements if loop.gate})

    def start(self, listener: Listener) -> None:
        """Our switching is no business of the lecture's, so `sys` hides it."""
        self._listener, self._trace, self._paused = listener, listener.on_call, 0
        self._recursion.make_room()
        vars(sys).update(gettrace=self._get_trace, settrace=self._set_trace)
        settrace(self._trace)

    def stop(self) -> None:
        self._recursion.make_room()
        if self._may_act():
            self.was_lost = self._taken_over or (
                self._off_for in (None, _OVERFLOW) and gettrace() is not self._trace
            )
        settrace(None)
        self._paused += 1
        self._flags.update(self._all_down, **{self._raised: False})

    def untraced(self) -> _Untraced:
        return _Untraced(self)

    def pause(self) -> Any:
        """Returns what `unpause` needs."""
        if get_ident() != self._thread:
            return None
        before = gettrace()
        self._paused += 1
        if before:
            settrace(None)
        return before

    def unpause(self, before: Any) -> None:
        if get_ident() == self._thread:
            self._paused -= 1
            if before:
                settrace(before)

    def offer(self, call: Call, callee: Any) -> None:
        """The statement has called something without steps, or is looping in a comprehension."""
        statement = call.statement
        if not (self._off_in_libraries or statement.opaque):
            return
        backoff = self._backoffs[statement]
        if not backoff.takes_chance():
            return
        if callee and callee.f_code.co_filename.startswith(PACKAGE):
            backoff.chances -= 1
        elif bytecode.is_evaluating(call.frame):
            self._flags.update({str(call.function.gate): True} if statement.opaque else self._all_up)
            self._switch_off(backoff, call.frame if statement.opaque else None)

    def skip(self, call: Call, drops_locals: bool) -> bool:
        """The rest of the call's statement has no steps. Returns whether tracing is off until its end."""
        gap = call.statement
        if not (gap.gated and (gap.gate or bytecode.is_evaluating(call.frame))):
            return False
        self._raised = gap.gate or str(call.function.gate)
        self._flags[self._raised] = True
        self._flags[gates.COPIED] = bool(drops_locals and gap.gate) and not call.function.is_top_level
        self._switch_off(_Backoff(), call.frame)
        return True

    def offer_call(self, frame: Any, function: Function) -> None:
        """A function with `@stepover` on its `def` line is starting."""
        backoff = self._backoffs[function.header]
        taken = self._flags[gates.UNCLAIMED] = function.header.gated and backoff.takes_chance()
        self._offered = (frame, backoff) if taken else None

    def on_overflow(self) -> RecursionError:
        """The error for the trace function to raise, upon which Python switches tracing off."""
        self._flags.update(self._all_up)
        self._off_for, self._owner = _OVERFLOW, None
        self._overflow = RecursionError("maximum recursion depth exceeded")
        return self._overflow

    def _claim(self) -> bool:
        if self._offered is None or self._offered[0] is not sys._getframe(1):
            return False
        (frame, backoff), self._offered = self._offered, None
        self._flags[gates.UNCLAIMED] = False
        self._switch_off(backoff, frame)
        return True

    def _drop_copy(self) -> None:
        """Our last reading of the locals keeps them alive. To clear it while tracing would unbind them."""
        if sys._getframe(1) is self._owner:
            self._flags[gates.COPIED] = False
            self._owner.f_locals.clear()

    def _switch_off(self, backoff: _Backoff, owner: Any) -> None:
        settrace(None)
        self._off_for, self._owner, self._off_since = backoff, owner, perf_counter()
        self._flags[gates.ON] = False
        self._recursion.give_up_room()

    def _at_gate(self) -> None:
        self._switch_on(sys._getframe(1), False)

    def _at_entry(self) -> None:
        self._switch_on(sys._getframe(1), True)

    def _at_exception(self) -> None:
        self.on_exception(sys._getframe(1), sys.exception())

    def on_exception(self, frame: Any, error: BaseException | None) -> None:
        """An exception has reached the frame, perhaps while tracing was off."""
        if not self._off_for and gettrace() is None and self._may_act() and not self._taken_over:
            # An error inside our trace function, such as RecursionError, has ended tracing.
            self._listener.forget_finished(frame)
            self._resume(frame, False)
        elif not self._switch_on(frame, False):
            return
        if error:
            self._listener.on_missed_exception(frame, error)

    def _switch_on(self, frame: Any, starting: bool) -> bool:
        backoff = self._off_for
        if backoff is None or (self._owner is not None and frame is not self._owner) or not self._may_act():
            return False
        backoff.paid_off = perf_counter() - self._off_since > _WORTH_IT_SECONDS
        self._flags.update(self._all_down, **{self._raised: False})
        self._off_for = self._owner = None
        if self._taken_over:
            return False
        if backoff is _OVERFLOW:
            _cut_refused_call(self._overflow)
            self._overflow = None
            self._listener.forget_finished(frame)
        self._resume(frame, starting)
        return True

    def _resume(self, frame: Any, starting: bool) -> None:
        self._recursion.make_room()
        self._paused += 1
        try:
            self._listener.catch_up(frame, starting)
        finally:
            self._paused -= 1
        settrace(self._trace)

    def _may_act(self) -> bool:
        return not self._paused and not muted_threads and get_ident() == self._thread

    def _get_trace(self) -> Any:
        hidden = self._off_for is not None and not self._taken_over and get_ident() == self._thread
        return self._trace if hidden else gettrace()

    def _set_trace(self, function: Any, /) -> None:
        ours = function is self._trace
        if get_ident() != self._thread or self._paused:
            settrace(None if ours else function)
            return
        settrace(None)
        if ours and self._taken_over:
            self._listener.forget_finished(sys._getframe(1))
        self._taken_over = not ours
        settrace(None if ours and self._off_for else function)


class _Untraced:
    def __init__(self, switch: TraceSwitch) -> None:
        self._switch = switch
        self._before: Any = None

    def __enter__(self) -> None:
        self._before = self._switch.pause()
        self._lifted = _mocks.lift()

    def __exit__(self, *error: object) -> None:
        _mocks.put_back(self._lifted)
        self._switch.unpause(self._before)


def _cut_refused_call(error: RecursionError | None) -> None:
    """Its traceback ends in the call that never began and in the trace function, unlike Python's own."""
    entries = []
    entry = error and error.__traceback__
    while entry:
        entries.append(entry)
        entry = entry.tb_next
    if len(entries) > 2:
        entries[-3].tb_next = None
