"""What must change before the result of a call for display can: the objects that the guard met."""

from __future__ import annotations

import sys
from gc import get_referents

from lectrace.values.display.kinds import CODE, CONTAINER, COURSE, NAMESPACE, is_container, kinds
from lectrace.values.display.versions import is_of_course
from lectrace.values.introspection import ATOMS, has_hidden_state, instance_dict, is_library

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container
    from typing import Any

_MOST_REFERENCES = 20_000
# These have no settings, and reach into the course's objects only through their methods.
_TRANSPARENT = ("builtins", "math", "itertools", "collections", "abc", "typing", "enum", "lectrace")


def holders_of(met: list[Any], made: Container[int]) -> list[Any] | None:
    """Objects of which one refers to something else if the result is out of date. None if that is unsure."""
    holders: dict[int, Any] = {}
    room = _MOST_REFERENCES
    for obj in met:
        cls = type(obj)
        kind, own = kinds[cls], []
        if (
            cls in ATOMS
            or id(obj) in holders
            or issubclass(cls, type(sys))
            or (id(obj) in made and kind != CODE)
        ):
            continue
        if kind == NAMESPACE and not is_library(obj):
            own = get_referents(obj.__dict__)
        elif is_of_course(obj) and kind == CODE:
            own = [obj.__dict__] if obj.__dict__ else []
        elif kind == COURSE and not has_hidden_state(cls):
            own = [obj, *(() if (attributes := instance_dict(obj)) is None else (attributes,))]
        elif kind == CONTAINER and not (cls is dict and "__builtins__" in obj):
            own = [obj]
        elif kind in (CODE, NAMESPACE) and _module_of(obj) in _TRANSPARENT:
            met.append(getattr(obj, "__self__", None))
        elif cls.__module__ not in ("datetime", "fractions"):
            return None
        # `for name, mark in self.rows` reads each row, although no expression stands for it.
        if kind == CONTAINER or is_container(cls):
            room -= len(parts := get_referents(obj))
            if room < 0:
                return None
            if not ATOMS.issuperset(map(type, parts)):
                met += [part for part in parts if kinds[type(part)] == CONTAINER]
        holders.update(zip(map(id, own), own, strict=True))
    return list(holders.values())


def _module_of(obj: Any) -> str:
    return str(getattr(obj, "__module__", None) or "builtins").partition(".")[0]
