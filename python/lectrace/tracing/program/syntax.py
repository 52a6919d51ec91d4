"""Walking and making syntax trees with `_ast` alone: importing `ast` would slow every lecture's start."""

from __future__ import annotations

import _ast

from lectrace._runtime import RUNTIME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

FUNCTIONS = (_ast.FunctionDef, _ast.AsyncFunctionDef)
SCOPES = (*FUNCTIONS, _ast.ClassDef)
LOOPS = (_ast.For, _ast.AsyncFor, _ast.While)
WITHS = (_ast.With, _ast.AsyncWith)
TRIES = (_ast.Try, _ast.TryStar)
_BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")


def parsed(text: str) -> Any:
    """None if it is not Python. Its warnings are left for the run to give."""
    import warnings

    try:
        with warnings.catch_warnings(action="ignore"):
            return compile(text, "", "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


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
    if type(node) is _ast.Module:
        return 1
    if type(node) is _ast.match_case:
        return node.pattern.lineno
    return int((getattr(node, "decorator_list", None) or [node])[0].lineno)


def is_string(statement: Any) -> bool:
    return (
        type(statement) is _ast.Expr
        and type(statement.value) is _ast.Constant
        and type(statement.value.value) is str
    )


def is_future_import(statement: Any) -> bool:
    return type(statement) is _ast.ImportFrom and statement.module == "__future__"


def at(line: int, kind: Any, *fields: Any) -> Any:
    """A new node that belongs to a line, but to no columns of it."""
    return kind(*fields, lineno=line, end_lineno=line, col_offset=-1, end_col_offset=-1)


def runtime(line: int, name: str) -> Any:
    """An attribute of the recorder's runtime."""
    return at(line, _ast.Attribute, at(line, _ast.Constant, RUNTIME), name, _ast.Load())


def call_runtime(line: int, name: str, *arguments: Any) -> Any:
    nodes = [one if isinstance(one, _ast.AST) else at(line, _ast.Constant, one) for one in arguments]
    return at(line, _ast.Call, runtime(line, name), nodes, [])


def with_runtime(body: list[Any], name: str, *arguments: Any) -> Any:
    """A `with` around some statements. It stands on line 0, so that entering and leaving it are no steps."""
    return at(0, _ast.With, [_ast.withitem(call_runtime(0, name, *arguments), None)], body)


def own_blocks(holder: Any) -> list[list[Any]]:
    """All the blocks within a statement or module that run in its own scope."""
    found = blocks(holder)
    for block in found:
        found += [inner for node in block if type(node) not in SCOPES for inner in blocks(node)]
    return found
