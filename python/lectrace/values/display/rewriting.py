"""Compiles a second version of a course's function, which asks a `Guard` before all that it does.

`self.rest.pop()` becomes `made(call(attribute(see(self), "rest").rest.pop)())`, roughly.
"""

from __future__ import annotations
import __future__

import ast
import warnings

from lectrace._runtime import RUNTIME, all_code, with_runtime_object
from lectrace._source import decode
from lectrace.values.introspection import course_sources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

_MAKES = (ast.List, ast.Set, ast.Dict, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")

_statements: dict[str, list[ast.stmt]] = {}
_compiled: dict[ast.stmt, list[CodeType]] = {}


def guarded_version(code: CodeType, runtime: object) -> CodeType | None:
    """None if its source cannot be found, as for the methods that `dataclass` writes."""
    line, file = code.co_firstlineno, code.co_filename
    holder = next((node for node in _statements_of(file) if line <= (node.end_lineno or 0)), None)
    if holder is None:
        return None
    if holder not in _compiled:
        _compiled[holder] = _compile(holder, code, runtime)
    same = [found for found in _compiled[holder] if _signature(found) == _signature(code)]
    if len(same) > 1:  # Lambdas on one line.
        same = [found for found in same if _columns(found) & _columns(code)]
    return same[0] if len(same) == 1 else None


def _statements_of(file: str) -> list[ast.stmt]:
    if file not in _statements:
        try:
            text = course_sources.get(file)
            if text is None:
                with open(file, "rb") as source:
                    text = decode(source.read(), file)
            with warnings.catch_warnings(action="ignore"):
                # The lecture may have patched `ast.parse`.
                tree: Any = compile(text, file, "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
            _statements[file] = tree.body
        except (OSError, SyntaxError, ValueError):
            _statements[file] = []
    return _statements[file]


def _compile(holder: ast.stmt, original: CodeType, runtime: object) -> list[CodeType]:
    module = ast.fix_missing_locations(ast.Module(_Rewriter().block([holder]), []))
    flags = original.co_flags & __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    try:
        with warnings.catch_warnings(action="ignore"):
            code = compile(module, original.co_filename, "exec", flags, dont_inherit=True)
    except SyntaxError:
        return []
    return all_code(with_runtime_object(code, runtime))


def _signature(code: CodeType) -> tuple[object, ...]:
    return code.co_firstlineno, code.co_qualname, code.co_freevars, code.co_varnames[: code.co_argcount]


def _columns(code: CodeType) -> set[tuple[int | None, ...]]:
    return {position for position in code.co_positions() if position[3]}


def _ask(name: str, *arguments: Any, keywords: Any = ()) -> Any:
    guard = ast.Attribute(ast.Constant(RUNTIME), "guard", ast.Load())
    nodes = [one if isinstance(one, ast.AST) else ast.Constant(one) for one in arguments]
    return ast.Call(ast.Attribute(guard, name, ast.Load()), nodes, list(keywords))  # type: ignore[arg-type]


def _enter(function: Any) -> Any:
    """Tells the guard which globals the function may read."""
    names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
    return _ask("enter", *sorted(names - {parameter.arg for parameter in function.args.args}))


class _Rewriter(ast.NodeTransformer):
    def __init__(self) -> None:
        self._class = ""
        self._outer: dict[str, type] = {}
        """The current function's `global` and `nonlocal` names."""

    def block(self, block: list[Any]) -> list[Any]:
        result = []
        for node in block:
            result += [ast.copy_location(ast.Expr(check), node) for check in self._checks_before(node)]
            result.append(self.visit(node))
        return result

    def visit(self, node: Any) -> Any:
        if isinstance(node, ast.pattern):
            return node
        result = super().visit(node)
        return ast.copy_location(result, node) if isinstance(node, ast.expr) else result

    def generic_visit(self, node: Any) -> Any:
        for field, value in ast.iter_fields(node):
            if field in ("annotation", "returns", "type_params"):
                continue
            if isinstance(value, list):
                is_block = bool(value) and isinstance(value[0], ast.stmt)
                value[:] = self.block(value) if is_block else [self._visited(item) for item in value]
            else:
                setattr(node, field, self._visited(value))
        if isinstance(node, ast.While | ast.For):
            node.body.insert(0, ast.Expr(_ask("tick")))
        return _ask("made", node) if isinstance(node, _MAKES) and not _is_target(node) else node

    def visit_ClassDef(self, node: Any) -> Any:
        around, self._class = self._class, node.name.lstrip("_")
        self.generic_visit(node)
        self._class = around
        return node

    def visit_FunctionDef(self, node: Any) -> Any:
        around, self._outer, enter = self._outer, {}, _enter(node)
        self.generic_visit(node)
        self._outer = around
        if node.name == "__repr__" and len(node.args.args) == 1 and not node.decorator_list:
            subject = ast.Name(node.args.args[0].arg, ast.Load())
            node.body.insert(0, ast.If(_ask("has_text", subject), [ast.Return(_ask("text", subject))], []))
        node.body.insert(0, ast.Expr(enter))
        return node

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_Lambda(self, node: Any) -> Any:
        node.body = ast.BoolOp(ast.And(), [_enter(node), self.generic_visit(node).body])
        return node

    def visit_comprehension(self, node: Any) -> Any:
        self.generic_visit(node)
        node.ifs.insert(0, _ask("tick"))
        return node

    def visit_withitem(self, node: Any) -> Any:
        self.generic_visit(node)
        node.context_expr = _ask("entering", node.context_expr)
        return node

    def visit_Name(self, node: Any) -> Any:
        return node if _is_target(node) else _ask("see", node)

    def visit_Attribute(self, node: Any) -> Any:
        if _is_target(node):
            node.value = _ask("changing", self.visit(node.value))
            return node
        private = self._class and node.attr.startswith("__") and not node.attr.endswith("__")
        node.value = _ask(
            "attribute", self._unused(node.value), f"_{self._class}" * bool(private) + node.attr
        )
        return _ask("see", node)

    def visit_Subscript(self, node: Any) -> Any:
        self.generic_visit(node)
        if _is_target(node):
            node.value = _ask("changing", node.value)
            return node
        return _ask("made", _ask("item", node.value, node.slice))

    def visit_AugAssign(self, node: Any) -> Any:
        self.generic_visit(node)
        if not isinstance(node.target, ast.Name):
            node.target.value = _ask("updating_within", node.target.value)
        return node

    def visit_Call(self, node: Any) -> Any:
        self.generic_visit(node)
        return _ask("made", ast.Call(_ask("call", node.func, *node.args, keywords=node.keywords), [], []))

    def visit_BinOp(self, node: Any) -> Any:
        node.left, node.right = (_ask("expose", self.visit(side)) for side in (node.left, node.right))
        return _ask("made", node)

    def visit_Compare(self, node: Any) -> Any:
        by_identity = all(isinstance(operator, ast.Is | ast.IsNot) for operator in node.ops)
        sides = (node.left, *node.comparators)
        node.left, *node.comparators = (
            self._unused(side) if by_identity else _ask("expose", self.visit(side)) for side in sides
        )
        return node

    def visit_FormattedValue(self, node: Any) -> Any:
        node.value = _ask("expose", self._unused(node.value))
        node.format_spec = self._visited(node.format_spec)
        return node

    def visit_Match(self, node: Any) -> Any:
        self.generic_visit(node)
        patterns = (part for case in node.cases for part in ast.walk(case.pattern))
        names = [name for part in patterns if isinstance(part, ast.MatchClass) for name in part.kwd_attrs]
        node.subject = _ask("matching", node.subject, *names)
        return node

    def _visited(self, value: Any) -> Any:
        return self.visit(value) if isinstance(value, ast.AST) else value

    def _unused(self, node: Any) -> Any:
        """For a place in which even an iterator cannot be used up."""
        result = self.visit(node)
        return result.args[0] if isinstance(node, ast.Name | ast.Attribute) else result

    def _checks_before(self, node: Any) -> list[Any]:
        if isinstance(node, ast.Global | ast.Nonlocal):
            self._outer.update(dict.fromkeys(node.names, type(node)))
        if isinstance(node, ast.Import):
            return [_ask("importing", alias.name) for alias in node.names]
        if isinstance(node, ast.ImportFrom) and not node.level and node.module != "__future__":
            return [_ask("importing", node.module)]
        checks = []
        if isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
            checks.append(_ask("updating", ast.Name(node.target.id, ast.Load())))
        for name in _rebound(node) & self._outer.keys() if self._outer else ():
            # A lambda's closure gives away the variable's cell.
            reader = ast.Lambda(ast.arguments([], [], None, [], [], None, []), ast.Name(name, ast.Load()))
            checks.append(_ask("rebinding", name, reader if self._outer[name] is ast.Nonlocal else None))
        return checks


def _is_target(node: Any) -> bool:
    return isinstance(getattr(node, "ctx", None), ast.Store | ast.Del)


def _rebound(statement: Any) -> set[str]:
    """By the statement itself, not by those within it."""
    fields = [value for field, value in ast.iter_fields(statement) if field not in _BLOCKS]
    roots = [node for value in fields for node in (value if isinstance(value, list) else [value])]
    parts = (part for root in roots if isinstance(root, ast.AST) for part in ast.walk(root))
    return {part.id for part in parts if isinstance(part, ast.Name) and _is_target(part)}
