"""What is known of the names in a preamble, and which expressions may stand in one."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lectrace.tracing.program.source import Source

# Calls and decorators that only make a value or show a text.
_PURE = {
    *("property", "staticmethod", "classmethod", "dataclasses.dataclass", "dataclasses.field"),
    *("functools.cache", "functools.lru_cache", "functools.cached_property", "functools.total_ordering"),
    *("contextlib.contextmanager", "abc.abstractmethod", "collections.namedtuple", "enum.auto"),
    *("typing.TypeVar", "re.compile", "pathlib.Path"),
    *("lectrace.text", "lectrace.note", "edtrace.text", "edtrace.note"),
}
# Python consults these of its own accord while it imports or defines something.
_HOOKS = {
    *("__getattr__", "__init_subclass__", "__set_name__", "__class_getitem__"),
    *("__path__", "__name__", "__package__"),
}
_LITERALS = (ast.Constant, ast.Tuple, ast.List, ast.Set, ast.Dict, ast.UnaryOp, ast.BinOp)


class EndOfPreamble(Exception):
    """It ends before the statement at hand."""


def require(condition: object) -> None:
    if not condition:
        raise EndOfPreamble


class Binding(NamedTuple):
    """What is known of a name's value."""

    qualified: str = ""
    origin: str = ""
    """For something from a library, a line of Python that binds `_` to it."""
    is_plain: bool = False
    """A literal, or a class that the preamble defined."""


@dataclass
class Scope:
    source: Source
    package: str | None
    """None in the lecture itself."""
    role: str
    """That of its imports."""
    evaluates_annotations: bool
    add_action: Callable[[str, str], None]
    names: dict[str, Binding] = field(default_factory=dict)

    def inner(self, role: str) -> Scope:
        return replace(self, role=role, names=dict(self.names))

    def bind(self, name: str, binding: Binding) -> None:
        require(name not in _HOOKS)
        self.names[name] = binding

    def forget_all(self) -> None:
        """`import *` may have rebound any name."""
        self.names.update(dict.fromkeys((*self.names, *vars(builtins), "*"), Binding()))

    def qualified(self, node: ast.expr) -> str:
        name, dot, path = _dotted(node).partition(".")
        known = self.names[name].qualified if name in self.names else name * hasattr(builtins, name)
        return known and known + dot + path

    def value(self, node: ast.expr) -> None:
        """It must owe nothing to a library's state."""
        if isinstance(node, ast.Name):
            require(self.names.get(node.id, Binding()).is_plain)
        elif isinstance(node, ast.Call):
            require(self.qualified(node.func) in _PURE)
            self.look_up(node.func)
            for argument in (*node.args, *(keyword.value for keyword in node.keywords)):
                self.value(argument)
        else:
            require(isinstance(node, _LITERALS))
            for part in _operands(node):
                self.value(part)

    def annotation(self, node: ast.expr) -> None:
        if self.evaluates_annotations:
            self.type_expression(node)

    def type_expression(self, node: ast.expr) -> None:
        if isinstance(node, ast.Name | ast.Attribute):
            self.look_up(node)
            return
        require(isinstance(node, ast.Constant | ast.Subscript | ast.Tuple | ast.List | ast.BinOp))
        for part in _operands(node):
            self.type_expression(part)

    def look_up(self, node: ast.expr, role: str = "") -> None:
        """The spare does it too: `numpy.random` imports a module, and a later import may add an attribute."""
        name, dot, path = _dotted(node).partition(".")
        binding = self.names.get(name)
        if binding and binding.origin:
            if path or role:
                self.add_action(f"{binding.origin}; _ = _{dot}{path}", role)
        elif role:
            require(not path and (binding.is_plain if binding else hasattr(builtins, name)))
        else:
            require(name and (not path or self.qualified(node) in _PURE))


def _operands(node: ast.expr) -> list[ast.expr]:
    return [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]


def _dotted(node: ast.expr) -> str:
    """Empty unless it is a name, or an attribute of one."""
    if isinstance(node, ast.Attribute):
        return (owner := _dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""
