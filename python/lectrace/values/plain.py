"""A value as plain JSON data, for `run --steps`. `__tests__/support/plain.ts` is its twin."""

from __future__ import annotations

from math import prod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.values.store import Value

_DEPTH = 12
_PARSABLE_DIGITS = 4_000  # Python's own JSON reader refuses much longer integers.
# Shared objects are written out each time they are met, which can take exponential room.
_MOST_PARTS = 100_000


def plain(value: Value) -> Any:
    return _Writer().write(value, ())


class _Writer:
    def __init__(self) -> None:
        self._parts = 0

    def write(self, value: Value, above: tuple[int | None, ...]) -> Any:
        self._parts += 1
        if value.identity is not None and value.identity in above:
            return "[cycle]"
        if len(above) > _DEPTH:
            return "[depth limit]"
        if value.kind == "unseen" or self._parts > _MOST_PARTS:
            return "[size limit]"
        if value.text is not None:
            return _scalar(value, value.text)
        details = value.details
        items = [self.write(item, (*above, value.identity)) for item in value.items]
        if value.kind == "array":
            return {"shape": details["shape"], "dtype": details["dtype"], "values": _nest(items, details)}
        if value.kind == "table":
            labels = {name: details[name] for name in ("shape", "columns", "index")}
            return {**labels, "rows": _nest(items, details)}
        names = list(value.fields) if value.kind == "object" else _distinct_keys(value.keys)
        if "length" in details:
            items.insert(details["gap"], _more(details["length"] - len(items)))
            names.insert(details["gap"], "…")
        return dict(zip(names, items, strict=True)) if value.kind in ("dict", "object") else items


def _scalar(value: Value, text: str) -> Any:
    if "length" in value.details and value.kind != "object":
        return text + _more(value.details["length"] - value.details["gap"])
    match value.kind:
        case "none":
            return None
        case "bool":
            return text == "True"
        case "int":
            return int(text) if len(text) <= _PARSABLE_DIGITS else text
        case "float":
            return _float(text)
        case "complex":
            return {part: _float(value.details[part]) for part in ("real", "imag")}
    return text


def _float(text: str) -> float | str:
    return text if text in ("nan", "inf", "-inf") else float(text)


def _more(missing: int) -> str:
    return f"[… {missing} more]"


def _nest(cells: list[Any], details: dict[str, Any], axis: int = 0) -> Any:
    shape = details["shape"]
    shown = details.get("shown", shape)
    if axis == len(shape):
        return cells[0] if cells else None
    size = prod(shown[axis + 1 :])
    rows = [
        _nest(cells[index * size : (index + 1) * size], details, axis + 1) for index in range(shown[axis])
    ]
    if shown[axis] < shape[axis]:
        rows.insert((shown[axis] + 1) // 2, _more(shape[axis] - shown[axis]))
    return rows


def _distinct_keys(keys: list[Value]) -> list[str]:
    """`1` and `"1"` are two keys, so the string gets its quotes. Keys that look the same are numbered."""
    names = list(map(_key, keys))
    if len(set(names)) == len(names):
        return names
    quoted = [
        _as_repr(key, 0) if names.count(name) > 1 else name for key, name in zip(keys, names, strict=True)
    ]
    counts = [quoted[: index + 1].count(name) for index, name in enumerate(quoted)]
    return [name if count == 1 else f"{name} ({count})" for name, count in zip(quoted, counts, strict=True)]


def _key(key: Value) -> str:
    return key.text or "" if key.kind == "str" else _as_repr(key, 0)


def _as_repr(value: Value, depth: int) -> str:
    if value.text is not None:
        return repr(value.text) if value.kind == "str" else value.text
    if depth > 3:
        return "…"
    items = [_as_repr(item, depth + 1) for item in value.items]
    if value.kind in ("dict", "object"):
        names = value.fields or [_key(key) for key in value.keys]
        return f"{value.type}({', '.join(f'{name}={item}' for name, item in zip(names, items, strict=True))})"
    inside = ", ".join(items)
    if value.kind == "set":
        return f"{value.type}({{{inside}}})" if items else f"{value.type}()"
    if value.type == "tuple":
        return f"({inside},)" if len(items) == 1 else f"({inside})"
    return f"[{inside}]"
