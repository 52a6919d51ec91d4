"""Stores long texts that repeat each other in little room. `values/store.py` and `src/trace` read them back.

A string that grows is kept as an edit of an earlier one. A `repr` that contains those of the object's
children is kept as `parts` around them, so that a change deep down leaves the objects above it as they are.
"""

from __future__ import annotations

from lectrace.values.store import patched, text_slots, unpacked
from lectrace.values.tables import LONG_TEXT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._format import Change, Details, Patch, State, StoredValues, TextEdit

_RECENT = 8
_SHORTEST_PART = 12
_MOST_CHILDREN = 64


def list_texts_once(stored: StoredValues) -> None:
    """Moves the long texts to `texts`. The start of a growing string can stand in thousands of values."""
    numbers: dict[str, int] = {}
    for holder, key in text_slots(stored):
        if isinstance(holder[key], str) and len(holder[key]) >= LONG_TEXT:
            holder[key] = {"text": numbers.setdefault(holder[key], len(numbers))}
    stored["texts"] = [(-1, 0, text, 0) for text in numbers]


def share_texts(trace: StoredValues) -> None:
    trace["changes"] = _Nesting(trace).changes()
    edits: list[TextEdit] = []
    recent: list[tuple[int, str]] = []
    numbers: dict[str, int] = {}
    for holder, key in text_slots(trace):
        text = holder[key]
        # JavaScript counts a character beyond U+FFFF as two.
        if (
            not isinstance(text, str)
            or len(text) < LONG_TEXT
            or (not text.isascii() and max(text) > "\uffff")
        ):
            continue
        if text not in numbers:
            numbers[text] = len(edits)
            edits.append(
                min((_edit(number, old, text) for number, old in recent), key=_size, default=(-1, 0, text, 0))
            )
            recent = [(len(edits) - 1, text), *recent[: _RECENT - 1]]
        holder[key] = {"text": numbers[text]}
    trace["texts"] = edits


def _edit(number: int, old: str, new: str) -> TextEdit:
    head = _common_start(old, new)
    tail = _common_start(old[head:][::-1], new[head:][::-1])
    return number, head, new[head : len(new) - tail], tail


def _common_start(a: str, b: str) -> int:
    low, high = 0, min(len(a), len(b))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if a[low:middle] == b[low:middle] else (low, middle - 1)
    return low


def _size(edit: TextEdit) -> int:
    _, _, middle, _ = edit
    return len(middle)


def _without_text(state: tuple[int, Any, Details]) -> tuple[int, Any, Details]:
    form, items, details = state
    return form, items, details | {"text": ""}


class _Nesting:
    """Replays the changes, and rewrites those of objects that have a text."""

    def __init__(self, trace: StoredValues) -> None:
        self._trace = trace
        self._states: dict[int, tuple[int, Any, Details]] = {}
        """Each object's form, items and true details."""
        self._parts: dict[int, list[Any]] = {}
        """What a reader has for each object whose text is stored as parts."""
        self._users: dict[int, set[int]] = {}

    def changes(self) -> list[Change]:
        by_step: dict[int, list[tuple[int, State | Patch]]] = {}
        for step, ref, version in self._trace["changes"]:
            by_step.setdefault(step, []).append((ref, version))
        return [(step, *change) for step, changes in by_step.items() for change in self._rewrite(changes)]

    def _rewrite(self, changes: list[tuple[int, State | Patch]]) -> list[tuple[int, Any]]:
        before = {ref: self._states.get(ref) for ref, _ in changes}
        for ref, version in changes:
            self._states[ref] = (
                patched(self._states[ref], [version]) if isinstance(version, dict) else unpacked(version)
            )
        affected = {ref: None for ref in before if self._text(ref) or ref in self._parts}
        affected.update(dict.fromkeys(sorted({user for ref in before for user in self._users.get(ref, ())})))
        result: list[tuple[int, Any]] = [(ref, version) for ref, version in changes if ref not in affected]
        for ref in affected:
            form, items, details = self._states[ref]
            old = before.get(ref, self._states[ref])
            same = old is not None and _without_text(old) == _without_text(self._states[ref])
            fits = ref in self._parts and self._expand(self._parts[ref], ref) == self._text(ref)
            if same and fits:
                continue
            stored = self._stored(ref, details)
            own = [version for changed, version in changes if changed == ref]
            if len(own) == 1 and isinstance(own[0], dict):
                result.append((ref, {"edit": own[0]["edit"]} | ({"details": stored} if stored else {})))
            else:
                result.append((ref, [form, items, stored] if stored else [form, items]))
        return result

    def _stored(self, ref: int, details: Details) -> Details:
        parts: list[Any] = [self._text(ref)]
        for child in self._children(ref):
            text = self._text(child)
            # Only a shorter text, so that no object's parts lead back to it.
            if _SHORTEST_PART <= len(text) < len(self._text(ref)):
                at = next((i for i, part in enumerate(parts) if isinstance(part, str) and text in part), None)
                if at is not None:
                    start, _, end = parts[at].partition(text)
                    parts[at : at + 1] = [start, child, end]
                    self._users.setdefault(child, set()).add(ref)
        if len(parts) == 1:
            self._parts.pop(ref, None)
            return details
        self._parts[ref] = [part for part in parts if part != ""]
        stored: Details = details | {"parts": self._parts[ref]}
        del stored["text"]
        return stored

    def _expand(self, parts: list[Any], ref: int) -> str | None:
        """None if a child is no longer one, or its text no longer a shorter one."""
        children, most = self._children(ref), len(self._text(ref))
        if all(
            isinstance(part, str) or (part in children and 0 < len(self._text(part)) < most) for part in parts
        ):
            return "".join(part if isinstance(part, str) else self._text(part) for part in parts)
        return None

    def _text(self, ref: int) -> str:
        _, _, details = self._states[ref]
        return details.get("text", "")

    def _children(self, ref: int) -> list[int]:
        """Its attributes, and the items of those that are lists or dicts."""
        children = self._items(ref)
        children += [item for child in children if not self._text(child) for item in self._items(child)]
        return children[:_MOST_CHILDREN]

    def _items(self, ref: int) -> list[int]:
        form, items, _ = self._states[ref]
        has_refs = isinstance(items, list) and "cells" not in self._trace["forms"][form]
        return [item for item in items if item in self._states] if has_refs else []
