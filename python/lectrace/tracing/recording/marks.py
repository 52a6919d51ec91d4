"""Which names the panel shows, and what they stand for."""

from __future__ import annotations

from lectrace.tracing.versions import LISTING_LOCALS_MAY_CRASH
from lectrace.values.comparison import shows_same
from lectrace.values.introspection import (
    MISSING,
    class_attribute,
    definer_of,
    instance_dict,
    is_library,
    is_loaded_subclass,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.scope import Scopes
    from lectrace.values.heap import Heap


class Marks:
    def __init__(self, heap: Heap, scopes: Scopes, warn: Callable[[int, str], None]) -> None:
        self._heap = heap
        self._scopes = scopes
        self._warn = warn
        self._lines: dict[tuple[int, str], int] = {}
        self._due: dict[str, None] = {}
        """Marks of a script's top level that need reading even if no global has been bound."""
        self.unresolved: dict[tuple[int, str], int] = {}
        """By function and name: the line that marked it, or 0 once it has stood for something."""

    def apply(self, call: Call) -> None:
        """Carry out the directives of the statement that has just run."""
        statement, marks = call.statement, call.marks
        call.in_sync = False
        for word, names in statement.marks:
            if word == "clear":
                self._clear(call, names)
            elif names or not (statement is call.function.header or call.function.is_top_level):
                code = call.frame.f_code
                call.inspected = True
                for name in names or list(call.frame.f_locals):
                    marks[name] = None
                    if call.function.is_top_level:
                        self._due[name] = None
                    call.reaches_out |= name not in code.co_varnames and name not in code.co_cellvars
                    self.unresolved.setdefault((call.function.number, name), statement.trace_line)
                    self._lines.setdefault((call.function.number, name), statement.trace_line)
                    if name in call.cleared:
                        call.cleared = tuple(other for other in call.cleared if other != name)
                    if name not in call.shown:
                        call.seen.pop(name, None)

    def _clear(self, call: Call, names: list[str]) -> None:
        self._scopes.forget_globals()
        for name in names or list(call.marks):
            call.marks.pop(name, None)
        if call.shows_all:
            # It counts as seen, so it stays off the panel until it is bound or marked again.
            variables = self._scopes.variables(call, _locals(call, ()))
            call.seen.update({name: variables[name] for name in names if name in variables})
            call.cleared += tuple(names)

    def names_to_read(self, call: Call) -> list[str] | None:
        """At a script's top level, the only names that may show something new. None stands for all."""
        rebound, due = self._scopes.rebound_globals(call), self._due
        if due:
            self._due = {name: None for name in due if "." in name and name in call.marks}
        return rebound if rebound is None or not due else [*rebound, *due]

    def view(self, call: Call, masked: tuple[str, ...], among: list[str] | None) -> dict[str, Any]:
        """Name to object, for what the panel shows. The `masked` names stay as they were last seen."""
        if not (call.shows_all or call.marks):
            return {}  # Reading the locals may keep them alive until the next reading.
        variables = _locals(call, masked)
        wanted = (
            variables if among is None else {name: variables[name] for name in among if name in variables}
        )
        view = self._scopes.variables(call, wanted) if call.shows_all else {}
        if masked and not call.function.is_top_level:
            view.update((name, obj) for name, obj in call.seen.items() if name.partition(".")[0] in masked)
        for name in list(call.marks if among is None else filter(call.marks.__contains__, among)):
            if masked and not call.function.is_top_level and name.partition(".")[0] in masked:
                continue
            obj = variables[name] if name in variables else self._resolve(call, name, variables)
            if obj is not MISSING:
                view.setdefault(name, obj)
                self.unresolved[call.function.number, name] = 0
            elif name in call.shown and "." not in name:
                del call.marks[name]
        return view

    def _resolve(self, call: Call, name: str, variables: Any) -> Any:
        root, *attributes = (_mangled(part, call) for part in name.split("."))
        code = call.frame.f_code
        if root in variables or root in code.co_varnames + code.co_cellvars + code.co_freevars:
            obj = variables[root] if root in variables else MISSING
        else:
            obj = call.frame.f_globals.get(root, MISSING)
        computed = False
        for attribute in attributes:
            if obj is MISSING or obj is None:
                break
            computed |= attribute not in (instance_dict(obj) or ())
            obj, refusal = _attribute(obj, attribute)
            if refusal:
                line = self._lines[call.function.number, name]
                self._warn(line, f"@inspect {name} is not shown, since working it out {refusal}")
                self.unresolved[call.function.number, name] = 0
        # A property makes a new object each time. Were it taken for a change, every step would have one.
        before = call.seen.get(name, MISSING)
        if computed and shows_same(before, obj, self._heap.watch.by_id, self._heap.limits):
            return before
        return obj


def _locals(call: Call, masked: tuple[str, ...]) -> Any:
    frame = call.frame
    if call.function.is_top_level:
        return frame.f_globals
    call.inspected = True
    code, variables = frame.f_code, frame.f_locals
    if not masked:
        return variables
    names = code.co_varnames + code.co_cellvars + code.co_freevars if LISTING_LOCALS_MAY_CRASH else variables
    return {name: variables[name] for name in names if name not in masked and name in variables}


def _attribute(obj: Any, name: str) -> tuple[Any, str]:
    """The value, or why it is refused. A property may run, unless it would change something.

    Only a library's `__getattr__` fires, as for a model's layer or a data frame's column.
    """
    from lectrace.values.display.guard import Refused, attribute_for_display, call_for_display

    cls = type(obj)
    declared = class_attribute(cls, name)
    lookup: Any = type.__getattribute__ if issubclass(cls, type) else object.__getattribute__
    if (owner := definer_of(cls, "__getattr__")) is not None and is_library(owner):
        lookup = getattr
    try:
        if name not in (instance_dict(obj) or ()) and is_loaded_subclass(
            type(declared), "functools", "cached_property"
        ):
            return call_for_display(declared.func, obj), ""
        return attribute_for_display(obj, name, lookup), ""
    except Refused as refusal:
        return MISSING, str(refusal)
    except Exception:
        return MISSING, ""


def _mangled(name: str, call: Call) -> str:
    """Inside a class, Python stores `__balance` as `_Account__balance`."""
    owner = call.function.qualified.split(".")[-2:-1]
    return (
        f"_{owner[0].lstrip('_')}{name}"
        if owner and name.startswith("__") and not name.endswith("__")
        else name
    )
