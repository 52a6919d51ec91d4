"""Display functions that an author registered for classes they cannot edit."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

entries: dict[type, Callable[[Any], object] | tuple[str, ...]] = {}
generation = 0
"""Goes up with each registration, so that what is already on show can be read again."""


def register(cls: type, function: Callable[[Any], object]) -> None:
    _enter(cls, function)


def register_fields(cls: type, names: Iterable[str]) -> None:
    _enter(cls, tuple(names))


def find(cls: type) -> Callable[[Any], object] | tuple[str, ...] | None:
    """The entry of the nearest base class that has one."""
    return next((entries[base] for base in cls.__mro__ if base in entries), None) if entries else None


def forget_rules() -> None:
    """A class may get another rule than before."""
    global generation
    generation += 1


def _enter(cls: type, entry: Callable[[Any], object] | tuple[str, ...]) -> None:
    entries[cls] = entry
    forget_rules()
