"""Makes the data in a chart's or a graph's specification fit for JSON."""

from __future__ import annotations

import sys

from lectrace._arguments import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_DEPTH = 100


def is_instance(value: object, module: str, name: str) -> bool:
    """Tests against a library's class without importing the library."""
    cls = getattr(sys.modules.get(module), name, None)
    return isinstance(cls, type) and isinstance(value, cls)


def to_json(call: str, value: Any, path: tuple[object, ...] = ()) -> Any:
    """A copy of `value`. NaN, infinities and missing values become null, which charts leave out."""
    kind = type(value)
    if value is None or kind in (str, int, bool):
        return value
    if kind is float:
        return value if value - value == 0 else None
    if len(path) > _MAX_DEPTH:
        raise ValueError(f"{call}(): {_place(path[:3])} contains itself or is nested too deeply.")
    if kind is dict:
        return {_key(call, key, path): to_json(call, item, (*path, key)) for key, item in value.items()}
    if kind is list:
        return [to_json(call, item, (*path, index)) for index, item in enumerate(value)]
    return to_json(call, _simpler(call, value, path), path)


def _simpler(call: str, value: Any, path: tuple[object, ...]) -> object:
    if is_instance(value, "enum", "Enum"):
        return value.value
    if isinstance(value, str):
        return str.__str__(value)
    if is_instance(value, "pandas", "DataFrame"):
        rows = value.to_dict("records")
        return {"values": rows} if path[-1:] == ("data",) else rows
    if is_instance(value, "numpy", "floating"):
        return float(value)
    if type(value).__module__ == "numpy" and getattr(getattr(value, "dtype", None), "kind", None) == "M":
        return value.astype("datetime64[us]").tolist()  # At finer units `tolist` gives integers.
    if is_instance(value, "pandas", "Period"):
        return str(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if hasattr(value, "total_seconds"):
        return value.total_seconds()
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if hasattr(value, "items"):
        return dict(value.items())
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if hasattr(value, "__len__") and hasattr(value, "__iter__") and not isinstance(value, bytes):
        return list(value)
    try:
        return value.__index__() if hasattr(value, "__index__") else value.__float__()
    except (AttributeError, TypeError):
        raise TypeError(
            f"{call}(): {_place(path)} is {describe(value)}, which cannot be drawn. "
            "Use numbers, strings, dates, lists, dicts, arrays or data frames."
        ) from None


def _key(call: str, key: object, path: tuple[object, ...]) -> str:
    if type(key) is str:
        return key
    plain = to_json(call, key, path)
    return str(plain).lower() if isinstance(plain, bool) else str(plain)


def _place(path: tuple[object, ...]) -> str:
    return "spec" + "".join(f"[{part!r}]" for part in path)
