"""The stored form of values: each distinct one once, and a patch for each change."""

from __future__ import annotations

from _operator import ne
from itertools import compress, count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace import _format
    from lectrace.values.reading import Details, Form

LONG_TEXT = 100
_FEW = 16


class Tables:
    def __init__(self) -> None:
        self.forms: list[_format.Form] = []
        self.values: list[Any] = []
        self.changes: list[tuple[int, int, Any]] = []
        self.long_texts: list[int] = []
        """The length of each, which tells whether they are worth comparing with each other."""
        self._form_numbers: dict[Form, int] = {}
        self._constants: dict[Any, int] = {}

    def stored(self) -> dict[str, list[Any]]:
        return {"forms": self.forms, "values": self.values, "changes": self.changes}

    def add(self, entry: Any) -> int:
        self.values.append(entry)
        return len(self.values) - 1

    def note_text(self, text: str) -> None:
        if len(text) >= LONG_TEXT:
            self.long_texts.append(len(text))

    def constant(self, form: Form, content: str | list[Any], details: Details) -> int:
        key = (form, content if isinstance(content, str) else tuple(content), details and repr(details))
        ref = self._constants.get(key)
        if ref is None:
            ref = self._constants[key] = self.add(self.state(form, content, details))
        return ref

    def state(self, form: Form, content: str | list[Any], details: Details) -> list[Any]:
        number = self._form_numbers.get(form)
        if number is None:
            number = self._form_numbers[form] = len(self.forms)
            kind, name, fields, cells = form
            self.forms.append({"kind": kind, "type": name})
            if fields is not None:
                self.forms[-1]["fields"] = list(fields)
            if cells is not None:
                self.forms[-1]["cells"] = cells
        if type(content) is str or (details and "text" in details):
            self.note_text(content if type(content) is str else (details or {})["text"])
        return [number, content, details] if details else [number, content]


def splices(old: list[Any], new: list[Any]) -> list[list[Any]] | None:
    """Edits that turn `old` into `new`, or None if they would save too little."""
    if len(new) < 4:
        return None
    scattered = None
    if len(old) == len(new):
        changed = list(compress(count(), map(ne, old, new)))
        scattered = [[index, 1, new[index]] for index in changed] if len(changed) * 4 <= len(new) else None
        if scattered is not None and len(changed) <= _FEW:
            return scattered
    start, kept = common_ends(old, new, ne)
    removed, inserted = old[start : len(old) - kept], new[start : len(new) - kept]
    # A queue or a cut list slides: some items go from the front of the span and others join its end.
    for shift in (1, 2):
        if len(removed) > shift + 3 and removed[shift:] == inserted[: len(removed) - shift]:
            return [[start, shift], [start + len(removed) - shift, 0, *inserted[len(removed) - shift :]]]
    return scattered or ([[start, len(removed), *inserted]] if len(inserted) * 4 <= len(new) * 3 else None)


def common_ends(old: list[Any], new: list[Any], differ: Callable[[Any, Any], bool]) -> tuple[int, int]:
    """How many items two lists share at the start, and how many more at the end."""
    room = min(len(old), len(new))
    head = next(compress(count(), map(differ, old, new)), room)
    tail = next(compress(count(), map(differ, reversed(old), reversed(new))), room)
    return head, min(tail, room - head)
