"""Reads stored values back. `src/trace/values/store.ts` is its twin in the viewer."""

from __future__ import annotations

from _bisect import bisect_right

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    from lectrace._format import Details, Form, Patch, State, StoredValues


class Value:
    """Children are read on demand and may lead back to their parent: watch `identity` when walking."""

    __slots__ = ("_child", "_content", "details", "fields", "has_cells", "identity", "kind", "text", "type")

    def __init__(
        self,
        form: Form,
        content: str | list[Any],
        details: Details | None = None,
        identity: int | None = None,
        child: Callable[[Any], Value] | None = None,
    ) -> None:
        self.kind: str = form["kind"]
        self.type: str = form["type"]
        self.fields: Sequence[str] = form.get("fields", ())
        self.details: Details = details or {}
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
    def __init__(self, stored: StoredValues) -> None:
        """Changes `stored`, so that it holds its long texts whole."""
        restore_texts(stored)
        self._forms = stored["forms"]
        self._values = stored["values"]
        self._identities: dict[int, int] = {}
        self._histories: dict[int, tuple[list[int], list[Any]]] = {}
        for step, ref, version in stored["changes"]:
            self._identities.setdefault(ref, len(self._identities) + 1)
            steps, versions = self._histories.setdefault(ref, ([], []))
            steps.append(step)
            versions.append(version)

    def at(self, ref: int, step: int) -> Value:
        entry: Any = self._values[ref]
        if not isinstance(entry, list | tuple):
            return _literal(entry)
        number, content, details = unpacked(entry) if entry else self._state(ref, step)
        form, identity = self._forms[number], self._identities.get(ref)
        if form["kind"] == "cell":
            return self.at(content[0], step)
        if "parts" in details:
            details = details | {"text": self._text(details["parts"], step)}
        if "cells" in form:
            cell: Form = {"kind": form["cells"], "type": form["cells"]}
            return Value(form, content, details, identity, lambda item: Value(cell, str(item)))
        return Value(form, content, details, identity, lambda item: self.at(item, step))

    def resolve(self, ref: int, step: int) -> int:
        """What a variable stands for: the content of its cell if it has one, or else `ref` itself."""
        if ref not in self._histories:
            return ref
        _, versions = self._histories[ref]
        first_form, _, _ = unpacked(versions[0])
        if self._forms[first_form]["kind"] != "cell":
            return ref
        _, (content,), _ = self._state(ref, step)
        return int(content)

    def _state(self, ref: int, step: int) -> tuple[int, Any, Details]:
        steps, versions = self._histories[ref]
        first = last = bisect_right(steps, step) - 1
        while isinstance(versions[first], dict):
            first -= 1
        return patched(unpacked(versions[first]), versions[first + 1 : last + 1])

    def _text(self, parts: list[Any], step: int) -> str:
        pieces, waiting = [], parts[::-1]
        while waiting:
            part = waiting.pop()
            if isinstance(part, str):
                pieces.append(part)
            else:
                _, _, details = self._state(part, step)
                waiting += details["parts"][::-1] if "parts" in details else [details["text"]]
        return "".join(pieces)


def unpacked(state: State | Sequence[Any]) -> tuple[int, Any, Details]:
    """A state's form, text or items, and details, which a trace leaves out when they are empty."""
    form, content, *details = state
    return form, content, details[0] if details else {}


def patched(state: tuple[int, Any, Details], patches: list[Patch]) -> tuple[int, Any, Details]:
    if not patches:
        return state
    form, items, _ = state
    items = list(items)
    for patch in patches:
        for start, removed, *inserted in patch["edit"]:
            items[start : start + removed] = inserted
    return form, items, patches[-1].get("details", {})


def text_slots(stored: StoredValues) -> Iterator[tuple[Any, Any]]:
    """Each list or dict, with an index or key, that may hold a value's text."""
    for index in range(len(stored["values"])):
        yield stored["values"], index
    versions: list[Any] = [*stored["values"], *(version for _, _, version in stored["changes"])]
    for version in versions:
        details = version.get("details", {}) if isinstance(version, dict) else {}
        if isinstance(version, list) and version:
            yield version, 1
            _, _, details = unpacked(version)
        if "text" in details:
            yield details, "text"


def restore_texts(stored: StoredValues) -> None:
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
