"""Finds which of many objects have changed, at the speed of C.

All their references lie end to end in one list, which is gathered anew at each step and compared by
identity. Equality would not do: `1 == 1.0 == True`, and `__eq__` is the lecture's code.
"""

from __future__ import annotations

from _bisect import bisect_right
from _functools import reduce  # type: ignore[import-not-found]
from _operator import iadd, is_not
from itertools import accumulate, chain, compress

from lectrace.values.identity import LONG, first_difference

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from typing import Any

# Closes each owner's stretch, so that an item cannot pass unseen from one object to the next.
_END = [object()]


class Scan:
    """Owners are numbers. `gather` lists the references of the objects that it is given."""

    __slots__ = ("_ends", "_gather", "_holders", "_owners", "_seen", "flat")

    def __init__(self, gather: Callable[..., list[Any]]) -> None:
        self._gather = gather
        self._owners: list[int] = []
        self._holders: list[tuple[Any, ...]] = []
        self._ends: list[int] = []
        self._seen: list[Any] = []
        self.flat: list[Any] = []

    def add(self, owner: int, holders: tuple[Any, ...]) -> None:
        holders = (*holders, _END)
        self._owners.append(owner)
        self._holders.append(holders)
        self.flat += holders
        self._seen += self._gather(*holders)
        self._ends.append(len(self._seen))

    def remove(self, owners: Container[int]) -> None:
        kept = [owner not in owners for owner in self._owners]
        if all(kept):
            return
        stretches = list(
            map(self._seen.__getitem__, compress(map(slice, [0, *self._ends], self._ends), kept))
        )
        self._owners = list(compress(self._owners, kept))
        self._holders = list(compress(self._holders, kept))
        self.flat = list(chain.from_iterable(self._holders))
        self._seen = list(chain.from_iterable(stretches))
        self._ends = list(accumulate(map(len, stretches)))

    def size(self) -> int:
        return len(self._seen)

    def changed(self) -> list[int]:
        now = self._gather(*self.flat)
        if len(now) < LONG and not any(map(is_not, now, self._seen)):
            return []
        seen, ends, owners = self._seen, self._ends, []
        sizes = {}
        at_now = at_seen = 0
        while (offset := first_difference(now, at_now, seen, at_seen)) >= 0:
            index = bisect_right(ends, at_seen + offset)
            owners.append(self._owners[index])
            start = ends[index - 1] if index else 0
            size = len(self._gather(*self._holders[index]))
            if size != ends[index] - start:
                sizes[index] = size
            at_now, at_seen = at_now + start - at_seen + size, ends[index]
        if owners:
            self._seen = now
        if sizes:
            first = min(sizes)
            starts = ends[first - 1 :] if first else [0, *ends]
            lengths = list(map(int.__sub__, ends[first:], starts))
            for index, size in sizes.items():
                lengths[index - first] = size
            ends[first:] = list(accumulate(lengths, initial=starts[0]))[1:]
        return owners


def keys_of(*dicts: Any) -> list[Any]:
    keys: list[Any] = []
    reduce(iadd, dicts, keys)  # Nearly twice as fast as `chain` for many small ones.
    return keys
