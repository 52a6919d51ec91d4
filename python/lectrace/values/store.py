"""Reads stored values back. `src/trace/values/store.ts` is its twin in the viewer."""

from __future__ import annotations

from _bisect import bisect_right

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any


class Value:
    """Children are read on demand and may lead back to their parent: watch `identity` when walking."""

    __slots__ = ("_child", "_content", "details", "fields", "has_cells", "identity", "kind", "text", "type")

    def __init__(
        self,
        form: dict[str, Any],
        content: str | list[Any],
        details: dict[str, Any] | None = None,
        identity: int | None = None,
        child: Callable[[Any], Value] | None = None,
    ) -> None:
        self.kind: str = form["kind"]
        self.type: str = form["type"]
        self.fields: Sequence[str] = form.get("fields", ())
        self.details = details or {}
        self.has_cells = "cells" in form
        self.identity = identity
        self.text: str | None = content if isinstance(content, str) else self.details.get("text")
        self._content = [] if isinstance(content, str) else content
        self._child = child

    @property
    def items(self) -> list[Value]:
        """Elements, a dict's values, an object's attributes, or shown cells row by row."""
        return self._read(self._content[1::2] if self.kind == "dict" else self._content)

    @property
    def keys(self) -> list[Value]:
        return self._read(self._content[::2] if self.kind == "dict" else [])

    @property
    def item_refs(self) -> list[int]:
        """Those of `items`, unless they are cells."""
        return self._content[1::2] if self.kind == "dict" else self._content

    def child(self, ref: int) -> Value:
        return self._read([ref])[0]

    def _read(self, items: list[Any]) -> list[Value]:
        return list(map(self._child, items)) if self._child else []


class Store:
    def __init__(self, stored: dict[str, Any]) -> None:
        """Changes `stored`, so that it holds its long texts whole."""
        _restore_texts(stored)
        self._forms = stored["forms"]
        self._values = stored["values"]
        self._histories: dict[int, tuple[int, list[int], list[Any]]] = {}
        for step, ref, version in stored["changes"]:
            _, steps, versions = self._histories.setdefault(ref, (len(self._histories) + 1, [], []))
            steps.append(step)
            versions.append(version)

    def at(self, ref: int, step: int) -> Value:
        state, identity = self._values[ref], None
        if not isinstance(state, list):
            return _literal(state)
        if not state:
            identity, state = self._histories[ref][0], self._state(ref, step)
        form = self._forms[state[0]]
        if form["kind"] == "cell":
            return self.at(state[1][0], step)
        cell = {"kind": form.get("cells"), "type": form.get("cells")}
        details = state[2] if len(state) > 2 else None
        if details and "parts" in details:
            details = {**details, "text": self._text(details["parts"], step)}
        if "cells" in form:
            return Value(form, state[1], details, identity, lambda item: Value(cell, str(item)))
        return Value(form, state[1], details, identity, lambda item: self.at(item, step))

    def resolve(self, ref: int, step: int) -> int:
        """What a variable stands for: the content of its cell if it has one, or else `ref` itself."""
        history = self._histories.get(ref)
        is_cell = history and self._forms[history[2][0][0]]["kind"] == "cell"
        return self._state(ref, step)[1][0] if is_cell else ref

    def _state(self, ref: int, step: int) -> list[Any]:
        _, steps, versions = self._histories[ref]
        return _state_at(versions, bisect_right(steps, step) - 1)

    def _text(self, parts: list[Any], step: int) -> str:
        pieces, waiting = [], parts[::-1]
        while waiting:
            part = waiting.pop()
            if isinstance(part, str):
                pieces.append(part)
            else:
                details = self._state(part, step)[2]
                waiting += details["parts"][::-1] if "parts" in details else [details["text"]]
        return "".join(pieces)


def text_slots(stored: dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    """Each list or dict, with an index or key, that may hold a value's text."""
    for index in range(len(stored["values"])):
        yield stored["values"], index
    for version in (*stored["values"], *(change[2] for change in stored["changes"])):
        if isinstance(version, list) and version:
            yield version, 1
        details = version.get("details") if isinstance(version, dict) else None
        details = version[2] if isinstance(version, list) and len(version) > 2 else details
        if details and "text" in details:
            yield details, "text"


def _restore_texts(stored: dict[str, Any]) -> None:
    texts: list[str] = []
    for number, head, middle, tail in stored.pop("texts", ()):
        old = texts[number] if number >= 0 else ""
        texts.append(old[:head] + middle + old[len(old) - tail :])
    for holder, key in text_slots(stored) if texts else ():
        if isinstance(holder[key], dict):
            holder[key] = texts[holder[key]["text"]]


def _literal(entry: object) -> Value:
    name = type(entry).__name__
    return Value({"kind": "none" if entry is None else name, "type": name}, str(entry))


def _state_at(versions: list[Any], last: int) -> list[Any]:
    first = last
    while isinstance(versions[first], dict):
        first -= 1
    if first == last:
        return list(versions[first])
    items = list(versions[first][1])
    for patch in versions[first + 1 : last + 1]:
        for start, removed, *inserted in patch["edit"]:
            items[start : start + removed] = inserted
    return [versions[first][0], items, versions[last].get("details")]
