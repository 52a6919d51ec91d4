"""Tells the objects that a call for display has made from those that were there before it.

The call cannot change an old object, so all that its inputs lead to is old. Whatever else it holds is new.
"""

from __future__ import annotations

import sys

from lectrace.values.display.kinds import CONTAINER, COURSE, ITERATOR, kinds
from lectrace.values.introspection import ATOMS, parts_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_OBJECTS = 20_000
_LEAD_ANYWHERE = ("frame", "traceback", "weakproxy", "weakcallableproxy", "ProxyType", "CallableProxyType")


class Existing:
    def __init__(self) -> None:
        self.inputs: list[Any] = []
        """The argument, and the globals, functions and attributes of modules that the call has come to."""
        self._old: set[int] = set()
        self._is_unknown = False

    def note(self, obj: Any) -> None:
        """For an object that the call holds, in case it is a way round the inputs."""
        if type(obj) is dict and ("__builtins__" in obj or "__spec__" in obj):
            self.inputs.append(obj)
        self._is_unknown |= type(obj).__name__ in _LEAD_ANYWHERE

    def is_new(self, obj: Any) -> bool:
        """False if in doubt."""
        if not (kinds[type(obj)] in (CONTAINER, ITERATOR, COURSE) or is_array(obj)):
            return False
        while self.inputs and not self._is_unknown:
            found = self.inputs.pop()
            if type(found) not in ATOMS and id(found) not in self._old:
                self._old.add(id(found))
                self.inputs += [part for part in parts_of(found) if type(part) not in ATOMS]
                too_many = len(self._old) + len(self.inputs) > _MOST_OBJECTS
                self._is_unknown = too_many or type(found).__name__ in _LEAD_ANYWHERE
        return not self._is_unknown and id(obj) not in self._old


def is_array(obj: object) -> bool:
    return type(obj) is getattr(sys.modules.get("numpy"), "ndarray", None)
