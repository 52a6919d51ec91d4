"""Which names a piece of a program mentions, binds, and changes."""

from __future__ import annotations

import _ast

from lectrace import _mutators
from lectrace.tracing.program import syntax

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SIMPLE = (
    *(_ast.Assign, _ast.AugAssign, _ast.AnnAssign, _ast.Expr, _ast.Return, _ast.Assert, _ast.Delete),
    *(_ast.If, _ast.While, _ast.For, _ast.Break, _ast.Continue, _ast.Pass),
)


class Names:
    """Dicts keep the order of first mention, so that traces repeat."""

    def __init__(self) -> None:
        self.mentioned: dict[str, None] = {}
        self.assigned: set[str] = set()
        self.changed: set[str] = set()
        """Assigned, or changed inside, as by `memo[n] = 1` or `log.append(n)`."""
        self.called_on: set[str] = set()
        """One of its methods is called, which may or may not change it."""
        self.updated: set[str] = set()
        """The targets of `+=` and its kin, which change a list but not a number."""
        self.may_write = False
        """It assigns into an object, or calls something other than a name, or may pass a `key` function."""
        self.iterates = False
        """It has a `for` loop, which keeps an iterator that no name stands for."""
        self.declared_global: set[str] = set()
        self.inner: set[str] = set()
        """Variables of comprehensions and lambdas."""
        self.binds_unseen = False
        """A name can come or go outside its statement, as at the end of `except … as error`."""

    def add(self, node: Any, parts: list[Any], masked: tuple[str, ...]) -> tuple[str, ...]:
        """Returns what the statement assigns. `masked` are its comprehensions' variables."""
        assigned = []
        self.inner.update(masked)
        if type(node) is _ast.Global:
            self.declared_global.update(node.names)
        elif type(node) is _ast.AugAssign:
            self.updated.add(_root(node.target))
        self.iterates |= type(node) is _ast.For
        for part in (node, *parts):
            kind = type(part)
            if kind is _ast.Name:
                self.mentioned[part.id] = None
                if type(part.ctx) is not _ast.Load and part.id not in masked:
                    assigned.append(part.id)
            elif kind in (_ast.Subscript, _ast.Attribute) and type(part.ctx) is not _ast.Load:
                self.changed.add(_root(part))
                self.may_write = True
            elif kind is _ast.Call:
                self._add_call(part)
            elif kind is _ast.arg and type(node) not in (_ast.FunctionDef, _ast.AsyncFunctionDef):
                self.inner.add(part.arg)
            elif kind in (_ast.ExceptHandler, _ast.MatchAs, _ast.MatchStar) and part.name:
                self.assigned.add(part.name)
                self.binds_unseen = True
            elif kind is _ast.NamedExpr and masked:
                self.binds_unseen = True
        self.assigned.update(assigned)
        self.changed.update(assigned)
        return tuple(assigned)

    def _add_call(self, call: Any) -> None:
        self.may_write |= type(call.func) is not _ast.Name or bool(call.keywords)
        name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
        if name in _mutators.FUNCTIONS and call.args:
            self.changed.add(_root(call.args[0]))
        elif type(call.func) is _ast.Attribute:
            (self.changed if name in _mutators.METHODS else self.called_on).add(_root(call.func))


def names_of(statement: Any) -> Names | None:
    """None if the statement can come by an object other than through its names, as by `yield`."""
    parts = syntax.own_parts(statement)
    if type(statement) not in _SIMPLE or any(
        type(part) in (_ast.Yield, _ast.YieldFrom, _ast.Await) or getattr(part, "attr", "").startswith("__")
        for part in parts
    ):
        return None
    names = Names()
    names.add(statement, parts, ())
    # In `[undo() for undo in log]`, a name gets its value only while the statement runs.
    names.may_write |= any(type(part) in (_ast.comprehension, _ast.NamedExpr) for part in parts)
    return names


def _root(node: Any) -> str:
    """`grid` for `grid[0].cells`, or nothing."""
    while type(node) in (_ast.Subscript, _ast.Attribute, _ast.Call):
        node = node.func if type(node) is _ast.Call else node.value
    return str(getattr(node, "id", ""))
