"""Compares two lists by the identity of their items."""

from __future__ import annotations

import sys
from _operator import is_not
from itertools import compress, count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LONG = 150
"""From this length, comparing the lists' memory pays for itself: it is ten times faster an item."""

_POINTER = (sys.maxsize.bit_length() + 1) // 8
_BLOCK = 64 * _POINTER
_ITEMS_BEFORE_IMPORT = 50_000  # About what importing _ctypes costs.

_compared = 0
_addresses: Callable[[list[Any]], bytes] | None = None


def first_difference(a: list[Any], a_start: int, b: list[Any], b_start: int) -> int:
    """How many items after the starts are the same objects, or -1 if all are, up to the shorter's end."""
    same = _same_blocks(a, a_start, b, b_start) if len(a) - a_start >= LONG else 0
    first: Any = iter(a)
    second: Any = iter(b)
    first.__setstate__(a_start + same)
    second.__setstate__(b_start + same)
    return next(compress(count(same), map(is_not, first, second)), -1)


def _same_blocks(a: list[Any], a_start: int, b: list[Any], b_start: int) -> int:
    global _addresses, _compared
    if _addresses is None:
        _compared += len(a)
        if _compared > _ITEMS_BEFORE_IMPORT:
            _addresses = _address_reader()
        return 0
    first, second = _addresses(a)[a_start * _POINTER :], _addresses(b)[b_start * _POINTER :]
    if first == second:
        return len(first) // _POINTER
    offset = 0
    while first[offset : offset + _BLOCK] == second[offset : offset + _BLOCK]:
        offset += _BLOCK
    return offset // _POINTER


def _address_reader() -> Callable[[list[Any]], bytes]:
    """Reads the array of pointers behind a list of our own. Where that cannot be done, it reads nothing."""
    try:
        from _ctypes import _SimpleCData  # The `ctypes` around it takes several times as long to import.
    except ImportError:
        return lambda items: b""
    # A list is an object's header, its length, that array's address, and its capacity.
    field = object.__basicsize__ + _POINTER
    if sys.implementation.name != "cpython" or list.__basicsize__ != field + 2 * _POINTER:
        return lambda items: b""
    pointer: Any = type("pointer", (_SimpleCData,), {"_type_": "P"})
    byte: Any = type("byte", (_SimpleCData,), {"_type_": "c"})
    address_at, memory_at = pointer.from_address, (byte * sys.maxsize).from_address
    return lambda items: memory_at(address_at(id(items) + field).value or 0)[: len(items) * _POINTER]
