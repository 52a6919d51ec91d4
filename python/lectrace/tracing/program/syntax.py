"""Walking and making syntax trees with `_ast` alone: importing `ast` would slow every lecture's start."""

from __future__ import annotations

import _ast

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

FUNCTIONS = (_ast.FunctionDef, _ast.AsyncFunctionDef)
LOOPS = (_ast.For, _ast.AsyncFor, _ast.While)
WITHS = (_ast.With, _ast.AsyncWith)
TRIES = (_ast.Try, _ast.TryStar)
_BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")


def blocks(node: Any) -> list[list[Any]]:
    """The lists of statements, handlers or cases directly inside a statement, in source order."""
    return [block for name in _BLOCKS if (block := getattr(node, name, None))]


def own_parts(statement: Any) -> list[Any]:
    """Every node of a statement, or of a compound statement's header."""
    return descendants(getattr(statement, name) for name in statement._fields if name not in _BLOCKS)


def descendants(roots: Iterable[Any]) -> list[Any]:
    found = []
    waiting = list(roots)
    for item in waiting:
        if type(item) is list:
            waiting += item
        elif isinstance(item, _ast.AST):
            found.append(item)
            waiting += [getattr(item, name, None) for name in item._fields]
    return found


def first_line(node: Any) -> int:
    """Decorators included."""
    if type(node) is _ast.match_case:
        return node.pattern.lineno
    return int((getattr(node, "decorator_list", None) or [node])[0].lineno)


def is_string(statement: Any) -> bool:
    return (
        type(statement) is _ast.Expr
        and type(statement.value) is _ast.Constant
        and type(statement.value.value) is str
    )


def at(line: int, kind: Any, *fields: Any) -> Any:
    """A new node that belongs to a line, but to no columns of it."""
    return kind(*fields, lineno=line, end_lineno=line, col_offset=-1, end_col_offset=-1)
