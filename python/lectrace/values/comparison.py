"""Whether a value that was computed afresh, by a hook or a property, shows the same as the last one."""

from __future__ import annotations

from _operator import is_

from lectrace.values.rules import read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

    from lectrace._limits import Limits
    from lectrace.values.reading import Reading

_DEPTH = 6


def shows_same(old: object, new: object, known: Container[int], limits: Limits, depth: int = _DEPTH) -> bool:
    """An object whose `id` is `known` has an identity of its own, and never passes for another."""
    if old is new:
        return True
    cls = type(new)
    if cls is not type(old):
        return False
    if cls is int or cls is str:
        return old == new
    if cls is float:
        return repr(old) == repr(new)
    if not depth or id(new) in known:
        return False
    return same_reading(read(old, limits), read(new, limits), known, limits, depth - 1)


def same_reading(
    old: Reading, new: Reading, known: Container[int], limits: Limits, depth: int = _DEPTH
) -> bool:
    if old.form != new.form or old.details != new.details or len(old.content) != len(new.content):
        return False
    if isinstance(new.content, str) or new.form[3]:
        return old.content == new.content
    return all(map(is_, old.content, new.content)) or all(
        shows_same(a, b, known, limits, depth) for a, b in zip(old.content, new.content, strict=True)
    )
