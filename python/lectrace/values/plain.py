"""A value as plain JSON data, for `run --steps`. `__tests__/support/plain.ts` is its twin."""

from __future__ import annotations

import json
from json.encoder import encode_basestring
from math import prod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._format import Details
    from lectrace.values.store import Value

_DEPTH = 12
_VARIES = 1_000
_PARSABLE_DIGITS = 4_000  # Python's own JSON reader refuses much longer integers.
# Shared objects are written out each time they are met, which can take exponential room.
_MOST_PARTS = 100_000


def plain(value: Value) -> Any:
    return json.loads(JsonWriter().write(-1, lambda ref: value))


def to_json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)


class JsonWriter:
    """Writes values as JSON text, and keeps each one's text until it is told that the value has changed."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[str, int, int]] = {}
        """By reference: the text, how deep it nests, and how many values it holds."""
        self._users: dict[int, set[int]] = {}
        self._parts = 0

    def write(self, ref: int, read: Callable[[int], Value]) -> str:
        self._parts = 0
        return self._write(ref, read, ())[0]

    def forget(self, ref: int) -> None:
        stale = [ref]
        for ref in stale:
            self._known.pop(ref, None)
            stale += self._users.pop(ref, ())

    def _write(
        self, ref: int, read: Callable[[int], Value], above: tuple[int | None, ...]
    ) -> tuple[str, int]:
        """Also how deep it nests, or `_VARIES` if its text depends on where it stands."""
        if ref in self._known:
            text, depth, parts = self._known[ref]
            if len(above) + depth <= _DEPTH and self._parts + parts <= _MOST_PARTS:
                self._parts += parts
                return text, depth
        value, before = read(ref), self._parts
        self._parts += 1
        if value.identity is not None and value.identity in above:
            return '"[cycle]"', _VARIES
        if len(above) > _DEPTH:
            return '"[depth limit]"', _VARIES
        if self._parts > _MOST_PARTS:
            return '"[size limit]"', _VARIES
        if value.kind == "unseen":
            text, depth = '"[size limit]"', 0
        elif value.text is not None:
            # A text that is made of its children's changes without a change of its own.
            text, depth = to_json(_scalar(value, value.text)), _VARIES * ("parts" in value.details)
        else:
            text, depth = self._write_items(ref, value, (*above, value.identity))
        if depth < _VARIES:
            self._known[ref] = (text, depth, self._parts - before)
        return text, depth

    def _write_items(self, ref: int, value: Value, above: tuple[int | None, ...]) -> tuple[str, int]:
        details, depth = value.details, 0
        if value.has_cells:
            items = [to_json(_scalar(cell, cell.text or "")) for cell in value.items]
            self._parts += len(items)
        else:
            written = [self._write(item, value.child, above) for item in value.item_refs]
            items, depth = [text for text, _ in written], max((depth for _, depth in written), default=0)
            for item in value.item_refs:
                self._users.setdefault(item, set()).add(ref)
        if value.kind in ("array", "table"):
            labels = ("shape", "dtype") if value.kind == "array" else ("shape", "columns", "index")
            fields = {name: to_json(details.get(name)) for name in labels}
            return json_object(
                fields | {"values" if value.kind == "array" else "rows": _nest(items, details)}
            ), depth + 1
        keys = value.keys
        names = list(value.fields) if value.kind == "object" else _distinct_keys(keys)
        if any(key.identity is not None or key.text is None for key in keys):
            depth = _VARIES  # A key's own changes are not followed.
        if "length" in details:
            items.insert(details["gap"], to_json(_more(details["length"] - len(items))))
            names.insert(details["gap"], "…")
        is_keyed = value.kind in ("dict", "object")
        return json_object(dict(zip(names, items, strict=True))) if is_keyed else _json_list(items), depth + 1


def json_object(fields: dict[str, str]) -> str:
    """From values that are JSON text already."""
    return "{" + ", ".join([f"{encode_basestring(name)}: {text}" for name, text in fields.items()]) + "}"


def _json_list(items: list[str]) -> str:
    return f"[{', '.join(items)}]"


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
            return {"real": _float(value.details["real"]), "imag": _float(value.details["imag"])}
    return text


def _float(text: str) -> float | str:
    return text if text in ("nan", "inf", "-inf") else float(text)


def _more(missing: int) -> str:
    return f"[… {missing} more]"


def _nest(cells: list[str], details: Details, axis: int = 0) -> str:
    shape = details["shape"]
    shown = details.get("shown", shape)
    if axis == len(shape):
        return cells[0] if cells else "null"
    size = prod(shown[axis + 1 :])
    rows = [
        _nest(cells[index * size : (index + 1) * size], details, axis + 1) for index in range(shown[axis])
    ]
    if shown[axis] < shape[axis]:
        rows.insert((shown[axis] + 1) // 2, to_json(_more(shape[axis] - shown[axis])))
    return _json_list(rows)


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
