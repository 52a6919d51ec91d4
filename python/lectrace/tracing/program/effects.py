"""What a statement can change, as far as its text tells, provided that it runs no code without steps."""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Program

    # A name, and then an attribute's name or None, which stands for any item.
    Path = tuple[Any, ...]

_READING_BUILTINS = frozenset(
    "abs all any bin bool chr dict divmod enumerate float format frozenset hex int isinstance len list max "
    "min ord pow print range repr reversed round set sorted str sum tuple type zip".split()
)
_HEAP_FUNCTIONS = ("heappush", "heappop", "heapify", "heapreplace", "heappushpop")
_UNCLEAR = (
    *syntax.SCOPES,
    *syntax.WITHS,
    *(_ast.Import, _ast.ImportFrom, _ast.Yield, _ast.YieldFrom, _ast.Await, _ast.AsyncFor),
)


class Effect:
    def __init__(self) -> None:
        self.counters: list[str] = []
        """Names that `+=` and its kin update, which changes nothing if they hold numbers or strings."""
        self.updated: list[Path] = []
        """The same for items and attributes."""
        self.changed: list[Path] = []
        """What it assigns into, or calls a method of."""
        self.methods: list[str] = []
        self.paths: list[Path] = []
        """The counters, and all that is updated or changed."""
        self.reads_items = False
        """That changes a `defaultdict`."""


class Effects:
    def __init__(self, program: Program) -> None:
        nodes = syntax.descendants([program.tree])
        assigned = {n.id for n in nodes if type(n) is _ast.Name and type(n.ctx) is not _ast.Load}
        assigned |= {node.arg for node in nodes if type(node) is _ast.arg}
        imported = {
            alias.asname or alias.name: (getattr(node, "module", None), alias.name)
            for node in nodes
            if type(node) in (_ast.Import, _ast.ImportFrom)
            for alias in node.names
        }
        self._imported = {name: origin for name, origin in imported.items() if name not in assigned}
        # A call of the program's own function has steps, or else is noticed when it happens.
        methods = {member for node in nodes if type(node) is _ast.ClassDef for member in node.body}
        defined = {node.name for node in nodes if type(node) in syntax.SCOPES and node not in methods}
        self._harmless = (
            set() if "*" in imported else (defined | _READING_BUILTINS) - assigned - imported.keys()
        )

    def of(self, node: Any) -> Effect | None:
        """None if it may change anything."""
        effect = Effect()
        parts = syntax.own_parts(node)
        for part in (node, *parts):
            kind = type(part)
            if kind in _UNCLEAR or (kind is _ast.Call and not self._add_call(effect, part)):
                return None
            if kind is _ast.AugAssign and type(part.target) is _ast.Name:
                effect.counters.append(part.target.id)
            elif kind is _ast.AugAssign:
                effect.updated.append(_path(part.target))
            elif kind in (_ast.Subscript, _ast.Attribute) and type(part.ctx) is not _ast.Load:
                effect.changed.append(_path(part.value))
            effect.reads_items |= kind is _ast.Subscript or kind is _ast.BinOp and type(part.op) is _ast.Mod
        effect.paths = [*effect.changed, *effect.updated, *((name,) for name in effect.counters)]
        # `node.next, node = other, node.next` changes an object that its path no longer leads to.
        rebound = {part.id for part in parts if type(part) is _ast.Name and type(part.ctx) is not _ast.Load}
        if any(not path[0] or path[0] in rebound for path in effect.changed):
            return None
        # So may `node.next.next, node.next = …`, or `rows[0].append(rows.pop())`.
        leads_through = any(len(a) > len(b) for a in effect.changed for b in effect.changed)
        return None if leads_through else effect

    def _add_call(self, effect: Effect, call: Any) -> bool:
        function = call.func
        for key in (keyword.value for keyword in call.keywords if keyword.arg in ("key", None)):
            is_lookup = type(key) is _ast.Attribute and key.attr == "get"
            if not (is_lookup or type(key) is _ast.Lambda or getattr(key, "id", "") in self._harmless):
                return False
        if type(function) is _ast.Name and function.id in self._harmless:
            return all(keyword.arg != "file" for keyword in call.keywords)
        module, name = self._origin(function)
        if module == "heapq" and name in _HEAP_FUNCTIONS and call.args:
            effect.changed.append(_path(call.args[0]))
        elif module:
            return module == "math" or (module in ("lectrace", "edtrace") and name in ("text", "note"))
        elif type(function) is not _ast.Attribute:
            return False
        elif type(function.value) is not _ast.Constant or type(function.value.value) is not str:
            effect.changed.append(_path(function.value))
            effect.methods.append(function.attr)
        else:
            effect.reads_items |= function.attr.startswith("format")
        return True

    def _origin(self, function: Any) -> tuple[str | None, str]:
        """The module and the name of an imported function."""
        if type(function) is _ast.Name:
            return self._imported.get(function.id, (None, ""))
        package, module = self._imported.get(getattr(getattr(function, "value", None), "id", ""), ("", ""))
        return (module if package is None else None), getattr(function, "attr", "")


def _path(node: Any) -> Path:
    """`("grid", None, "cells")` for `grid[i].cells`. It starts with "" unless it starts with a name."""
    steps = []
    while type(node) in (_ast.Subscript, _ast.Attribute):
        steps.append(getattr(node, "attr", None))
        node = node.value
    return (node.id if type(node) is _ast.Name else "", *reversed(steps))
