"""pandas frames and series."""

from __future__ import annotations

from lectrace.values.reading import Reading, ends, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

_ROWS = 10
_COLUMNS = 20


def read_frame(obj: Any, limits: Limits) -> Reading:
    shape = list(obj.shape)
    shown = [min(size, most) for size, most in zip(shape, (_ROWS, _COLUMNS), strict=False)]
    part = obj
    for axis, size in enumerate(shape):
        if shown[axis] < size:
            part = part.take(ends(size, shown[axis]), axis=axis)
    columns = part.columns if len(shape) == 2 else ["" if part.name is None else part.name]
    details: dict[str, Any] = {
        "shape": shape,
        "columns": list(map(str, columns)),
        "index": list(map(str, part.index)),
    }
    if shown != shape:
        details["shown"] = shown
    if len(shape) == 1:
        details["dtype"] = str(obj.dtype)
    cells = part.to_numpy(dtype=object).ravel().tolist()
    reading = polled(Reading(("table", type(obj).__name__, None, None), cells, details))
    reading.fragile = True
    return reading
