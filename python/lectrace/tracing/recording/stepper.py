"""Turns the events of `sys.settrace` into steps.

A statement's step shows the state after it ran, so it is written late: when the next statement begins, when
the statement calls a lecture function, or when its function ends.
"""

from __future__ import annotations

from _thread import get_ident
from gc import get_referents
from sys import setrecursionlimit

from lectrace.tracing.installation import PACKAGE
from lectrace.tracing.recording import bytecode
from lectrace.tracing.recording.bytecode import AWAIT, RAISE, RETURN, YIELD
from lectrace.tracing.recording.calls import Call
from lectrace.tracing.versions import LOCALS_ARE_WRITTEN_BACK
from lectrace.values.introspection import muted_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.program.statements import Function, Statement
    from lectrace.tracing.recording.environment.recursion import RecursionLimit
    from lectrace.tracing.recording.files import Files
    from lectrace.tracing.recording.gaps import Thinning
    from lectrace.tracing.recording.recorder import Recorder
    from lectrace.tracing.recording.switch import TraceSwitch


class Stepper:
    def __init__(
        self,
        files: Files,
        recorder: Recorder,
        switch: TraceSwitch,
        recursion: RecursionLimit,
        on_fault: Callable[[Exception], None],
    ) -> None:
        self.top: Call | None = None
        self.thinning: Thinning | None = None
        """Set once a script has passed `max_steps`."""
        self._skipped: Any = None
        """The frame of a function that is stepped over as a whole, while it runs."""
        self._files = files
        self._functions = files.functions
        self._recorder = recorder
        self._watch = recorder.watch
        self._switch = switch
        self._recursion = recursion
        self._on_fault = on_fault
        self._started = False
        self._awaiting: Call | None = None
        self._awaiting_frame: Any = None
        self._on_event = self.on_event
        self._on_closure_event = self.on_closure_event

    def on_call(self, frame: Any, event: str, argument: object) -> Any:
        """The global trace function."""
        if muted_threads and get_ident() in muted_threads:
            return None
        recursion = self._recursion
        try:
            setrecursionlimit(recursion.probe)
            too_deep = False
        except RecursionError:
            too_deep = not frame.f_code.co_filename.startswith(PACKAGE)
        setrecursionlimit(recursion.roomy)
        if too_deep:
            raise self._switch.on_overflow()
        try:
            top, self._watch.disturbed = self.top, True
            opaque = self._skipped or (top and top.statement.opaque)
            code = frame.f_code  # Once only: each reading calls the audit hook.
            function = None if opaque else self._functions.get(id(code))
            if function is None:
                if top and top.steady and top.statement.gated and not self._skipped:
                    self._switch.offer(top, frame)
                return None
            starting = not code.co_flags & bytecode.GENERATOR_FLAGS or bytecode.is_starting(frame)
            local = self._enter(frame, function, starting)
        except Exception as error:
            self._on_fault(error)
            raise
        if local is self._on_closure_event and self.top and self.top.inspected:
            _ = frame.f_locals, frame.f_locals  # As in `on_closure_event`.
        return local

    def _enter(self, frame: Any, function: Function, starting: bool) -> Any:
        """Returns the frame's local trace function."""
        files, scopes = self._files, self._recorder.scopes
        if function.header.opaque or (
            files.skipping and files.is_stepped_over(frame, self.top and self.top.frame)
        ):
            self._skipped = frame
            frame.f_trace_lines = False
            self._switch.offer_call(frame, function)
            return self._on_skipped_event
        call = frame.f_trace
        if type(call) is not Call:
            call = Call(frame, function)
            scopes.choose(call)
            frame.f_trace_lines = True
        call.frame = frame
        if call is self._awaiting:
            self._awaiting = self._awaiting_frame = None
        if call.parent is not self.top:
            call.number = -1
        self._push(call)
        if starting:
            if (
                files.nonlocals
                and call.shows_all
                and not files.nonlocals.isdisjoint(frame.f_code.co_freevars)
            ):
                scopes.find_cells(call)
            self._write_owed_steps(call)
            if call.parent and call.parent.statement.views:
                scopes.choose(call)
            if function.header.marks:
                self._recorder.marks.apply(call)
            if self._started or not function.is_entry:
                self._recorder.step(call, True)
            elif function.header.views:
                self._recorder.change_views(call)
            self._started |= function.is_entry
        return self._local_trace_function(function)

    def _local_trace_function(self, function: Function) -> Any:
        return (
            self._on_closure_event
            if LOCALS_ARE_WRITTEN_BACK and function.has_shared_cells
            else self._on_event
        )

    def wrap_events(self, frame: Any, wrapper: Callable[[Any], Any] | None) -> None:
        """From now on, the events of this frame go through a wrapper, or through none."""
        frame.f_trace = self._on_event = wrapper(self.on_event) if wrapper else self.on_event

    def on_closure_event(self, frame: Any, event: str, argument: Any) -> None:
        """Python is about to write the locals that we read back into cells that others may have changed.

        So they are read anew as the very last thing: no other thread can run between that and the writing.
        The first reading lets go of dead values, whose finalisers may still write.
        """
        call = self.top
        self.on_event(frame, event, argument)
        if call and call.inspected:
            _ = frame.f_locals, frame.f_locals

    def on_event(self, frame: Any, event: str, argument: Any) -> None:
        """The local trace function of every stepped frame."""
        call = self.top
        if call is None or call.frame is not frame:
            return
        try:
            if event == "line":
                statement = call.function.by_line.get(frame.f_lineno)
                if statement is None:
                    return
                current = call.statement
                if statement is current:
                    if (current.masked or current.whole) and call.steady and current.gated:
                        self._switch.offer(call, None)
                elif statement.order > call.reached or (
                    statement.loop and statement.order < current.order <= statement.end
                ):
                    if current.passes is not None and self._has_had_its_passes(call, statement):
                        return self._leave_out(call, current, "passes")
                    if call.number < 0 or self._awaiting:
                        self._write_owed_steps(call)
                    if current.marks and current is not call.function.header:
                        self._recorder.marks.apply(call)
                    if call.owes_step:
                        self._recorder.step(call, True)
                    repeats = statement.order <= call.reached
                    call.statement, call.reached = statement, statement.order
                    if search := self._recorder.search:
                        search.begin(call, repeats)
                    call.owes_step = call.steady = True
                    call.throwing = call.leaving = False
                    if statement.passes is not None and not repeats:
                        call.passes = {**(call.passes or {}), statement: 0}
                    if self.thinning and (spent := self.thinning.spent(call, len(self._recorder.steps))):
                        self._leave_out(*spent, "limit")
                elif current.is_gap and current.order < statement.order:
                    call.raised, call.throwing = None, False  # The loop has dealt with it.
                elif statement.leaving and statement.order < current.order <= statement.end:
                    # No step, though the `with` line is the calling line of a stepped `__exit__`.
                    self.finish_statement(call)
                    call.statement, call.steady, call.leaving = statement.leaving, False, True
                    self._watch.disturbed = True
            elif event == "return":
                self._leave(call, argument)
            elif event == "exception":
                self._note_exception(call, argument[1])
        except Exception as error:
            self._on_fault(error)
            raise

    def _has_had_its_passes(self, call: Call, following: Statement) -> bool:
        """The call is at a loop's header, and is about to run `following`."""
        loop, passes = call.statement, call.passes or {}
        passes[loop] = passes.get(loop, 0) + 1
        return (
            following.order <= loop.body_end
            and following.order > loop.order
            and passes[loop] > (loop.passes or 0)
        )

    def _leave_out(self, call: Call, statement: Statement, cause: str) -> None:
        """The rest of a loop, or of a statement's calls, becomes one step."""
        while self.top and self.top is not call:
            self.top.frame.f_trace_lines = False
            self._pop(self.top)
        call.statement, call.reached = statement.as_gap(), statement.body_end
        call.owes_step = call.steady = self._watch.disturbed = True
        call.throwing = call.leaving = False
        has_dropped = self._recorder.drop_values(call)
        self._recorder.add_gap(statement, cause, self._switch.skip(call, has_dropped))

    def _note_exception(self, call: Call, error: BaseException) -> None:
        statement = call.statement
        stops = type(error) in (StopIteration, StopAsyncIteration)
        if stops and (statement.loop or statement.suspends or statement.masked):
            return  # This is how iterators and awaited calls end.
        call.throwing = True
        if type(error) is not GeneratorExit and statement is not call.function.header:
            call.raised = error
            call.owes_step = True

    def on_missed_exception(self, frame: Any, error: BaseException) -> None:
        if self.top and self.top.frame is frame:
            self._note_exception(self.top, error)

    def catch_up(self, frame: Any, starting: bool) -> None:
        """Tracing is back on: enter the lecture functions that a library has called or resumed meanwhile."""
        self._watch.disturbed = True
        unseen = []
        known = self.top.frame if self.top else None
        inner = frame
        while inner is not None and inner is not known:
            unseen.append(inner)
            inner = inner.f_back
        if inner is not None and self.top:
            # An error inside a trace function takes it off its frame.
            inner.f_trace = self._local_trace_function(self.top.function)
        for inner in reversed(unseen):
            if self._skipped or (self.top and self.top.statement.opaque):
                return
            if function := self._functions.get(id(inner.f_code)):
                inner.f_trace = self._enter(inner, function, starting and inner is frame)

    def forget_finished(self, frame: Any) -> None:
        """Tracing is back on at `frame`. Calls may have ended, and statements passed, while it was off."""
        self._watch.disturbed = True
        running = set()
        while frame:
            running.add(frame)
            frame = frame.f_back
        if self._skipped not in running:
            self._skipped = None
        while (call := self.top) and call.frame not in running:
            self.finish_statement(call)
            self._pop(call)
            if call.parent:
                call.parent.owes_step = True
        if call := self.top:
            call.steady, call.reached = False, min(call.reached, self._order_at(call))

    def finish_statement(self, call: Call, way_out: int = -1, value: object = None) -> None:
        if call.statement.marks and call.statement is not call.function.header:
            self._recorder.marks.apply(call)
        if call.owes_step:
            self._write_owed_steps(call)
            self._recorder.step(call, True, way_out, value)
        elif way_out >= 0:
            self._recorder.add_exit(call, way_out, value)

    def stop_at_prompt(self, call: Call) -> None:
        """The run ends within the call's statement. If that is a loop without steps, the line gets one."""
        self.finish_statement(call)
        asking = call.function.by_line.get(call.frame.f_lineno)
        if asking and call.statement.is_gap and asking.order != call.statement.order:
            call.statement, call.owes_step = asking, True
            self.finish_statement(call)

    def _order_at(self, call: Call) -> int:
        running = call.function.by_line.get(call.frame.f_lineno)
        return running.order if running else -1

    def _leave(self, call: Call, value: Any) -> None:
        frame = call.frame
        way_out = bytecode.way_out(frame)
        if way_out == RAISE or (way_out != RETURN and call.throwing and value is None):
            way_out = -1
        elif way_out == RETURN and call.function.is_top_level:
            way_out = -1  # A script returns nothing.
        elif way_out == YIELD and type(value).__name__ == "async_generator_wrapped_value":
            value = get_referents(value)[0]
        if way_out in (YIELD, AWAIT) and call.statement.is_gap:
            call.number = -1
        elif way_out == AWAIT:
            # The step waits for the result, unless another task has steps first.
            if call.owes_step and self._awaiting is None:
                self._awaiting, self._awaiting_frame = call, frame
        else:
            self.finish_statement(call, way_out, value)
            if call.parent and call.number >= 0:
                call.parent.owes_step = True
            call.number = -1
        suspended = way_out in (YIELD, AWAIT)
        frame.f_trace = call if suspended else None
        self._pop(call, suspended)

    def _write_owed_steps(self, call: Call) -> None:
        """Write the steps that must come before this call's next one."""
        if (awaiting := self._awaiting) is not None:
            awaiting.frame, self._awaiting, self._awaiting_frame = self._awaiting_frame, None, None
            self._recorder.step(awaiting, False)
            self._recorder.release(awaiting, True)
            awaiting.frame, awaiting.owes_step = None, True
        # A resumed generator gets its calling line only now that it has a step of its own.
        if call.number < 0:
            self._show_calling_line(call.parent)

    def _show_calling_line(self, call: Call | None) -> None:
        if call is None:
            return
        if call.number < 0 or self._awaiting:
            self._write_owed_steps(call)
        if call.owes_step or call.leaving:
            self._recorder.step(call, False)

    def _push(self, call: Call) -> None:
        parent = call.parent = self.top
        if parent and (
            parent.reaches_out or parent.function.suspends or self._files.nonlocals and self._shares(parent)
        ):
            self._recorder.exposed.append(parent)
        self.top = call

    def _shares(self, call: Call) -> bool:
        """Whether it has a variable that a callee can rebind, and that is not followed as a cell."""
        code = call.frame.f_code
        return (
            not self._files.nonlocals.intersection(code.co_cellvars + code.co_freevars) <= call.cells.keys()
        )

    def _pop(self, call: Call, suspended: bool = False) -> None:
        exposed = self._recorder.exposed
        if exposed and exposed[-1] is call.parent:
            exposed.pop()
        self._recorder.release(call, suspended)
        self.top, call.frame = call.parent, None

    def _on_skipped_event(self, frame: Any, event: str, argument: object) -> None:
        if event == "return" and frame is self._skipped:
            self._skipped = None
