"""Writes a step: its line, the variables that were bound anew, and what changed inside them."""

from __future__ import annotations

from lectrace.tracing.recording.bytecode import RAISE
from lectrace.tracing.recording.marks import Marks
from lectrace.values.introspection import MISSING
from lectrace.values.readers.scalars import exception_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    from lectrace.tracing.journal import Journal
    from lectrace.tracing.program.statements import Statement
    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.changes import ChangeSearch
    from lectrace.tracing.recording.environment.output import Output
    from lectrace.tracing.recording.scope import Scopes
    from lectrace.values.heap import Heap
    from lectrace.values.idle import IdleObjects

_STEPS_BETWEEN_COLLECTIONS = 48
_STEPS_OF_A_SHORT_LECTURE = 50
_FINALISERS_IN_A_ROW = 100
_UNKNOWN = object()


class Recorder:
    def __init__(
        self,
        heap: Heap,
        scopes: Scopes,
        output: Output,
        journal: Journal,
        too_many: Callable[[], None],
    ) -> None:
        self.marks = Marks(heap, scopes, output.warn)
        self.scopes = scopes
        self.steps: list[tuple[int, ...]] = journal.log("steps")
        self.exposed: list[Call] = []
        """Callers whose variables can be bound anew from further up the stack."""
        self._heap = heap
        self.watch = heap.watch
        self.search: ChangeSearch | None = None
        """Made once it can pay for itself. Until then, each step searches everything on show."""
        self.idle: IdleObjects | None = None
        """Made once a script has a library's object on show."""
        self._output = output
        self._journal = journal
        self._too_many = too_many
        self._calls: list[tuple[int, ...]] = journal.log("calls")
        self._rebinds: list[tuple[int, ...]] = journal.log("rebinds")
        self._exits: list[tuple[int, int, int]] = journal.log("exits")
        self._views: list[dict[str, Any]] = journal.log("views")
        self._views_in_force: dict[str | None, str] = {}
        self._names: list[str] = journal.log("names")
        self._name_numbers: dict[str, int] = {}
        self._restored_at: set[Statement] = set()
        self._dropped: Sequence[Call] = ()
        """Calls whose values we let go of at a gap, and must record anew."""
        self._next_collection = 0
        self._next_save = 0

    def step(self, call: Call, finished: bool, way_out: int = -1, value: object = None) -> None:
        """`finished` is false for a calling line, whose statement is still under way."""
        call.owes_step = call.leaving = False
        statement, heap, watch = call.statement, self._heap, self.watch
        if statement.invisible:
            call.raised, watch.disturbed = None, True
            self._output.drop(statement.trace_line)
            return
        step = heap.step = len(self.steps)
        if call.number < 0:
            self._enter(call)
        if call.marks and call.inspected:
            _ = call.frame.f_locals  # Before Python 3.13, this lets go of what its locals held before.
        if self.search:
            self.search.refresh(call)
        elif watch.live:
            heap.refresh()
        if self.idle:
            self.idle.before_step(statement)
        if statement.views:
            self.change_views(call)
        row = [statement.trace_line, call.number]
        if statement.binds is None or not (call.in_sync and call.steady):
            self._record_bindings(call, row, finished)
        elif statement.binds:
            self._record_names(call, row, statement.binds, call.frame.f_locals)
        if self._dropped:
            self._record_callers([one for one in self._dropped if one.frame], call, step)
            self._dropped = ()
        if self.exposed:
            self._record_callers(self.exposed, call, step)
        if call.raised is not None:
            way_out, value, call.raised = RAISE, call.raised, None
        result = -1
        if way_out >= 0:
            # An error's message is output too, which a notebook's tag may remove.
            is_removed = way_out == RAISE and (self._output.muted or statement.is_muted)
            result = heap.bind(exception_label(value, is_removed) if way_out == RAISE else value)
            value = None
        if watch.untidy and (watch.fragile or step >= self._next_collection or not watch.remember):
            self._collect(call, result)
        if watch.let_go:
            self._record_finalisers(call, row, finished, result)
        # The cells are worth their room again when the run comes to a new line, as it does after the loop.
        if heap.cells.left_out and statement not in self._restored_at:
            self._restored_at.add(statement)
            heap.restore_cells()
        self.steps.append(tuple(row))  # A tuple of numbers costs the garbage collector nothing.
        if way_out >= 0:
            self._exits.append((step, way_out, result))
        if self._output.waiting or statement.may_print:
            self._output.assign(step, statement.trace_line)
        if step >= self._next_save:
            self._save()

    def add_exit(self, call: Call, way_out: int, value: object) -> None:
        """For a `return` inside `with`, whose step was written before the block was left."""
        step = len(self.steps) - 1
        if (
            step >= 0
            and self.steps[step][1] == call.number
            and not (self._exits and self._exits[-1][0] == step)
        ):
            self._exits.append((step, way_out, self._heap.bind(value)))

    def add_gap(self, statement: Statement, cause: str, is_untraced: bool) -> None:
        line, kind = statement.trace_line, "loop" if statement.loop else "calls"
        self._journal.log("gaps").append(
            {"step": len(self.steps), "line": line, "kind": kind, "cause": cause}
        )
        if cause == "limit":
            rest, remedy = ("this loop", "@passes 3") if statement.loop else ("these calls", "@stepover")
            self._output.warn(
                line,
                f"the run is longer than {self._heap.limits.max_steps:,} steps, so the rest of {rest} "
                f"has none. Raise `max_steps` to show more, or put `# {remedy}` here",
            )
            self._journal.save()
        if is_untraced:
            self._output.gather()

    def drop_values(self, top: Call) -> bool:
        """A file or the like that the program drops in a gap must be finalised then, not at the gap's end."""
        stack = list(_stack(top))
        shown = [ref for call in stack for ref in call.shown.values()]
        if not self.watch.may_finalise(shown) or any(call.statement.masked for call in stack[1:]):
            return False
        for call in stack:
            self.release(call, True)
        self.scopes.drop_globals()
        self.watch.drop_all()
        self._dropped = stack
        return True

    def release(self, call: Call, suspended: bool) -> None:
        """The call has left the stack. If it comes back, all its variables are recorded anew."""
        call.seen = dict.fromkeys(call.seen, _UNKNOWN) if suspended else {}
        call.in_sync = False
        self.watch.untidy = True

    def _record_finalisers(self, call: Call, row: list[int], finished: bool, result: int) -> None:
        """We held on to what the statement dropped, so any finaliser has run only now."""
        watch = self.watch
        for _ in range(_FINALISERS_IN_A_ROW):
            watch.let_go, watch.disturbed = False, True
            self._heap.refresh()
            self._record_bindings(call, row, finished)
            self._record_callers(self.exposed, call, len(self.steps))
            if watch.untidy and (watch.fragile or not watch.remember):
                self._collect(call, result)
            if not watch.let_go:
                break

    def _enter(self, call: Call) -> None:
        parent = call.parent
        if parent and parent.number < 0:
            self._enter(parent)
        call.number = len(self._calls)
        row = (call.function.number, parent.number if parent else -1)
        if call.first < 0:
            call.first = call.number
        self._calls.append(row if call.first == call.number else (*row, call.first))

    def change_views(self, call: Call) -> None:
        """Carry out the `@view` of the call's statement, from the coming step on."""
        in_force, step = self._views_in_force, len(self.steps)
        for *names, kind in call.statement.views:
            name = names[0] if names else None
            if in_force.get(name) == kind and (kind != "off" or len(in_force) == 1):
                continue
            if kind == "off":
                in_force.clear()
            in_force[name] = kind
            self._views.append({"step": step, "kind": kind} | ({"name": name} if name else {}))
            if name is None:
                self.scopes.show_picture(kind)
                stack = list(_stack(call))
                for running in stack:
                    self.scopes.choose(running)
                self._record_callers(stack, call, step)

    def _record_bindings(self, call: Call, row: list[int], finished: bool) -> None:
        masked = () if finished else call.statement.masked
        call.in_sync = call.only_locals and not (call.marks or masked)
        among = self.marks.names_to_read(call) if call.function.is_top_level else None
        if call.in_sync:
            view, call.inspected = call.frame.f_locals, True
        else:
            view = self.marks.view(call, masked, among)
        names = list(view)
        self._record_names(call, row, names, view)
        if len(names) != len(call.seen if among is None else among) or call.cleared:
            self._remove(call, view, row, among)

    def _record_names(self, call: Call, row: list[int], names: Sequence[str], view: Any) -> None:
        seen, shown, heap, mortal = call.seen, call.shown, self._heap, self.watch.mortal
        for name in names:
            obj = view.get(name, MISSING)
            if seen.get(name, MISSING) is obj or obj is MISSING:
                continue
            seen[name] = obj
            ref = heap.ints.get(obj) if type(obj) is int else None
            if ref is None:
                if name == "__class__":  # The cell behind `super()`.
                    continue
                ref = heap.bind(obj)
            old = shown.get(name)
            if old in mortal:
                self.watch.let_go = True
            if old != ref:
                shown[name] = ref
                number = self._name_numbers.get(name)
                row += (self._add_name(name) if number is None else number, ref)
                if old in self.watch.live or old in self.watch.within:
                    self.watch.untidy = True

    def _remove(self, call: Call, view: Any, row: list[int], among: list[str] | None) -> None:
        for name in [name for name in among or call.seen if name not in view]:
            call.seen.pop(name, None)
        shown = call.shown if among is None else dict.fromkeys(filter(call.shown.__contains__, among))
        for name in [name for name in shown if name not in view or name in call.cleared]:
            self.watch.let_go |= call.shown.pop(name) in self.watch.mortal
            row += (self._name_numbers[name], -1)
            self.watch.untidy = True
        call.cleared = ()

    def _add_name(self, name: str) -> int:
        number = self._name_numbers[name] = len(self._names)
        self._names.append(str(name))
        return number

    def _record_callers(self, callers: list[Call], call: Call, step: int) -> None:
        for caller in callers:
            if caller is call or caller.number < 0:
                continue
            row: list[int] = []
            self._record_bindings(caller, row, False)
            for index in range(0, len(row), 2):
                self._rebinds.append((step, caller.number, row[index], row[index + 1]))

    def _collect(self, top: Call, result: int) -> None:
        roots = [result, *(ref for call in _stack(top) for ref in call.shown.values())]
        self._heap.collect(roots)
        self.watch.untidy = result in self.watch.live
        self._next_collection = len(self.steps) + 1 + _STEPS_BETWEEN_COLLECTIONS + len(roots)

    def _save(self) -> None:
        """A crash loses only the steps since the last save: at most a sixteenth of them."""
        count, most = len(self.steps), self._heap.limits.max_steps
        if count == most + 1:
            self._too_many()
        self._journal.save()
        watch = self.watch
        if not self.search and (watch.libraries or count > _STEPS_OF_A_SHORT_LECTURE and watch.is_costly()):
            from lectrace.tracing.recording.changes import ChangeSearch

            self.search = ChangeSearch(self._heap)
        if not self.idle and watch.libraries and self.scopes.is_script:
            from lectrace.values.idle import IdleObjects

            self.idle = IdleObjects(self._heap)
        self._next_save = count + count // 16 if count > most else min(count + count // 16, most)


def _stack(top: Call | None) -> Iterator[Call]:
    while top:
        yield top
        top = top.parent
