"""What a `__repr__` read, and so what must change before its text can."""

from __future__ import annotations

import sys
from _operator import is_
from gc import get_referents
from itertools import chain

from lectrace._runtime import all_code
from lectrace.values.display.existing import is_array
from lectrace.values.display.kinds import ATOMS, CONTAINER, COURSE, NAMESPACE, is_container, kinds
from lectrace.values.introspection import MISSING, has_hidden_state, instance_dict, is_library
from lectrace.values.reading import polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import CodeType
    from typing import Any

    from lectrace.values.reading import Binding, Reading

_LARGEST_SNAPSHOT = 20_000
_FOLLOWED_BY_HEAP = 2_000

_global_names: dict[int, tuple[CodeType, tuple[str, ...]]] = {}


class Footprint:
    def __init__(self, most_items: int, inputs: list[Any]) -> None:
        """What is read from globals, classes and modules is appended to `inputs`."""
        self.new_objects: set[int] = set()
        """The `id` of those that have turned out to be the call's own."""
        self._inputs = inputs
        self.is_complete = True
        """False once it has read something whose changes cannot be seen from outside."""
        self.took_short_cut = False
        """It has used a text from `fresh_reprs`, and so does not know what that was made from."""
        self._most_items = most_items
        self._objects = 0
        self._holders: list[Any] = []
        self._references: list[Any] = []
        self._ends: list[int] = []
        """Where the references of each holder end."""
        self._dicts: list[Any] = []
        self._arrays: list[tuple[Any, object]] = []
        self._bindings: dict[tuple[int, str], Binding] = {}
        self._entered: set[int] = set()
        self._beyond_heap = False
        """It has read something that is not recorded as a part of the value, or is cut from it."""

    def add_object(self, obj: Any, kind: int) -> None:
        self._objects += 1
        if kind == COURSE:
            own = instance_dict(obj)
            self._add_holder(obj)
            if own is not None:
                self._add_holder(own)
            self.is_complete &= not has_hidden_state(type(obj))
        elif kind == CONTAINER and is_container(type(obj)) and len(obj) <= _LARGEST_SNAPSHOT:
            self._add_holder(obj)
            self._beyond_heap |= len(obj) > self._most_items
        elif _is_small_array(obj):
            self._arrays.append((obj, _state_of(obj)))
            self._beyond_heap = True
        else:
            self.is_complete = False

    def add_globals(self, code: CodeType, namespace: dict[str, Any]) -> None:
        if id(code) in self._entered:
            return
        self._entered.add(id(code))
        if id(code) not in _global_names:
            _global_names[id(code)] = (
                code,
                tuple({name for inner in all_code(code) for name in inner.co_names}),
            )
        for name in _global_names[id(code)][1]:
            if name in namespace:
                self._add_binding(namespace, namespace, name)

    def add_cells(self, cells: tuple[Any, ...]) -> None:
        """Those of a closure that was made before this call."""
        for cell in cells:
            self._add_holder(cell)
        self._beyond_heap = True

    def add_attribute(self, owner: Any, name: str) -> Any:
        """Of a module or class. Returns what it holds under that name."""
        if isinstance(owner, type(sys)):
            return self._add_binding(owner, vars(owner), name)
        for base in owner.__mro__:
            found = (
                base.__dict__.get(name, MISSING)
                if is_library(base)
                else self._add_binding(base, base.__dict__, name)
            )
            if found is not MISSING:
                self._inputs.append(found)
                return found
        return MISSING

    def parts_of(self, obj: Any, most: int = sys.maxsize) -> list[Any]:
        """The objects directly within one, other than numbers and strings."""
        if type(obj) in (list, tuple, dict, set) and len(obj) > most:
            return []
        parts = get_referents(obj)
        if ATOMS.issuperset(map(type, parts)):
            return []
        return [part for part in parts if type(part) not in ATOMS and kinds[type(part)] != NAMESPACE]

    def drop_new_objects(self) -> None:
        if new := self.new_objects:
            spans = zip(self._holders, (0, *self._ends), self._ends, strict=False)
            kept = [(obj, self._references[start:end]) for obj, start, end in spans if id(obj) not in new]
            self._holders = [obj for obj, _ in kept]
            self._references = [reference for _, references in kept for reference in references]
            self._dicts = [obj for obj in self._dicts if id(obj) not in new]
            self._arrays = [pair for pair in self._arrays if new.isdisjoint((id(pair[0]), id(pair[0].base)))]

    def is_intact(self) -> bool:
        now = get_referents(*self._holders)
        return (
            len(now) == len(self._references)
            and all(map(is_, now, self._references))
            and all(_state_of(array) == state for array, state in self._arrays)
        )

    def apply_to(self, reading: Reading) -> Reading:
        """Have the reading, which follows an object's own attributes, follow all that was read."""
        beyond = self._beyond_heap or len(self._references) > _FOLLOWED_BY_HEAP
        if not self.is_complete or reading.polled:
            reading.own_repr = None
            return polled(reading)
        if beyond:
            self._holders += reading.holders
            self._references += get_referents(*reading.holders)
            return polled(reading, self.probe())
        reading.derived = self._objects > 1
        reading.bindings = (*reading.bindings, *self._bindings.values())
        return reading

    def probe(self) -> Callable[[], bool] | None:
        """A test that nothing which was read has changed, if there can be one."""
        keys = list(chain.from_iterable(self._dicts))
        return (lambda: self._is_unchanged(keys)) if self.is_complete and not self.took_short_cut else None

    def _is_unchanged(self, keys: list[Any]) -> bool:
        return (
            self.is_intact()
            and all(map(is_, chain.from_iterable(self._dicts), keys))
            and all(
                namespace.get(name, MISSING) is value for _, namespace, name, value in self._bindings.values()
            )
        )

    def _add_holder(self, obj: Any) -> None:
        self._holders.append(obj)
        self._references += get_referents(obj)
        self._ends.append(len(self._references))
        if type(obj) is dict:
            self._dicts.append(obj)

    def _add_binding(self, owner: Any, namespace: Any, name: str) -> Any:
        value = namespace.get(name, MISSING)
        self._bindings[id(owner), name] = (id(owner), namespace, name, value)
        self._inputs.append(value)
        self._beyond_heap |= kinds[type(value)] >= CONTAINER
        return value


def _is_small_array(obj: Any) -> bool:
    return is_array(obj) and obj.size <= _LARGEST_SNAPSHOT and obj.dtype.kind in "biufc"


def _state_of(array: Any) -> object:
    return array.shape, array.dtype, array.tobytes()
