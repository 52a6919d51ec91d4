"""A value as labelled parts. What each part is and holds is decided by the value model's rules."""

from __future__ import annotations

import struct
from math import prod

from lectrace import _session
from lectrace._limits import Limits
from lectrace.values.reading import Reading, halves
from lectrace.values.rules import read, rule_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NARROW_FLOATS = {"float32": "f", "float16": "e"}


def limits_for(max_items: int) -> Limits:
    course = _session.current.limits if _session.current else Limits()
    return Limits(max_items=max_items, max_cells=max_items, max_string=course.max_string)


class _Row(list["Any"]):
    """The shown cells along one axis of an array or a table."""

    def __init__(self, cells: list[Any], length: int) -> None:
        super().__init__(cells)
        self.details = {"length": length, "gap": halves(len(cells))[0]} if len(cells) < length else {}


class Part:
    def __init__(self, obj: Any, limits: Limits, above: Part | None = None) -> None:
        self.obj = obj
        self.limits = limits
        self.above = above
        self.depth: int = above.depth + 1 if above else 0
        if type(obj) is _Row:
            reading = Reading(("list", "list", None, None), obj, obj.details)
            self.rule, self.mutable = "list", False
        else:
            reading, rule = read(obj, limits), rule_for(type(obj))
            self.rule, self.mutable = rule.name, rule.mutable
        self.kind, self.type, fields, cells = reading.form
        self.details: dict[str, Any] = reading.details or {}
        content = reading.content
        self.text: str | None = content if isinstance(content, str) else self.details.get("text")
        """A scalar's text, or an object's own `repr`."""
        self.is_leaf = isinstance(content, str)
        self.items: list[Any] = [] if isinstance(content, str) else content
        self.keys: list[Any] | None = list(fields) if fields is not None else None
        """A dict's keys, an object's attribute names or a table's columns; None for a sequence or a set."""
        self.length: int = self.details.get("length", len(self.text or "") if self.is_leaf else -1)
        self.gap: int = self.details.get("gap", -1)
        """How many of `items` come before those that are left out; -1 if none are."""
        if self.kind == "dict":
            self.keys, self.items = self.items[::2], self.items[1::2]
        elif self.kind == "array":
            self._take(_rows(_numbers(self.items, cells, self.details["dtype"]), *self._axes()))
        elif self.kind == "table":
            self._take_table()
        if self.length < 0:
            self.length = len(self.items)

    @property
    def missing(self) -> int:
        return self.length - (self.gap if self.is_leaf else len(self.items)) if self.gap >= 0 else 0

    @property
    def is_cycle(self) -> bool:
        above = self.above if self.mutable else None
        while above and above.obj is not self.obj:
            above = above.above
        return above is not None

    def child(self, obj: object) -> Part:
        return Part(obj, self.limits, self)

    def position(self, index: int) -> int:
        """The true index of `items[index]`."""
        return index + self.missing if 0 <= self.gap <= index else index

    def _axes(self) -> tuple[list[int], list[int]]:
        return self.details["shape"], self.details.get("shown", self.details["shape"])

    def _take(self, row: _Row) -> None:
        self.items = row
        self.length, self.gap = row.details.get("length", -1), row.details.get("gap", -1)

    def _take_table(self) -> None:
        shape, shown = self._axes()
        if len(shape) == 1:
            self.keys = self.details["index"]
            self._take(_Row(self.items, shape[0]))
        else:
            self.keys = self.details["columns"]
            columns = [_Row(self.items[start :: shown[1]], shape[0]) for start in range(shown[1])]
            self._take(_Row(columns, shape[1]))


def _rows(cells: list[Any], shape: list[int], shown: list[int]) -> _Row:
    if len(shape) < 2:
        return _Row(cells, shape[0] if shape else len(cells))
    size = prod(shown[1:])
    starts = range(shown[0])
    return _Row([_rows(cells[at * size : (at + 1) * size], shape[1:], shown[1:]) for at in starts], shape[0])


def _numbers(cells: list[Any], kind: str | None, dtype: str) -> list[Any]:
    """Cells come as they are stored, with NaN and huge integers as strings."""
    if kind == "int":
        return list(map(int, cells))
    if kind != "float":
        return cells
    code = _NARROW_FLOATS.get(dtype.removeprefix("torch."))
    return [_shortest(float(cell), code) if code else float(cell) for cell in cells]


def _shortest(number: float, code: str) -> float:
    """The float32 nearest to 0.1 reads as 0.1, not as 0.10000000149011612."""
    for digits in range(1, 10):
        short = float(f"{number:.{digits}g}")
        try:
            if struct.pack(code, short) == struct.pack(code, number):
                return short
        except OverflowError:
            continue
    return number
