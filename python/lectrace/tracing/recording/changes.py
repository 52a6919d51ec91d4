"""Decides where to search for changes at a step, since most statements can have changed little or nothing.

Searching a data frame or a model costs a hundred times what the rest of a step does. The search is narrowed
only if the statement ran no code without steps, and no other thread is running.
"""

from __future__ import annotations

from _thread import _count
from gc import get_referents

from lectrace.tracing.program.effects import Effect, Effects
from lectrace.values.introspection import (
    FUNCTION,
    MISSING,
    class_attribute,
    course_sources,
    has_hidden_state,
    instance_dict,
    is_library,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.effects import Path
    from lectrace.tracing.program.statements import Statement
    from lectrace.tracing.recording.calls import Call
    from lectrace.tracing.recording.files import Files
    from lectrace.values.heap import Heap

_ATOMS = frozenset({int, float, str, bool, complex, bytes, type(None)})
_CONTAINERS = ("list", "dict", "set", "deque", "defaultdict", "Counter", "OrderedDict")
# With these, a loop over an iterator or a plain assignment can change what is on show.
_INDIRECT = (
    "map(",
    "filter(",
    "iter(",
    "accumulate(",
    "while(",
    "globals(",
    "vars(",
    "locals(",
    "__dict__",
)
_MOST_CANDIDATES = 1_000
_MOST_HELD = 200_000
_STEPS_BEFORE_SEARCHING_LIBRARIES = 4


class ChangeSearch:
    def __init__(self, heap: Heap, files: Files) -> None:
        self._heap = heap
        self._watch = heap.watch
        self._files = files
        self._effects: dict[Statement, Effect | None] = {}
        self._analyses: dict[str, Effects] = {}
        self._sources_checked = 0
        self._indirect = False
        self._plain_types: dict[type, bool] = {}
        self._held: set[int] | None = None
        """The `id` of all that the libraries' objects on show lead to. Empty if there is too much."""
        self._calm_steps = 0
        self._last_call: Call | None = None

    def refresh(self, call: Call) -> None:
        watch = self._watch
        if watch.disturbed or _count() or not watch.remember:
            self._last_call = call
            return self._search_all()
        try:
            effect = self._effects[call.statement]
        except KeyError:
            effect = self._effects[call.statement] = self._effect_of(call)
        # A call in the middle of the statement may have moved what its names and paths lead to.
        interrupted, self._last_call = call is not self._last_call, call
        if effect is None or (interrupted and effect.changed):
            return self._search_all()
        may_change = bool(effect.changed)
        for name in effect.counters:
            if type(call.seen.get(name, MISSING)) not in _ATOMS:
                may_change = True
        changed = self._changed_by(effect, call) if may_change else []
        if changed is None:
            return self._search_all()
        libraries = bool(changed and watch.libraries) and self._may_be_held(changed)
        if self._indirect or (effect.reads_items and watch.has_defaultdict):
            self._heap.refresh(libraries=libraries)
        elif changed or (watch.has_other_polls and _binds_beyond_itself(call)):
            self._heap.refresh(among=changed, libraries=libraries)

    def _search_all(self) -> None:
        self._watch.disturbed = bool(_count())
        self._held, self._calm_steps = None, 0
        if len(course_sources) != self._sources_checked:
            self._sources_checked = len(course_sources)
            self._indirect = any(word in text for text in course_sources.values() for word in _INDIRECT)
        self._heap.refresh()

    def _effect_of(self, call: Call) -> Effect | None:
        statement, file = call.statement, call.function.code.co_filename
        if statement is call.function.header:
            return Effect()
        node = next((node for node, found in call.function.statements if found is statement), None)
        if node is None or statement.whole:
            return None
        if file not in self._analyses:
            self._analyses[file] = Effects(self._files.programs[file])
        return self._analyses[file].of(node)

    def _may_be_held(self, changed: list[Any]) -> bool:
        """By a library's object, whose text may then have changed with them."""
        watch = self._watch
        if watch.libraries_came:
            watch.libraries_came, self._held = False, None
        if self._held is None:
            self._calm_steps += 1
            if self._calm_steps < _STEPS_BEFORE_SEARCHING_LIBRARIES:
                return True
            self._held = _held_by([node.obj for node in watch.libraries.values()])
        if self._held and not self._held.isdisjoint(map(id, changed)):
            self._held, self._calm_steps = None, 0
        return not self._held

    def _changed_by(self, effect: Effect, call: Call) -> list[Any] | None:
        """None if one of them may be a library's object."""
        frame = call.frame
        if call.function.is_top_level:
            scopes: tuple[Any, ...] = (frame.f_globals,)
        elif call.inspected:
            # Where it binds nothing, its locals are still those of the last step.
            unbound = call.in_sync and call.steady and call.statement.binds == ()
            scopes = (call.seen if unbound else frame.f_locals, frame.f_globals)
        else:
            return None
        changed = []
        for path in effect.paths:
            candidates = self._candidates(path, scopes)
            if candidates is None:
                return None
            if not _ATOMS.issuperset(map(type, candidates)):
                changed += [obj for obj in candidates if type(obj) not in _ATOMS and type(obj) is not tuple]
        if not all(map(self._is_plain, set(map(type, changed)))):
            return None
        return (
            None if any(_has_callable(obj, name) for name in effect.methods for obj in changed) else changed
        )

    def _candidates(self, path: Path, scopes: tuple[Any, ...]) -> list[Any] | None:
        """All that the path can lead to or through, found without running any code."""
        name = path[0]
        found = [scopes[0][name] if name in scopes[0] else scopes[-1].get(name, self)]
        passed: list[Any] = []
        for attribute in path[1:]:
            holders, found = found, []
            passed += holders
            for holder in holders:
                if not (type(holder) is tuple or self._is_plain(type(holder))):
                    return None
                if attribute is not None:
                    found.append((instance_dict(holder) or {}).get(attribute, self))
                elif type(holder).__name__ in (*_CONTAINERS, "tuple") and len(holder) <= _MOST_CANDIDATES:
                    found += holder.values() if isinstance(holder, dict) else holder
                else:
                    return None
            if len(found) > _MOST_CANDIDATES:
                return None
        return passed + found

    def _is_plain(self, cls: type) -> bool:
        if cls not in self._plain_types:
            built_in = cls.__name__ in _CONTAINERS and cls.__module__ in ("builtins", "collections")
            own = (
                not any(map(is_library, cls.__mro__[:-1])) and cls is not object and not has_hidden_state(cls)
            )
            self._plain_types[cls] = built_in or (own and cls.__name__ not in _CONTAINERS)
        return self._plain_types[cls]


def _has_callable(obj: object, name: str) -> bool:
    """One that is no method, as after `self.push = self.items.append`, can change another object."""
    if type(obj).__name__ in _CONTAINERS:
        return False
    member = class_attribute(type(obj), name)
    if member is MISSING:
        return name in (instance_dict(obj) or ()) or class_attribute(type(obj), "__getattr__") is not MISSING
    return type(member) is not FUNCTION or name in (instance_dict(obj) or ())


def _binds_beyond_itself(call: Call) -> bool:
    """Whether it can assign a variable that a hook or a `__repr__` may read."""
    function = call.function
    code = function.code
    return bool(
        function.is_top_level or function.names.declared_global or code.co_cellvars or code.co_freevars
    )


def _held_by(roots: list[Any]) -> set[int]:
    held = set(map(id, roots))
    while roots:
        found = {id(obj): obj for obj in get_referents(*roots) if type(obj) not in _ATOMS}
        roots = [obj for key, obj in found.items() if key not in held and not _is_code(type(obj))]
        held.update(found)
        if len(held) > _MOST_HELD:
            return set()
    return held


def _is_code(cls: type) -> bool:
    """These lead to everything in the program."""
    return cls is FUNCTION or issubclass(cls, type) or cls.__name__ in ("module", "frame", "code")
