"""Reads a chart's data file, in the encodings and with the separators that spreadsheets save."""

from __future__ import annotations

import csv
import io
import json
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TABLE_FORMATS = ("csv", "tsv", "dsv")
_SEPARATORS = "\t;,|"
# A leading zero makes a code of it, as in a postcode.
_NUMBER = r"[-+]?(?:(?:0|[1-9]\d{0,14})(?:%(point)s\d*)?|%(point)s\d+)(?:[eE][-+]?\d+)?"
_MISSING = frozenset(("", "NA", "N/A", "#N/A", "NaN", "nan", "null", "None"))


def read_data(path: str, name: str, options: dict[str, Any]) -> dict[str, Any]:
    """The `values` and `format` that stand for a `url`. `options` is the `format` that came with it."""
    with open(path, "rb") as stream:
        text = _decoded(stream.read())
    suffix = name.rpartition(".")[2].lower()
    if suffix in (*_TABLE_FORMATS, "topojson"):
        usual = suffix
    else:
        usual = "json" if suffix.endswith("json") or text.lstrip().startswith(("[", "{")) else "csv"
    kind = options.get("type", usual)
    try:
        if kind not in _TABLE_FORMATS:
            return {"values": json.loads(text), "format": {**options, "type": kind}}
        rows = _rows(text, options)
    except (ValueError, csv.Error) as error:
        remedy = 'Correct the file, or name its format, as in "format": {"type": "dsv", "delimiter": ";"}.'
        raise ValueError(f"plot(): {name!r} is not valid {str(kind).upper()}: {error}. {remedy}") from None
    return {"values": rows, **({"format": {"parse": options["parse"]}} if "parse" in options else {})}


def _decoded(content: bytes) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", "replace")
    if b"\0" in content[:4]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _rows(text: str, options: dict[str, Any]) -> list[dict[str, object]]:
    separator = options.get("delimiter")
    # Excel's way to name the separator.
    if named := re.match(r"sep=(.)\r?\n", text):
        separator, text = separator or named[1], text[named.end() :]
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    lines = _split(text, separator)
    header = options.get("header") or [name.strip() for name in (lines.pop(0) if lines else [])]
    for number, line in enumerate(lines, 1):
        if any(line[len(header) :]):
            raise ValueError(f"row {number} has {len(line)} cells under {len(header)} column names")
    parse = options.get("parse", {})
    columns = []
    for at, name in enumerate(header):
        cells = [line[at] if at < len(line) else "" for line in lines]
        # A column that the chart parses by itself must reach it as written.
        as_written = parse is None or (isinstance(parse, dict) and parse.get(name, "number") != "number")
        columns.append(cells if as_written else _typed(cells, separator))
    return [dict(zip(header, row, strict=True)) for row in zip(*columns, strict=True)]


def _split(text: str, separator: str) -> list[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t"
    )
    return [line for line in reader if any(line)]


def _fit(text: str, separator: str) -> float:
    """The share of the first rows that have as many cells as the first, if that has several."""
    widths = [len(line) for line in _split(text[:20_000], separator)[:20]]
    return widths.count(widths[0]) / len(widths) if widths and widths[0] > 1 else 0


def _typed(cells: list[str], separator: str) -> list[Any]:
    """Numbers if the whole column is numbers. A comma is the decimal point, unless it may mark thousands."""
    cells = [cell.strip() for cell in cells]
    present = [cell for cell in cells if cell not in _MISSING]
    thousands = all(re.search(r",\d{3}$", cell) for cell in present if "," in cell)
    for point in (r"\.", ",") if separator == ";" or not thousands else (r"\.",):
        if present and all(map(re.compile(_NUMBER % {"point": point}, re.ASCII).fullmatch, present)):
            return [None if cell in _MISSING else _number(cell) for cell in cells]
    return [cell or None for cell in cells]


def _number(cell: str) -> float:
    return int(cell) if cell.lstrip("+-").isdigit() else float(cell.replace(",", "."))
