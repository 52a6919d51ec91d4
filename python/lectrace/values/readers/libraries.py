"""Library objects whose attributes and `repr` would say too little."""

from __future__ import annotations

from itertools import islice

from lectrace.values.readers.instances import of_fields
from lectrace.values.reading import Reading, fragile, polled, scalar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits


def read_row(row: Any, limits: Limits) -> Reading:
    """From `sqlite3`. A join can give two columns one name."""
    fields: dict[str, Any] = {}
    for index, name in enumerate(row.keys()):
        fields[f"{name} ({index + 1})" if name in fields else name] = row[index]
    return of_fields(row, fields, limits)


def read_simple_queue(queue: Any, limits: Limits) -> Reading:
    """Its items can be had only by taking them out."""
    size = queue.qsize()
    state = f"{size:,} item{'s' * (size != 1)}, not visible" if size else "empty"
    return polled(fragile(scalar("text", queue, f"<{type(queue).__name__}: {state}>")))


def read_sparse(matrix: Any, limits: Limits) -> Reading:
    """From SciPy. A small one shows its cells."""
    from lectrace.values.readers.arrays import read_ndarray

    stored = f"sparse, {matrix.nnz:,} stored"
    if matrix.shape[0] * matrix.shape[-1] > limits.max_cells:
        size = " × ".join(f"{length:,}" for length in matrix.shape)
        text = f"<{type(matrix).__name__} {size}, {matrix.dtype}, {stored}>"
        return polled(fragile(scalar("text", matrix, text)))
    reading = read_ndarray(matrix.toarray(), limits)
    reading.form = ("array", type(matrix).__name__, *reading.form[2:])
    reading.details = {**(reading.details or {}), "notes": [stored]}
    return polled(reading)


def read_graph(graph: Any, limits: Limits) -> Reading:
    """From NetworkX, as each node's neighbours. They come with their edges' data if any edge has some."""
    adjacent = vars(graph)["_adj"]
    shown = list(islice(adjacent.items(), limits.max_items))
    has_data = any(data for _, edges in shown for data in islice(edges.values(), limits.max_items))
    items: list[Any] = []
    for node, edges in shown:
        weighted = {
            other: data.get("weight", data) if len(data) == 1 else data for other, data in edges.items()
        }
        items += (node, weighted if has_data else list(edges))
    cut = {"length": len(adjacent), "gap": len(shown)} if len(adjacent) > len(shown) else None
    return polled(fragile(Reading(("dict", type(graph).__name__, None, None), items, cut)))
