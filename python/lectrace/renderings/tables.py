"""`table`."""

from __future__ import annotations

from lectrace import _session
from lectrace._arguments import count, string, suggestion, wrong
from lectrace.renderings.specs import is_instance
from lectrace.renderings.styles import styled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from lectrace.renderings.styles import Style

_ROWS_AT_EACH_END = 5
_KINDS = "a list of dicts, a list of lists, a pandas or polars DataFrame or a 2-D array"


class _Auto:
    def __repr__(self) -> str:
        return "auto"


AUTO = _Auto()


class _Grid:
    """Rows are read on demand, so that a million-row frame costs only the rows that are shown."""

    def __init__(
        self, headers: Iterable[object], length: int, row: Callable[[int], Sequence[object]], *, bulk: bool
    ) -> None:
        self.headers = [str(header) for header in headers]
        self.length = length
        self.row = row
        self.bulk = bulk


def table(
    rows: Iterable[Any],
    headers: Iterable[Any] | None = None,
    caption: str | None = None,
    style: Style | None = None,
    head: int | None | _Auto = AUTO,
    tail: int | None | _Auto = AUTO,
) -> None:
    """Show dicts, lists, a DataFrame or a 2-D array.

    Lists show whole; frames and arrays show five rows from each end. With only `head` or only `tail`,
    just those rows show. None means no limit.
    """
    session = _session.current
    if session is None:
        return
    if headers is not None and (isinstance(headers, str) or not hasattr(headers, "__iter__")):
        raise wrong("table", "headers", "a list of column names", headers)
    if hasattr(rows, "__next__"):
        rows = list(rows)  # Outside `untraced`: a lecture's generator is stepped through as ever.
    with session.untraced():
        grid = _grid(rows, None if headers is None else list(headers))
        first, last = _ends(grid, head, tail)
        shown = [list(grid.row(index)) for index in (*range(first), *range(grid.length - last, grid.length))]
        width = max([len(grid.headers), *map(len, shown)])
        shown = [row + [None] * (width - len(row)) for row in shown]
        rendering: dict[str, object] = {
            "type": "table",
            "headers": grid.headers and grid.headers + [""] * (width - len(grid.headers)),
            "rows": [[_cell(value) for value in row] for row in shown],
            "markdown": not grid.bulk,
            "numeric": [_is_numeric([row[column] for row in shown]) for column in range(width)],
        }
    if first + last < grid.length and (head is AUTO) == (tail is AUTO):
        rendering["gap"] = {"at": first, "count": grid.length - first - last}
    if caption is not None:
        rendering["caption"] = string("table", "caption", caption)
    session.emit(styled("table", rendering, style))


def _ends(grid: _Grid, head: object, tail: object) -> tuple[int, int]:
    """How many rows show from the start and from the end."""
    if head is AUTO and tail is AUTO:
        head = tail = _ROWS_AT_EACH_END if grid.bulk else None
    first, last = (
        0 if limit is AUTO else grid.length if limit is None else count("table", name, limit)
        for name, limit in (("head", head), ("tail", tail))
    )
    return (grid.length, 0) if first + last >= grid.length else (first, last)


