"""Finds where a function or class is defined."""

from __future__ import annotations

import ast
import functools
import inspect
import os
import sys
from collections.abc import Iterator
from typing import Any

from lectrace._source import decode, is_python

Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef


def link_to_definition(subject: Any, root: str) -> dict[str, Any]:
    """What is defined outside the course has no page, so it gets a card with its docstring's opening."""
    while isinstance(subject, functools.partial):
        subject = subject.func
    subject = inspect.unwrap(getattr(subject, "__func__", subject))
    if not hasattr(subject, "__name__"):
        subject = type(subject)
    rendering: dict[str, Any] = {"type": "link", "text": subject.__name__}
    if target := _target(subject, root):
        return rendering | {"target": target}
    module = getattr(subject, "__module__", None) or "builtins"
    card = {"title": f"{module}.{subject.__name__}".removeprefix("builtins.")}
    if opening := (inspect.getdoc(subject) or "").split("\n\n")[0]:
        card["description"] = " ".join(opening.split())
    return rendering | {"reference": card}


def _target(subject: Any, root: str) -> dict[str, object] | None:
    code = getattr(subject, "__code__", None)
    if code is not None:
        file = code.co_filename
    else:
        file = getattr(sys.modules.get(getattr(subject, "__module__", "")), "__file__", None) or ""
    file = os.path.abspath(os.path.join(root, file))
    if not file.startswith(os.path.join(root, "")) or not is_python(file) or not os.path.isfile(file):
        return None
    parts = os.path.relpath(file, root).split(os.sep)
    if "site-packages" in parts:
        return None
    first = code.co_firstlineno if code is not None else vars(subject).get("__firstlineno__")
    named = [node for name, node in _definitions(file) if name == subject.__qualname__]
    # Python counts a definition from its first decorator, and a name may be defined twice.
    exact = [node for node in named if first in (node.lineno, *(d.lineno for d in node.decorator_list))]
    line = (exact or named)[-1].lineno if named else first
    return {"path": "/".join(parts), "line": line} if line else None


@functools.cache
def _definitions(file: str) -> list[tuple[str, Definition]]:
    with open(file, "rb") as stream:
        return list(_within(ast.parse(decode(stream.read(), file)), ""))


def _within(parent: ast.AST, prefix: str) -> Iterator[tuple[str, Definition]]:
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, Definition):
            name = prefix + node.name
            yield name, node
            yield from _within(node, name + ("." if isinstance(node, ast.ClassDef) else ".<locals>."))
        elif not isinstance(node, ast.expr):
            yield from _within(node, prefix)
