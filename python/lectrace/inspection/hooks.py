"""Choosing how a class is shown, and finding out which rule it gets."""

from __future__ import annotations

from lectrace._arguments import string, wrong
from lectrace.inspection.display import showing
from lectrace.inspection.reports import class_of
from lectrace.values import registry
from lectrace.values.rules import rule_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar, Unpack

    from lectrace.inspection.options import Given

    F = TypeVar("F", bound=Callable[[Any], object])


def inspector(cls: type) -> Callable[[F], F]:
    """Decorate a function whose result is shown in place of each instance of `cls` or of a subclass."""
    _check_class("inspector", cls, "Write @inspector(SomeType).")

    def register(function: F) -> F:
        if not callable(function):
            raise wrong("inspector", "what it decorates", "a function", function)
        registry.register(cls, function)
        return function

    return register


def register_fields(cls: type, *names: str) -> None:
    """Show only these attributes or properties of each instance of `cls` or of a subclass."""
    remedy = 'Write register_fields(SomeType, "a", "b").'
    _check_class("register_fields", cls, remedy)
    if not names:
        raise TypeError(f"register_fields(): no field is named. {remedy}")
    registry.register_fields(cls, [string("register_fields", "each field", name, remedy) for name in names])


def inspect_path(x: object, **options: Unpack[Given]) -> None:
    """Show which display rule a class, or a value's class, gets."""
    _show_rules("inspect_path", options, (x,))


def inspect_paths(*xs: object, **options: Unpack[Given]) -> None:
    """`inspect_path` for several at once."""
    _show_rules("inspect_paths", options, xs)


def _show_rules(call: str, options: Given, subjects: tuple[object, ...]) -> None:
    with showing(call, options) as display:
        rows = [[cls.__name__, rule_name(cls)] for cls in map(class_of, subjects)]
        display.add({"kind": "facts", "rows": rows}, *map(": ".join, rows))


def _check_class(call: str, cls: object, remedy: str) -> None:
    if not isinstance(cls, type):
        raise wrong(call, "its first argument", "a class", cls, remedy)
    if cls in (object, int, float, str, bool, type(None)):
        raise ValueError(f"{call}(): the display of {cls.__name__} is fixed. Register a subclass of it.")
