"""Runs the cells whose code or output is tagged for removal, and knows which names they have bound."""

from __future__ import annotations

import sys

from lectrace._runtime import with_runtime_object
from lectrace.values.introspection import FUNCTION, course_sources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.compiling import Compiled
    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.environment.output import Output
    from lectrace.tracing.recording.switch import TraceSwitch


class Removal:
    def __init__(self, compiled: Compiled, file: str, switch: TraceSwitch, output: Output) -> None:
        program = compiled.program
        self._switch = switch
        self._output = output
        self._codes = {}
        self._private: dict[str, int] = {}
        """The `id` of what removed code has left in each name that it has bound."""
        self._namespace: dict[str, Any] = {}
        self._before: dict[str, int] | None = None
        """While removed code runs, the `id` of what each published name held before it."""
        self._published = {name for f in program.functions for name in f.names.declared_global}
        self._published |= program.functions[0].names.assigned
        for line, cell in compiled.removed.items():
            code = self._codes[line] = with_runtime_object(cell.compile(file), switch.runtime)
            course_sources[code.co_filename] = cell.program.source.python
            self._private |= dict.fromkeys(cell.declared_global - self._published, 0)
        vars(switch.runtime).update(run_removed=self._run, removing=self._around)

    def private_names(self, call: Call) -> set[str]:
        """Those that stay off the panel at this step. A name shows once published code has bound it."""
        self._note_new_names()
        statement, namespace = call.statement, self._namespace
        # `n = 10` may bind the very object that removed code has left there.
        has_bound = call.function.is_top_level and not statement.calls and call.raised is None
        for name in self._published.intersection(self._private) if self._before is None else ():
            if id(namespace.get(name)) != self._private[name] or (has_bound and name in statement.assigns):
                del self._private[name]
        return set(self._private)

    def _run(self, line: int) -> object:
        self._namespace = sys._getframe(1).f_globals
        self._before = {name: id(obj) for name, obj in self._namespace.items() if name not in self._private}
        return FUNCTION(self._codes[line], self._namespace)()

    def _around(self, mutes: bool) -> Removal:
        """The compiled code has `with removing(mutes):` around each cell that has something removed."""
        with self._switch.untraced():
            self._output.mute(mutes)
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        with self._switch.untraced():
            self._output.mute(False)
            self._note_new_names()
            self._before = None

    def _note_new_names(self) -> None:
        if self._before is not None:
            now, before = self._namespace.copy(), self._before
            self._private |= {name: id(obj) for name, obj in now.items() if before.get(name) != id(obj)}
