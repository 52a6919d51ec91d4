"""NumPy arrays, and what tensors share with them. A large one keeps its corners and a summary."""

from __future__ import annotations

import sys
from math import prod

from lectrace.values.readers import images
from lectrace.values.readers.large_arrays import ALWAYS_CHECKED, may_compare, may_read, statistics
from lectrace.values.reading import SAFE_INTEGER, Reading, ends, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

_CORNER_CELLS = 400
_CELL_KINDS = {"b": "bool", "i": "int", "u": "int", "f": "float"}


def shown_along_axes(shape: list[int], limits: Limits) -> list[int]:
    if prod(max(size, 1) for size in shape) <= limits.max_cells:
        return shape
    long_axes = sum(size > 1 for size in shape)
    shown = [min(size, 10 if long_axes > 1 else 40) for size in shape]
    while prod(shown) > min(limits.max_cells, _CORNER_CELLS) and max(shown) > 1:
        # Leading axes give way first, so that each grid stays readable.
        leading = [axis for axis, size in enumerate(shown[:-2]) if size > 2]
        axis = max(leading or range(len(shown)), key=shown.__getitem__)
        shown[axis] -= 1
    return shown


def of_cells(obj: object, kind: str | None, cells: list[Any], details: dict[str, Any]) -> Reading:
    """`kind` is None for cells that are not plain numbers."""
    if kind == "float" and (0.0 in cells or sum(cells) * 0 != 0):
        cells = [cell if cell * 0 == 0 and (cell or repr(cell) == "0.0") else repr(cell) for cell in cells]
    elif kind == "int" and cells and max(max(cells), -min(cells)) > SAFE_INTEGER:
        cells = [cell if abs(cell) <= SAFE_INTEGER else str(cell) for cell in cells]
    if details["shown"] == details["shape"]:
        del details["shown"]
    reading = Reading(("array", type(obj).__name__, None, kind), cells, details)
    reading.fragile = "shown" in details
    return reading


def read_ndarray(obj: Any, limits: Limits) -> Reading:
    numpy = sys.modules["numpy"]
    masked = type(obj).__module__.startswith("numpy.ma")
    layout = (obj.shape, obj.dtype)
    shape = list(obj.shape)
    shown = shown_along_axes(shape, limits)
    corners = ... if shown == shape else numpy.ix_(*map(ends, shape, shown))
    # No view of it is kept, since one would stop the lecture from resizing the array.
    whole = obj if masked else numpy.asarray(obj)
    kind = None if masked or obj.itemsize > 8 else _CELL_KINDS.get(obj.dtype.kind)
    part = whole[corners].ravel()
    cells = list(part) if obj.dtype.kind in "mMf" and not kind and not masked else part.tolist()
    details: dict[str, Any] = {"shape": shape, "shown": shown, "dtype": str(obj.dtype)}
    summarised = bool(kind) and shown != shape and may_read(obj.size, obj.nbytes)
    image = images.sampler(shape) if kind and shown != shape else None
    with numpy.errstate(all="ignore"):
        if summarised:
            details["stats"] = statistics(whole.ravel(), lambda block: block.astype("float64"), numpy.std)
        if image:
            details["thumbnail"] = images.thumbnail(
                image[0](whole).astype("float64"),
                image[1],
                str(obj.dtype),
                lambda x: x.astype("uint8").tobytes(),
            )
    reading = of_cells(obj, kind, cells, details)
    reading.fragile |= obj.base is not None  # It keeps another object's memory from being resized.
    if masked or obj.dtype.kind == "T":
        return polled(reading)

    def watched() -> Any:
        array = numpy.asarray(obj)
        if summarised:
            return array.ravel("K").data  # No copy, unless its cells lie scattered.
        if obj.size <= ALWAYS_CHECKED:
            return array.tobytes()
        return array[corners].tobytes() + (image[0](array).tobytes() if image else b"")

    # A bytearray compares with any buffer as fast as memory can be read.
    seen = bytearray(watched())

    def unchanged() -> bool:
        affordable = not summarised or may_compare(obj.size, obj.nbytes)
        return (obj.shape, obj.dtype) == layout and affordable and seen == watched()

    return polled(reading, unchanged)
