"""Whether two values are equal: `==`, extended to where it gives no plain answer."""

from __future__ import annotations

import sys

from lectrace._limits import Limits
from lectrace.values.introspection import call_muted, class_attribute, is_library, is_loaded_subclass
from lectrace.values.readers.instances import object_reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SCALARS = {int, float, str, bool, type(None)}
_WHOLE = Limits(max_items=sys.maxsize)


def equal(first: object, second: object) -> bool:
    """Arrays go by shape and cells, NaN equals NaN, and objects without `__eq__` go by their attributes."""
    pending = [(first, second)]
    met: dict[tuple[int, int], object] = {}  # It holds the pairs, so that their ids stay theirs.
    while pending:
        a, b = pair = pending.pop()
        if a is b or (id(a), id(b)) in met:
            continue
        inside = call_muted(lambda both: _compare(*both), pair)
        if inside is False:
            return False
        if inside is not True:
            met[id(a), id(b)] = pair
            pending += inside
    return True


def _compare(a: Any, b: Any) -> bool | list[tuple[Any, Any]]:
    """The answer, or the pairs on which it rests."""
    if _is_frame(a) and _is_frame(b):
        return [(_labels(a), _labels(b)), (a.to_numpy().tolist(), b.to_numpy().tolist())]
    if _is_array(a) or _is_array(b):
        return _compare_cells(a, b) if _is_array(a) else _compare_cells(b, a)
    try:
        if not _is_nested(a) and (a == b or (a != a and b != b)):
            return True
    except Exception:
        pass  # They hold arrays, or themselves.
    if any(isinstance(a, kind) and isinstance(b, kind) for kind in (list, tuple)):
        return len(a) == len(b) and list(zip(a, b, strict=True))
    if isinstance(a, dict) and isinstance(b, dict):
        reordered = type(a).__eq__ is not dict.__eq__ is not type(b).__eq__ and list(a) != list(b)
        return not reordered and a.keys() == b.keys() and [(a[key], b[key]) for key in a]
    cls = type(a)
    plain = class_attribute(cls, "__eq__") is object.__eq__ or hasattr(cls, "__dataclass_fields__")
    return cls is type(b) and plain and not is_library(cls) and [(_attributes(a), _attributes(b))]


def _is_nested(value: Any) -> bool:
    """Such a container is compared item by item, since `==` would let arrays within it broadcast."""
    if type(value) not in (list, tuple, dict):
        return False
    return not _SCALARS.issuperset(map(type, value.values() if type(value) is dict else value))


def _compare_cells(array: Any, other: Any) -> bool | list[tuple[Any, Any]]:
    if _is_frame(array):
        array = array.to_numpy()
    is_tensor = is_loaded_subclass(type(array), "torch", "Tensor")
    try:
        # Expected numbers are taken at the array's own precision: 0.1 matches a float32's 0.1.
        if is_tensor:
            dtype = array.dtype if array.is_floating_point() and not _is_array(other) else None
            other = sys.modules["torch"].as_tensor(other, dtype=dtype, device=array.device)
        elif is_loaded_subclass(type(other), "torch", "Tensor"):
            return _compare_cells(other, array)
        elif array.dtype.kind == "O":
            return [(array.tolist(), other.tolist() if _is_array(other) else other)]
        else:
            other = sys.modules["numpy"].asarray(other) if _is_array(other) else _like(array, other)
        same = tuple(array.shape) == tuple(other.shape)
        return same and bool(((array == other) | ((array != array) & (other != other))).all())
    except (TypeError, ValueError, RuntimeError):
        return False  # The other is ragged, or holds no numbers.


def _like(array: Any, other: object) -> Any:
    cells = sys.modules["numpy"].asarray(other)
    return cells.astype(array.dtype) if array.dtype.kind == cells.dtype.kind == "f" else cells


def _is_frame(value: object) -> bool:
    return is_loaded_subclass(type(value), "pandas", "DataFrame", "Series")


def _is_array(value: object) -> bool:
    cls = type(value)
    return (
        is_loaded_subclass(cls, "numpy", "ndarray")
        or is_loaded_subclass(cls, "torch", "Tensor")
        or _is_frame(value)
    )


def _labels(frame: Any) -> list[list[object]]:
    return [axis.tolist() for axis in frame.axes]


def _attributes(obj: object) -> dict[str, object]:
    reading = object_reader(type(obj), lambda cls: False)(obj, _WHOLE)
    return dict(zip(reading.form[2] or (), reading.content, strict=True))
