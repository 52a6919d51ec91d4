"""The options of the `inspect…` calls, and their defaults in each thread or task."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from lectrace._arguments import count, suggestion, wrong

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypedDict, Unpack

    from _typeshed import SupportsWrite

    class Given(TypedDict, total=False):
        max_depth: int
        max_items: int
        show_type: bool
        show_meta: bool
        compact: bool
        show_address: bool
        indent: int
        out: SupportsWrite[str] | None


class Options:
    max_depth: int = 8
    max_items: int = 64
    show_type: bool = True
    show_meta: bool = False
    compact: bool = False
    show_address: bool = False
    indent: int = 2
    out: SupportsWrite[str] | None = None


_NAMES = [name for name in vars(Options) if not name.startswith("_")]

# Each change sets a new dict, since a task shares its parent's until then.
_changed: ContextVar[dict[str, Any]] = ContextVar("inspect_options")


class _Defaults(Options):
    """A live view of the defaults of whichever thread or task uses it."""

    def __getattribute__(self, name: str) -> Any:
        return _changed.get({}).get(name, super().__getattribute__(name))

    def __setattr__(self, name: str, value: object) -> None:
        _changed.set(_merged("default_options", {name: value}))

    def __repr__(self) -> str:
        return f"Options({', '.join(f'{name}={getattr(self, name)!r}' for name in _NAMES)})"


def default_options(**options: Unpack[Given]) -> Options:
    """The defaults of this thread or task. Change them by keyword, or by setting the result's attributes."""
    _changed.set(_merged("default_options", dict(options)))
    return _Defaults()


@contextmanager
def inspect_options(**options: Unpack[Given]) -> Iterator[Options]:
    """Change the defaults for the length of a `with` block."""
    token = _changed.set(_merged("inspect_options", dict(options)))
    try:
        yield _Defaults()
    finally:
        _changed.reset(token)


def resolve(call: str, given: Given) -> Options:
    options = Options()
    vars(options).update(_merged(call, dict(given)))
    return options


def _merged(call: str, given: dict[str, object]) -> dict[str, Any]:
    return _changed.get({}) | {name: _checked(call, name, value) for name, value in given.items()}


def _checked(call: str, name: str, value: object) -> object:
    if name not in _NAMES:
        remedy = suggestion(name, _NAMES) or f" The options are {', '.join(_NAMES)}."
        raise TypeError(f"{call}(): there is no option {name!r}.{remedy}")
    if name == "out":
        if value is not None and not hasattr(value, "write"):
            raise wrong(call, "out", "a stream with a write method", value)
        return value
    if isinstance(getattr(Options, name), bool):
        if value not in (True, False):
            raise wrong(call, name, "True or False", value)
        return bool(value)
    number = count(call, name, value)
    if name == "max_items" and not number:
        raise ValueError(f"{call}(): max_items must be 1 or more, not 0.")
    return number
