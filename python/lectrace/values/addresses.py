"""Tells an object's address, which differs from run to run, from data that only looks like one."""

from __future__ import annotations

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from re import Match

_AFTER_AT = rb"(?<= at )0x[0-9a-fA-F]{5,16}\b"
_IN_TEXT = r"(?: at| @)? ?\b(0x[0-9a-fA-F]{5,16})\b| id='(\d{9,})'"

# Stretches of memory in which objects have been seen, and those in which none was when we last searched.
_used: set[int] = set()
_unused: set[int] = set()


def without_addresses(text: str) -> str:
    if "0x" not in text and " id='" not in text:
        return text
    from re import compile  # A lecture that patches `re.sub` does not patch this.

    def kept(match: Match[str]) -> str:
        return "" if _is_address(match[1] or match[2]) else match[0]

    return compile(_IN_TEXT).sub(kept, text)


def addresses_in(data: bytes) -> list[str]:
    """Those that follow " at ", as in `<object at 0x7f3a…>`."""
    import re

    return [text for found in set(re.findall(_AFTER_AT, data)) if _is_address(text := found.decode())]


def _is_address(text: str) -> bool:
    """The object may be gone by now, so it is enough that others lie close by."""
    number = int(text, 16 if text.startswith("0x") else 10)
    padded = text.startswith("0x0") and not (sys.platform == "win32" or len(text) == 18)
    if number % 8 or padded:
        return False
    stretch = _stretch_of(number)
    if stretch not in _used and stretch not in _unused:
        # A list that was begun first would hold itself, and so keep every object alive.
        samples = gc.get_objects()
        samples += (object(), "-" * 1_000)
        for found in {_stretch_of(address) for address in map(id, samples)}:
            _used.update((found - 1, found, found + 1))
        _unused.add(stretch)
    return stretch in _used


def _stretch_of(address: int) -> int:
    """256 MB each. Where addresses are as small as everyday numbers, 256 kB."""
    return address >> 28 if address >> 32 else -(address >> 18) - 2
