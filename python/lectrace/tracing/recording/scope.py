"""The variables that a call shows without being asked: its locals, and some of the globals."""

from __future__ import annotations

from lectrace._format import DEFAULT_PREFIX, GLOBAL_PREFIX
from lectrace.values.identity import first_difference
from lectrace.values.introspection import FUNCTION, MISSING, is_library
from lectrace.values.readers.shared import SharedVariable
from lectrace.values.rules import rule_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Function
    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.files import Files
    from lectrace.tracing.recording.removal import Removal

    # The name that it shows under, its own name, and whether only a course's own object shows.
    Global = tuple[str, str, bool]


_CODE_RULES = ("function", "class", "module")
_DATA = (bool, int, float, complex, str, bytes, list, tuple, dict, set, frozenset)


class Scopes:
    def __init__(self, files: Files, inspect_all: bool, removal: Removal | None) -> None:
        lecture = next(iter(files.programs.values()))
        self._files = files
        self._lecture = lecture
        self._inspect_all = inspect_all
        self._removal = removal
        self.is_script = any(function.is_top_level for function in lecture.functions)
        self._marked_only = "edtrace" in lecture.imports and not self.is_script
        self._picture = ""
        self._globals: tuple[list[str], list[Any]] | None = None
        """A script's names and their values, when its top level was last recorded."""
        self._choices: dict[Function, tuple[bool, tuple[Global, ...]]] = {}
        self._shared_globals: dict[tuple[int, str], SharedVariable] = {}

    def show_picture(self, picture: str) -> None:
        """`memory` needs every variable, and `calls` every argument."""
        self._picture = picture
        self._choices.clear()
        self.forget_globals()

    def choose(self, call: Call) -> None:
        choice = self._choices.get(call.function)
        if choice is None:
            choice = self._choices[call.function] = self._choice(call.function)
        call.shows_all, call.globals = choice
        call.only_locals = call.shows_all and not (call.globals or call.function.is_entry or call.cells)
        call.in_sync = False

    def forget_globals(self) -> None:
        self._globals = None

    def rebound_globals(self, call: Call) -> list[str] | None:
        """Those that are new or hold another object since the last call. None if all must be looked at."""
        namespace, before = call.frame.f_globals, self._globals
        names, values = list(namespace), list(namespace.values())
        self._globals = None if self._removal or self._picture == "memory" else (names, values)
        if before is None or self._globals is None or names[: len(before[0])] != before[0]:
            return None
        found, start = [], 0
        while (offset := first_difference(values, start, before[1], start)) >= 0:
            found.append(names[start + offset])
            start += offset + 1
        return found + names[len(before[0]) :]

    def drop_globals(self) -> None:
        self._globals = None

    def variables(self, call: Call, variables: Any) -> dict[str, Any]:
        """What shows of a call with `shows_all`, whose locals are `variables`."""
        namespace = call.frame.f_globals
        view = self._top_level(call, variables) if call.function.is_top_level else dict(variables.items())
        if call.cells:
            view.update((name, cell) for name, cell in call.cells.items() if name in view)
        for shown, name, only_instance in call.globals:
            obj = namespace.get(name, MISSING)
            if obj is MISSING or name in call.marks:
                continue
            if call.seen.get(shown, MISSING) is obj or _is_worth_showing(obj, only_instance, name, call):
                view[shown] = self._shared(namespace, name, obj)
        if call.function.is_entry and self._picture == "memory":
            view.update(self._mutable_defaults(namespace))
        for name in self._removal.private_names(call) if self._removal else ():
            view.pop(name if call.function.is_top_level else GLOBAL_PREFIX + name, None)
        return view

    def find_cells(self, call: Call) -> None:
        """The `nonlocal` variables of a closure that can call itself. Its frames share one record of each.

        A frame does not tell its cells, but a function made by the same call of the outer one holds them.
        """
        code, variables = call.function.code, call.frame.f_locals
        outer = code.co_qualname.rpartition(".")[0]
        known = call.parent.cells if call.parent else {}
        cells: dict[str, Any] = {}
        for found in (variables[name] for name in code.co_freevars if name in variables):
            found = found.__wrapped__ if type(found).__name__ == "_lru_cache_wrapper" else found
            if type(found) is FUNCTION and found.__code__.co_qualname.rpartition(".")[0] == outer:
                cells.update(zip(found.__code__.co_freevars, found.__closure__ or (), strict=True))
                # Only a function that holds itself is surely of this call of the outer one.
                if _holds(cells.get(found.__name__), variables.get(found.__name__)):
                    break
                cells.clear()
        call.cells = {
            name: known[name] if name in known and known[name].cell is cell else SharedVariable.of_cell(cell)
            for name, cell in cells.items()
            if name in self._files.nonlocals
            and name in code.co_freevars
            and _holds(cell, variables.get(name))
        }
        call.only_locals &= not call.cells

    def _choice(self, function: Function) -> tuple[bool, tuple[Global, ...]]:
        memory = self._picture == "memory"
        by_default = not (function.is_entry or (self._marked_only and self._picture != "calls"))
        asked = self._inspect_all or memory or ("inspect", []) in function.header.marks
        if function.is_top_level or not (by_default or asked):
            return function.is_top_level, ()
        names, code = function.names, function.code
        local = {*code.co_varnames, *code.co_cellvars, *code.co_freevars, *names.inner}
        every = memory or self.is_script
        return True, tuple(
            (GLOBAL_PREFIX + name, name, not (every or name in names.changed))
            for name in names.mentioned
            if name not in local and not name.startswith("__")
            if every or name in names.changed or name in names.called_on
        )

    def _top_level(self, call: Call, variables: dict[str, Any]) -> dict[str, Any]:
        """What an import brought along shows only if it is plain data that the program uses."""
        assigned, rebound, seen = call.function.names.assigned, self._files.rebound_globals, call.seen
        view, namespace = {}, call.frame.f_globals
        for name, obj in variables.copy().items():
            if name in rebound:
                if rule_name(type(obj)) not in _CODE_RULES:
                    view[name] = self._shared(namespace, name, obj)
            elif seen.get(name, MISSING) is obj:
                view[name] = obj
            elif name in assigned:
                if rule_name(type(obj)) not in _CODE_RULES and not name.startswith("__"):
                    view[name] = obj
            elif type(obj) in _DATA and name in self._lecture.identifiers and not name.startswith("_"):
                view[name] = obj
        return view

    def _shared(self, namespace: dict[str, Any], name: str, obj: object) -> object:
        """A global that some function rebinds would go stale in the frames below that function's."""
        if name not in self._files.rebound_globals:
            return obj
        key = (id(namespace), name)
        if key not in self._shared_globals:
            self._shared_globals[key] = SharedVariable.of_global(namespace, name)
        return self._shared_globals[key]

    def _mutable_defaults(self, namespace: dict[str, Any]) -> dict[str, Any]:
        found = {}
        for function in self._lecture.functions:
            defined: Any = namespace.get(function.qualified)
            if type(defined) is FUNCTION and defined.__code__ is function.code:
                positional = function.code.co_varnames[: function.code.co_argcount]
                defaults = zip(reversed(positional), reversed(defined.__defaults__ or ()), strict=False)
                for name, obj in (*defaults, *(defined.__kwdefaults__ or {}).items()):
                    if rule_name(type(obj)) in ("list", "dict", "set"):
                        found[f"{DEFAULT_PREFIX}{function.name}.{name}"] = obj
        return found


def _is_worth_showing(obj: object, only_instance: bool, name: str, call: Call) -> bool:
    cls = type(obj)
    rule = rule_name(cls)
    if rule in _CODE_RULES:
        # A class shows only for the sake of `Account.count += 1`.
        return rule == "class" and name in call.function.names.changed and not is_library(obj)  # type: ignore[arg-type]
    if only_instance:
        return not is_library(cls)
    # A library's object, such as a logger or a client, may hold what the author never meant to publish.
    return rule not in ("attributes", "repr", "iterator", "opaque") or not is_library(cls)


def _holds(cell: Any, obj: object) -> bool:
    try:
        return cell is not None and cell.cell_contents is obj
    except ValueError:
        return False
