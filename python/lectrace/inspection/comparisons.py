"""`inspect_diff` and `inspect_check`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice
from os.path import commonprefix

from lectrace import _session
from lectrace.inspection.display import Shown, showing
from lectrace.inspection.equality import equal
from lectrace.inspection.notation import Writer, one_line
from lectrace.inspection.options import Options
from lectrace.inspection.parts import Part, limits_for
from lectrace.values.introspection import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Unpack

    from lectrace.inspection.options import Given

    Row = dict[str, Any]

_COLUMN = 40
_SEARCHED = 100_000
"""Larger containers are compared, but the places where they differ are not listed."""


def inspect_diff(
    a: object, b: object, label_a: str = "a", label_b: str = "b", **options: Unpack[Given]
) -> None:
    """Show two values side by side, with the parts that differ marked."""
    with showing("inspect_diff", options) as display:
        labels = [display.label(label_a), display.label(label_b)]
        types_equal, values_equal = type(a) is type(b), equal(a, b)
        most = display.options.max_items
        rows = _shortened(list(islice(_rows(a, b, "", 0, display.options), _SEARCHED)), most)
        cells = [["", *labels]] + [[row["path"], row["a"] or "-", row["b"] or "-"] for row in rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        marks = [" ", *(" " if row["same"] else "≠" for row in rows)]
        lines = [
            f"{mark} {'  '.join(map(str.ljust, line, widths))}".rstrip()
            for mark, line in zip(marks, cells, strict=True)
        ]
        block = {"kind": "diff", "labels": labels, "typesEqual": types_equal, "valuesEqual": values_equal}
        verdicts = f"types_equal: {types_equal}", f"values_equal: {values_equal}"
        display.add(block | {"rows": rows}, *lines, *verdicts)


def inspect_check(label: str, expected: object, actual: object, **options: Unpack[Given]) -> bool:
    """Show `[PASS]` or `[FAIL]` with both values, and return which. A failure is a build warning."""
    with showing("inspect_check", options) as display:
        label, passed = display.label(label), equal(expected, actual)
        margin = " " * display.options.indent
        display.add(
            {
                "kind": "check",
                "label": label,
                "passed": passed,
                "expected": Shown(expected),
                "actual": Shown(actual),
            },
            f"[{'PASS' if passed else 'FAIL'}] {label}",
            f"{margin}expected: {one_line(expected, display.options)}",
            f"{margin}actual:   {one_line(actual, display.options)}",
        )
        if not passed and _session.current:
            row = next(row for row in _rows(expected, actual, "", 0, display.options) if not row["same"])
            place = f" at {row['path']}" if row["path"] else ""
            found = f"expected {row['a'] or 'nothing'}, got {row['b'] or 'nothing'}"
            _session.current.warn(f"inspect_check(): {label!r} failed{place}: {found}.")
    return passed


def _rows(a: object, b: object, path: str, depth: int, options: Options) -> Iterator[Row]:
    """A row for each equal part, and for each smallest part that differs. The top level always opens."""
    same = a is not MISSING and b is not MISSING and equal(a, b)
    if (not same or not depth) and depth < min(options.max_depth, 100) and (pairs := _pairs(a, b)):
        explained = same
        for step, left, right in pairs:
            for row in _rows(left, right, path + step, depth + 1, options):
                explained = explained or not row["same"]
                yield row | {"same": same or row["same"]}
        if explained:
            return
    texts = [None if value is MISSING else one_line(value, options) for value in (a, b)]
    # Long texts are cut to the stretch in which they part.
    start = 0 if same else len(commonprefix([text or "" for text in texts]))
    left, right = (
        text and _stretch(text, start - _COLUMN // 2 if start > _COLUMN - 5 else 0) for text in texts
    )
    yield {"path": path, "a": left, "b": right, "same": same}


def _stretch(text: str, start: int) -> str:
    text = "…" + text[start:] if start else text
    return text if len(text) <= _COLUMN else text[: _COLUMN - 1] + "…"


def _pairs(a: object, b: object) -> list[tuple[str, object, object]]:
    """The parts of both under common names; none if the two cannot be laid side by side."""
    if a is MISSING or b is MISSING:
        return []
    (shape_a, left), (shape_b, right) = _named_parts(a), _named_parts(b)
    if shape_a is None or shape_a != shape_b:
        return []
    return [(name, left.get(name, MISSING), right.get(name, MISSING)) for name in left | right]


def _named_parts(value: Any) -> tuple[str | None, dict[str, object]]:
    if isinstance(value, str) and "\n" in value:
        return "lines", {f" line {number}": line for number, line in enumerate(value.split("\n"), 1)}
    part = Part(value, limits_for(_SEARCHED))
    if part.kind == "table" and part.rule == "table" and value.size <= _SEARCHED:
        part = Part(value.to_dict(), part.limits)  # The value model reads only a frame's end rows.
    if part.is_leaf or part.missing or "shown" in part.details or part.details.get("shape") == []:
        return None, {}
    if part.kind == "set":
        return "set", {f"{{{one_line(item, Options())}}}": item for item in part.items}
    form = ".{}" if part.kind == "object" else "[{}]"
    names = map(form.format, Writer(Options()).keys(part))
    return "list" if part.keys is None else part.kind, dict(zip(names, part.items, strict=True))


def _shortened(rows: list[Row], most: int) -> list[Row]:
    """Past `most` rows, runs of equal parts fold first."""
    if len(rows) <= most:
        return rows
    kept: list[Row] = []
    for same, run in groupby(rows, key=lambda row: row["same"]):
        group = list(run)
        kept += [_summary(f"{len(group):,} equal", True)] if same and len(group) > 1 else group
    if len(kept) > most:
        hidden = sum(not row["same"] for row in kept[most:])
        kept[most:] = [_summary(f"{hidden:,} more differ" if hidden else "the rest equal", not hidden)]
    return kept


def _summary(text: str, same: bool) -> Row:
    return {"path": "…", "a": text, "b": text, "same": same}
