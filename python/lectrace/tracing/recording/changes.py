"""Spares a step the search for changes that its statement cannot have made.

A statement is judged before it runs, by what its names hold. If they lead only to *plain data* (numbers,
strings, built-in containers and the course's own objects), and it then calls no Python function, it has
touched nothing else. So `total += n` changes no object, and `last[0] = total` no array, frame or model.
After any other statement, everything on show is searched.
"""

from __future__ import annotations

import builtins
import math
import sys
from _collections import deque  # type: ignore[import-not-found]
from _thread import _count
from gc import get_referents

from lectrace._mutators import PURE
from lectrace.tracing.program.names import Names, names_of
from lectrace.values.introspection import ATOMS, FUNCTION, has_hidden_state, is_library, parts_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from lectrace.tracing.program.statements import Statement
    from lectrace.tracing.recording.calls import Call
    from lectrace.values.heap import Heap

# What a statement can have changed. Each includes those before it.
LOCALS, GLOBALS, PLAIN_DATA, ANYTHING = range(4)

_PURE = {id(f): f for f in (math, *vars(math).values(), *map(vars(builtins).get, PURE))}
_CONTAINERS = (list, dict, set, deque, tuple, frozenset, property, staticmethod, classmethod)
_INERT = (FUNCTION, type(FUNCTION.__globals__))  # The second is that of a slot.
_MOST_REFERENCES = 200_000
_REFERENCES_PER_STEP = 64


class ChangeSearch:
    def __init__(self, heap: Heap) -> None:
        self._heap = heap
        self._watch = heap.watch
        self._names: dict[Statement, Names | None] = {}
        self._verdict = ANYTHING
        self._loops: dict[Statement, Call] = {}
        """For each `for` loop, the call in which it has so far gone through plain data."""
        self._plain: dict[int, Any] = {}
        """By `id`, what is known to be plain. It stays so until a statement may have done anything."""
        self._held: dict[int, Any] | None = None
        """By `id`, all that the libraries' objects on show lead to."""
        self._held_by: set[int] = set()
        self._calm = 0
        """How many steps have changed plain data since a statement last may have done anything."""
        self._allowance = 0
        """How many references may still be followed, so that judging never costs more than searching."""

    def begin(self, call: Call, repeats: bool) -> None:
        """The call's statement is about to run. If it `repeats`, it is a loop that takes another pass."""
        statement, frame = call.statement, call.frame
        if statement not in self._names:
            self._names[statement] = names_of(statement.node)
        names, self._verdict = self._names[statement], ANYTHING
        self._allowance = min(self._allowance + _REFERENCES_PER_STEP, _MOST_REFERENCES)
        goes_on = statement.loop and self._loops.pop(statement, None) is call
        if names is None or (repeats and names.iterates and not goes_on) or not self._watch.remember:
            return
        is_top_level, namespace = call.function.is_top_level, frame.f_globals
        if not (is_top_level or call.inspected):
            return  # Reading its locals could keep them alive.
        variables = namespace if is_top_level else call.seen if call.in_sync else frame.f_locals
        writes, objects = names.may_write, []
        for name in names.mentioned:
            obj = variables[name] if name in variables else namespace.get(name, frame.f_builtins.get(name))
            if type(obj) not in ATOMS and (key := id(obj)) not in _PURE:  # Each `id` calls the audit hook.
                if key not in self._plain:
                    objects.append(obj)
                writes |= name in names.updated
        if objects and not self._follow(objects, self._plain, _plain_parts):
            return
        code = call.function.code
        if writes or code.co_cellvars or code.co_freevars or id(namespace) in self._watch.by_id:
            self._verdict = PLAIN_DATA
        else:
            self._verdict = GLOBALS if is_top_level or call.function.names.declared_global else LOCALS

    def refresh(self, call: Call) -> None:
        """Records what has changed since the last step."""
        verdict, self._verdict = self._verdict, ANYTHING
        if verdict == ANYTHING or self._watch.disturbed or _count():
            self._allowance -= _REFERENCES_PER_STEP * len(self._plain)  # Following them was in vain.
            self._watch.disturbed, self._plain, self._held, self._calm = bool(_count()), {}, None, 0
            return self._heap.refresh()
        if call.statement.loop:
            self._loops[call.statement] = call
        if verdict == GLOBALS:
            self._heap.refresh(references=False, libraries=False)
        elif verdict == PLAIN_DATA:
            self._calm += 1  # To find out what is shared pays only if no call comes soon to undo it.
            self._heap.refresh(libraries=self._calm < 5 or bool(self._watch.libraries and self._is_shared()))

    def _is_shared(self) -> bool:
        """Whether a library's object on show may hold some of the plain data."""
        libraries = self._watch.libraries
        if self._held is None or self._held_by != libraries.keys():
            self._held, self._held_by = {}, set(libraries)
            if not self._follow([node.obj for node in libraries.values()], self._held, _held_parts):
                self._held = None
                return True
        shared = self._plain.keys() & self._held.keys()
        return any(type(self._plain[key]) not in (tuple, frozenset, *_INERT) for key in shared)

    def _follow(self, objects: list[Any], found: dict[int, Any], parts: Callable[[Any], Any]) -> bool:
        """Adds all that the objects lead to. False if that is too much, or `parts` refuses one of them."""
        least = self._allowance - _MOST_REFERENCES if self._allowance >= 0 else 0
        for obj in objects:
            if id(obj) not in found:
                inner = parts(obj) if self._allowance >= least and len(found) < _MOST_REFERENCES else None
                if inner is None:
                    return False
                found[id(obj)] = obj
                self._allowance -= len(inner) + 8
                if not ATOMS.issuperset(map(type, inner)):
                    objects += [part for part in inner if type(part) not in ATOMS and id(part) not in _PURE]
        return True


def _plain_parts(obj: Any) -> Iterable[Any] | None:
    cls = type(obj)
    if cls in _INERT:
        return ()
    if cls is type and not is_library(obj):
        members = (value for name, value in vars(obj).items() if callable(value) or name[:2] != "__")
        return [*members, *obj.__bases__]
    is_plain = cls in _CONTAINERS or not (is_library(cls) or has_hidden_state(cls))
    return get_referents(obj) if is_plain else None


def _held_parts(obj: Any) -> Iterable[Any]:
    """A library's object can also read the lists and dicts that its class and its module keep."""
    if not issubclass(type(obj), type):
        return [type(obj), *parts_of(obj)]
    module = getattr(sys.modules.get(obj.__module__), "__dict__", {}) if is_library(obj) else {}
    kept = (*vars(obj).values(), *(value for name, value in module.items() if name[:2] != "__"))
    return [*(value for value in kept if type(value) in (list, dict, set)), *obj.__bases__, *parts_of(obj)]
