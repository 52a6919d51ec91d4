"""Which statements may stand in a preamble. Imports are left to the caller."""

from __future__ import annotations

import ast
from collections.abc import Iterator

from lectrace._runtime import RUNTIME
from lectrace.building.serving.preamble.scope import Binding, EndOfPreamble, Scope, require
from lectrace.tracing.hosting.preloading import BASE, STEPPED
from lectrace.tracing.program import syntax

_PASSIVE_DIRECTIVES = {"hide", "invisible", "stepover", "clear", "state", "time", "timeit"}

Visit = tuple[ast.stmt, range, Scope]
"""A statement that is about to run, with its own lines."""


def follow(body: list[ast.stmt], scope: Scope, is_main: bool, after: int = 0) -> Iterator[Visit]:
    """Raises EndOfPreamble. `is_main` is the outcome of `__name__ == "__main__"`."""
    source = scope.source
    for node in body:
        inner = syntax.blocks(node)
        last = max(node.lineno, inner[0][0].lineno - 1) if inner else node.end_lineno or node.lineno
        words = {word for line in range(after + 1, last + 1) for word, _ in source.directives.get(line, ())}
        cell = source.cell_at(node.lineno)
        require(words <= _PASSIVE_DIRECTIVES and not (cell and "raises-exception" in cell["tags"]))
        yield node, range(syntax.first_line(node), last + 1), scope
        if isinstance(node, ast.If):
            is_guard = ast.unparse(node.test) == "__name__ == '__main__'"
            require(is_guard or scope.qualified(node.test) == "typing.TYPE_CHECKING")
            yield from follow(node.body if is_guard and is_main else node.orelse, scope, is_main, last)
        elif isinstance(node, ast.ClassDef):
            require(not node.keywords)
            _decorators(node.decorator_list, scope)
            for base in node.bases:
                scope.look_up(base, BASE)
            yield from follow(node.body, scope.inner(scope.role), is_main, last)
            scope.bind(node.name, Binding(is_plain=True))
        else:
            _simple(node, scope)
        after = node.end_lineno or last


def follow_main(tree: ast.Module, scope: Scope) -> Iterator[Visit]:
    """Once the top level has run to its end."""
    for node in tree.body:
        if isinstance(node, ast.FunctionDef) and scope.names.get("main") == _function_binding(node, scope):
            require(not node.decorator_list)
            require(not any(isinstance(part, ast.Yield | ast.YieldFrom) for part in ast.walk(node)))
            yield from follow(node.body, scope.inner(STEPPED), False, node.lineno - 1)


def _simple(node: ast.stmt, scope: Scope) -> None:
    match node:
        case ast.Pass() | ast.Import() | ast.ImportFrom():
            pass
        case ast.Assign([ast.Subscript(target, ast.Constant(str(key)))], ast.Constant(str(value))):
            require(scope.qualified(target) == "os.environ")
            scope.add_action(f"import os; os.environ[{key!r}] = {value!r}", "")
        case ast.Expr(ast.Call(function, [ast.Constant(str(key)), ast.Constant(str(value))], [])) if (
            scope.qualified(function) == "os.environ.setdefault"
        ):
            scope.add_action(f"import os; os.environ.setdefault({key!r}, {value!r})", "")
        case ast.Expr(ast.Call(ast.Attribute(ast.Constant(owner), "markdown"))) if owner == RUNTIME:
            pass
        case ast.Expr():
            scope.value(node.value)
        case ast.Assign([ast.Name(name)], ast.Subscript(generic)):
            require(scope.qualified(generic).startswith(("typing.", "collections.abc.")))
            scope.type_expression(node.value)
            scope.bind(name, Binding())
        case ast.Assign([ast.Name(name)]):
            scope.value(node.value)
            scope.bind(name, Binding(is_plain=True))
        case ast.AnnAssign(ast.Name(name)):
            if node.value:
                scope.value(node.value)
                scope.bind(name, Binding(is_plain=True))
            if scope.role:  # This may be a function's body, where Python would not evaluate it.
                require(not any(isinstance(part, ast.Attribute) for part in ast.walk(node.annotation)))
            scope.annotation(node.annotation)
        case ast.FunctionDef() | ast.AsyncFunctionDef():
            _function(node, scope)
        case _:
            raise EndOfPreamble


def _function(node: ast.FunctionDef | ast.AsyncFunctionDef, scope: Scope) -> None:
    _decorators(node.decorator_list, scope)
    for default in filter(None, (*node.args.defaults, *node.args.kw_defaults)):
        (scope.look_up if isinstance(default, ast.Name | ast.Attribute) else scope.value)(default)
    parameters = (part for part in ast.walk(node.args) if isinstance(part, ast.arg))
    for annotation in filter(None, (*(parameter.annotation for parameter in parameters), node.returns)):
        scope.annotation(annotation)
    scope.bind(node.name, _function_binding(node, scope))


def _function_binding(node: ast.stmt, scope: Scope) -> Binding:
    return Binding(f"the function at {scope.source.path}:{node.lineno}")


def _decorators(decorators: list[ast.expr], scope: Scope) -> None:
    for decorator in decorators:
        scope.value(decorator if isinstance(decorator, ast.Call) else ast.Call(decorator, [], []))
