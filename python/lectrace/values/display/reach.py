"""The objects that a call for display comes to: which are its own, and whose code must be guarded."""

from __future__ import annotations

import sys
from gc import get_referents

from lectrace.values.display.existing import Existing
from lectrace.values.display.kinds import ATOM, CODE, CONTAINER, COURSE, ITERATOR, LIBRARY, NAMESPACE, kinds
from lectrace.values.display.versions import functions_behind, is_cache, runs_unguarded_code, version_of
from lectrace.values.introspection import ATOMS, MISSING, class_attribute, is_library, is_loaded_subclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any, NoReturn

_LIBRARY_PARTS = 300


class Stop(BaseException):
    """No `except Exception` in the course's code may catch it."""


class Reach:
    def __init__(self) -> None:
        self._existing = Existing()
        self._refusal = ""
        self._made: dict[int, object] = {}
        self._met: dict[int, object] = {}
        self._exposed: set[int] = set()
        self._originals: list[tuple[Any, CodeType]] = []
        self._holds_iterator = False
        self._ticks = 0

    def see(self, obj: Any) -> Any:
        """The code may now do anything with this object, short of what the other methods check."""
        cls = type(obj)
        if cls not in ATOMS:
            if id(obj) not in self._met:
                self._meet(obj)
            if kinds[cls] == ITERATOR and not self._is_new(obj):
                self._refuse("would use up an iterator")
        return obj

    def made(self, obj: Any) -> Any:
        """The result of an operation. It is new if nothing else refers to it."""
        if type(obj) in ATOMS:
            return obj
        if sys.getrefcount(obj) <= _ONLY_AN_ARGUMENT:
            self._own(obj)
        return self.see(obj)

    def expose(self, obj: Any) -> Any:
        """Built-in or library code gets the object, and may call the methods of all that lies within it."""
        if type(obj) in ATOMS or id(obj) in self._exposed:
            return obj
        ours, theirs = [obj], []
        attributes: list[Any] = []
        for parts in (ours, attributes):
            for part in parts:
                kind = self._expose_part(part)
                self._holds_iterator |= kind == ITERATOR and parts is ours and not self._is_new(part)
                if kind == CONTAINER:
                    parts += _parts_of(part)
                elif kind == COURSE and runs_unguarded_code(type(part)):
                    attributes += _parts_of(part)
                elif kind == LIBRARY:
                    theirs.append(part)
        if theirs:
            self._expose_library_objects(theirs)
        return obj

    def _refuse(self, reason: str) -> NoReturn:
        self._refusal = self._refusal or reason
        raise Stop

    def _own(self, obj: Any) -> None:
        self._made[id(obj)] = obj

    def _is_new(self, obj: Any) -> bool:
        if id(obj) not in self._made and self._existing.is_new(obj):
            self._own(obj)
        return id(obj) in self._made

    def _meet(self, obj: Any) -> None:
        self._met[id(obj)] = obj
        self._existing.note(obj)
        kind = kinds[type(obj)]
        if kind >= ITERATOR and self._ticks and is_loaded_subclass(type(obj), "unittest.mock", "Base"):
            self._refuse("would add to the calls of a mock")
        elif kind == CODE:
            self._guard_functions(obj)
        elif kind == COURSE:
            self.see(type(obj))
        elif kind == NAMESPACE and isinstance(obj, type) and not is_library(obj):
            self._existing.inputs.append(obj)
            self._guard_class(obj)

    def _guard_class(self, cls: type) -> None:
        for name, member in list(cls.__dict__.items()):
            kind = kinds[type(member)]
            if kind == CODE:
                self._guard_functions(member)
                if name.startswith("__") and name != "__call__" and is_cache(member):
                    self._refuse("would fill a cache")
            elif kind == COURSE and class_attribute(type(member), "__get__") is not MISSING:
                self.see(member)
        for related in (*cls.__bases__, type(cls)):
            self.see(related)

    def _guard_functions(self, holder: Any) -> None:
        for function in functions_behind(holder):
            code = function.__code__
            version = version_of(code)
            if version is not None:
                self._originals.append((function, code))
                self._existing.inputs.append(function)
                function.__code__ = version

    def _expose_part(self, part: Any) -> int:
        if id(part) in self._exposed:
            return ATOM
        self._exposed.add(id(part))
        if id(part) not in self._met:
            self._meet(part)
        return kinds[type(part)]

    def _expose_library_objects(self, parts: list[Any]) -> None:
        """Only the course's objects within them matter. Their own caches may change as they like."""
        visited = set()
        for part in parts:
            kind = kinds[type(part)]
            if kind == COURSE:
                self.expose(part)
            elif kind in (CONTAINER, LIBRARY) and id(part) not in visited and len(parts) < _LIBRARY_PARTS:
                visited.add(id(part))
                parts += _parts_of(part, _LIBRARY_PARTS)


def _parts_of(obj: Any, most: int = sys.maxsize) -> list[Any]:
    """The objects directly within one, other than numbers and strings."""
    parts = [] if type(obj) in (list, tuple, dict, set) and len(obj) > most else get_referents(obj)
    if ATOMS.issuperset(map(type, parts)):
        return []
    return [part for part in parts if type(part) not in ATOMS and kinds[type(part)] != NAMESPACE]


_ONLY_AN_ARGUMENT = (lambda obj: sys.getrefcount(obj))([])
