"""Errors for wrong arguments. They name the call; the tracer adds the lecture's file and line."""

from __future__ import annotations

import sys


def describe(value: object) -> str:
    """Never runs a class's own `repr`, which may be huge, broken or hold an address."""
    if value is None:
        return "None"
    name = type(value).__name__
    if type(value) in (str, bytes, bool, float) or (type(value) is int and value.bit_length() < 200):
        shown = repr(value)
        return f"the {name} {shown if len(shown) <= 60 else shown[:59] + '…'}"
    library = str(type(value).__module__).partition(".")[0]
    # Several libraries have a `DataFrame`, a `Tensor` or a `Figure`.
    if "-packages" in str(getattr(sys.modules.get(library), "__file__", "")):
        name = f"{library} {name}"
    return f"{'an' if name[0] in 'aeioAEIOU' else 'a'} {name}"


def wrong(call: str, name: str, expected: str, value: object, remedy: str = "") -> TypeError:
    return TypeError(f"{call}(): {name} must be {expected}, not {describe(value)}. {remedy}".rstrip())


def string(call: str, name: str, value: object, remedy: str = "") -> str:
    if not isinstance(value, str):
        raise wrong(call, name, "a string", value, remedy)
    return str.__str__(value)


def count(call: str, name: str, value: object) -> int:
    """A whole number from 0 up; NumPy's integers qualify."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong(call, name, "a whole number", value)
    number: int = value.__index__()
    if number < 0:
        raise ValueError(f"{call}(): {name} must be 0 or more, not {number}.")
    return number


def suggestion(word: str, known: list[str]) -> str:
    """A sentence that proposes the nearest known word, with a space before it; or nothing."""
    from difflib import get_close_matches

    return "".join(f" Did you mean {match!r}?" for match in get_close_matches(word, known, 1))
