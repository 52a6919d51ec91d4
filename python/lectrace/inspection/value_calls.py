"""The calls that show a value as it is, with or without a report on its type."""

from __future__ import annotations

from lectrace._arguments import wrong
from lectrace.inspection.display import composing, showing
from lectrace.inspection.notation import one_line
from lectrace.inspection.reports import add_type
from lectrace.inspection.trees import add_tree

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar, Unpack

    from _typeshed import SupportsWrite

    from lectrace.inspection.display import Display
    from lectrace.inspection.options import Given

    T = TypeVar("T")

_SHORT_LINE = 80


class _Inspect:
    """Show a value with notes on its type: `"hello" [len=5]`, `[1, 2, 3] [n=3]`."""

    __name__ = "inspect"

    def __call__(self, value: object, **options: Unpack[Given]) -> None:
        _show("inspect", options, value)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            # In an older lecture, `from lectrace import *` may come after `import inspect`.
            if name.startswith("__"):
                raise AttributeError(name)
            return getattr(__import__("inspect"), name)


inspect = _Inspect()


def inspect_value(label: str, value: object, **options: Unpack[Given]) -> None:
    """Show a value under a name."""
    _show("inspect_value", options, value, label)


def inspect_line(*values: object, **options: Unpack[Given]) -> None:
    """Show values on one line, with bars between them."""
    with showing("inspect_line", options) as display:
        _add(display, *values)


def inspect_all(*values: object, **options: Unpack[Given]) -> None:
    """Show values one below the other."""
    with showing("inspect_all", options) as display:
        for value in values:
            _add(display, value)


def inspect_to(stream: SupportsWrite[str], value: object, **options: Unpack[Given]) -> None:
    """Write to `stream` the line or lines that `inspect` would print."""
    if not hasattr(stream, "write"):
        raise wrong("inspect_to", "stream", "a stream with a write method", stream, "The stream comes first.")
    _show("inspect_to", {**options, "out": stream}, value)


def inspect_to_string(value: object, **options: Unpack[Given]) -> str:
    """Return what `inspect` would print."""
    with composing("inspect_to_string", options) as display:
        _add(display, value)
        return display.text


def inspect_compact(value: object, **options: Unpack[Given]) -> str:
    """Return the value as one line of at most 80 characters, without notes."""
    with composing("inspect_compact", options) as display:
        return one_line(value, display.options, _SHORT_LINE)


def inspect_meta(value: object, **options: Unpack[Given]) -> None:
    """Show a value with the report of `inspect_type`."""
    _show("inspect_meta", {**options, "show_meta": True}, value)


def inspect_verbose(value: object, **options: Unpack[Given]) -> None:
    """Like `inspect_meta`, with a number for each object, so that shared ones can be told."""
    with showing("inspect_verbose", {**options, "show_meta": True, "show_address": True}) as display:
        _add(display, value)
        add_tree(display, value, "identities", unless_leaf=True)


def inspect_tap(value: T, label: str = "", **options: Unpack[Given]) -> T:
    """Show a value from inside an expression, and return it."""
    _show("inspect_tap", options, value, label)
    return value


def tap_with(value: T, fn: Callable[[T], object]) -> T:
    """Call `fn(value)` from inside an expression, and return the value."""
    if not callable(fn):
        raise wrong("tap_with", "fn", "a function", fn, "Write tap_with(value, inspect_tree), for example.")
    fn(value)
    return value


def inspect_if(condition: object, value: T, label: str = "", **options: Unpack[Given]) -> T:
    """Show a value only if `condition` is true, and return it either way."""
    if condition:
        _show("inspect_if", options, value, label)
    return value


def _show(call: str, options: Given, value: object, label: str = "") -> None:
    with showing(call, options) as display:
        _add(display, value, label=display.label(label))


def _add(display: Display, *values: object, label: str = "") -> None:
    display.add_values(*values, label=label)
    if display.options.show_meta:
        for value in values:
            add_type(display, type(value), value)
