"""Follows one object on a heap of its own."""

from lectrace._limits import Limits
from lectrace.values.heap import Heap
from lectrace.values.store import Store


def states(obj, *changes):
    """The object as recorded at first, and after each change."""
    heap = Heap(Limits())
    ref = heap.bind(obj)
    for heap.step, change in enumerate(changes, 1):
        change()
        heap.refresh()
    store = Store(heap.tables.stored())
    return [store.at(ref, step) for step in range(len(changes) + 1)]
