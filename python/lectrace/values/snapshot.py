"""Values as they are at one moment, for the `inspect` calls."""

from __future__ import annotations

from lectrace.values.heap import Heap
from lectrace.values.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

# Each entry holds its object, so that no other can take its `id`.
_numbered: dict[int, tuple[int, object]] = {}


class Snapshot:
    def __init__(self, heap: Heap, refs: list[int]) -> None:
        self.refs = refs
        stored: Any = heap.tables.stored()
        self.stored = stored
        store = Store(stored)
        self.values = [store.at(ref, 0) for ref in refs]


def capture(objects: list[object], limits: Limits) -> Snapshot:
    heap = Heap(limits)
    return Snapshot(heap, [heap.bind(obj) for obj in objects])


def number_of(obj: object) -> int:
    """Stands in for an address: the same for one object all through a run, and the same in every run."""
    return _numbered.setdefault(id(obj), (len(_numbered) + 1, obj))[0]
