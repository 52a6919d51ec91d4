"""A value as the plain text that Jupyter shows under a cell, which is `repr` with a few changes."""

from __future__ import annotations

import inspect
from collections import Counter
from types import FunctionType
from typing import Any

from lectrace.values.introspection import class_attribute

_WIDTH = 79
_MOST_ITEMS = 1_000
_BRACKETS: dict[type, Any] = {
    list: "[]",
    tuple: "()",
    set: "{}",
    frozenset: ("frozenset({", "})"),
    dict: "{}",
    Counter: ("Counter({", "})"),
}


def pretty(value: Any, column: int = 0, above: tuple[int, ...] = ()) -> str:
    """Classes show by name and sets in order, and a collection that is too wide has one item on each line."""
    cls = type(value)
    if cls is type:
        return _qualified(value)
    if cls is FunctionType:
        return f"<function {_qualified(value)}{inspect.signature(value)}>"
    if class_attribute(cls, "__repr__") is object.__repr__:
        return f"<{_qualified(cls)} at {id(value):#x}>"
    if cls not in _BRACKETS or not value:
        return repr(value).replace("\n", "\n" + " " * column)
    opening, closing = map(str, _BRACKETS[cls])
    if id(value) in above:
        return f"{opening}...{closing}"
    inner, within = column + len(opening), (*above, id(value))
    if isinstance(value, dict):
        pairs = value.most_common() if isinstance(value, Counter) else list(value.items())
        items = [f"{pretty(k, inner, within)}: {pretty(v, inner, within)}" for k, v in pairs[:_MOST_ITEMS]]
    else:
        items = [pretty(item, inner, within) for item in _in_order(value)[:_MOST_ITEMS]]
    items += ["..."] * (len(value) > _MOST_ITEMS)
    closing = ",)" if cls is tuple and len(value) == 1 else closing
    line = opening + ", ".join(items) + closing
    if "\n" not in line and column + len(line) <= _WIDTH:
        return line
    return opening + f",\n{' ' * inner}".join(items) + closing


def _qualified(definition: Any) -> str:
    return f"{definition.__module__}.{definition.__qualname__}".removeprefix("builtins.")


def _in_order(items: Any) -> list[Any]:
    if isinstance(items, list | tuple):
        return list(items)
    try:
        return sorted(items)
    except Exception:
        return sorted(items, key=str)