def _grid(rows: Any, headers: list[Any] | None) -> _Grid:
    if is_instance(rows, "pandas", "Series"):
        rows = rows.to_frame()
    if is_instance(rows, "pandas", "DataFrame"):
        return _of_frame(rows, headers)
    if is_instance(rows, "polars", "Series"):
        rows = rows.to_frame()
    if is_instance(rows, "polars", "LazyFrame"):
        raise wrong("table", "rows", _KINDS, rows, "Pass its collect().")
    if is_instance(rows, "polars", "DataFrame"):
        return _of_columns([(column.name, _polars_cells(column)) for column in rows], len(rows), headers)
    if is_instance(rows, "numpy", "ndarray") or is_instance(rows, "torch", "Tensor"):
        if len(rows.shape) != 2:
            raise ValueError(f"table(): an array must be 2-D, but this one has shape {tuple(rows.shape)}.")
        return _Grid(headers or [], rows.shape[0], lambda index: _array_row(rows, index), bulk=True)
    # Other libraries' frames and matrices iterate by column or by cell, which would show a wrong table.
    if isinstance(rows, str | bytes | dict) or hasattr(rows, "shape") or not hasattr(rows, "__iter__"):
        raise wrong("table", "rows", _KINDS, rows, "Pass its items()." if isinstance(rows, dict) else "")
    records = [_record(row) for row in rows]
    keyed = [isinstance(record, dict) for record in records]
    if not any(keyed):
        return _Grid(headers or [], len(records), records.__getitem__, bulk=False)
    if not all(keyed):
        raise TypeError(
            f"table(): row {keyed.index(not keyed[0])} differs from row 0. Use only dicts or only lists."
        )
    keys = list(dict.fromkeys(key for record in records for key in record))
    if headers is None:
        headers = keys
    _warn_of_strays(headers, keys)
    return _Grid(
        headers, len(records), lambda index: [records[index].get(key) for key in headers], bulk=False
    )


def _record(row: Any) -> Any:
    if hasattr(row, "items"):
        return dict(row.items())
    if hasattr(row, "__dataclass_fields__"):
        return {name: getattr(row, name) for name in row.__dataclass_fields__}
    if isinstance(row, str | bytes) or not hasattr(row, "__iter__"):
        raise wrong(
            "table", "each row", "a dict or a list", row, "For one column, write [[x] for x in rows]."
        )
    return list(row)


def _array_row(array: Any, index: int) -> list[object]:
    # NumPy's own scalars print a float32 as 0.1, where `tolist` would give 0.10000000149011612.
    return list(array.__array__()[index] if is_instance(array, "numpy", "ndarray") else array[index].tolist())


def _of_frame(frame: Any, headers: list[Any] | None) -> _Grid:
    columns = [(str(name), frame.iloc[:, place].array) for place, name in enumerate(frame.columns)]
    index = frame.index
    # Row labels are data after `groupby` or `describe`; mere positions are not.
    labels = [
        (str(name) if name is not None else "", index.get_level_values(level).array)
        for level, name in enumerate(index.names)
        if name is not None or index.get_level_values(level).dtype.kind not in "iu"
    ]
    return _of_columns(labels + columns, len(frame), headers)


def _of_columns(columns: list[tuple[str, Any]], length: int, headers: list[Any] | None) -> _Grid:
    if headers is not None:
        by_name = dict(columns)
        names = [str(header) for header in headers]
        _warn_of_strays(names, list(by_name))
        columns = [(name, by_name.get(name)) for name in names]
    return _Grid(
        (name for name, _ in columns),
        length,
        lambda row: [None if cells is None else cells[row] for _, cells in columns],
        bulk=True,
    )


def _polars_cells(column: Any) -> Any:
    """As polars prints them: a float32 with the digits that it holds, and a list as a list."""
    if str(column.dtype) == "Float32":
        return column.cast(str)
    return column.to_list() if column.dtype.is_nested() else column


def _warn_of_strays(headers: list[Any], known: list[Any]) -> None:
    for header in headers:
        if header not in known and _session.current:
            remedy = suggestion(str(header), [str(name) for name in known])
            _session.current.warn(f"table(): no row has {header!r}, so its column is empty.{remedy}")


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if getattr(value, "shape", None) == () and is_instance(value, "torch", "Tensor"):
        value = value.item()
    text = str(value)
    if " at 0x" in text and not isinstance(value, str):
        from lectrace.values.addresses import without_addresses

        return without_addresses(text)
    return text


def _is_numeric(column: list[object]) -> bool:
    cells = [text for value in column if (text := _cell(value)) not in ("", "<NA>")]
    try:
        for text in cells:
            float(text.replace(",", "").removesuffix("%"))
    except ValueError:
        return False
    return bool(cells)
