"""Runs a `__repr__`, a hook or a property for display, and stops it before it changes the program.

For the length of the call, each function of the course that it can reach gets a guarded version of its code
(see `rewriting`). That may change the objects that it has made itself, and no others.
"""

from __future__ import annotations

import sys
from _functools import partial  # type: ignore[import-not-found]
from _thread import _count, _local
from time import process_time

from lectrace.values.addresses import without_addresses
from lectrace.values.display import library_calls
from lectrace.values.display.footprint import Footprint
from lectrace.values.display.kinds import (
    ATOM,
    ATOMS,
    CODE,
    CONTAINER,
    COURSE,
    ITERATOR,
    LIBRARY,
    NAMESPACE,
    functions_behind,
    is_cache,
    is_container,
    kinds,
)
from lectrace.values.introspection import (
    FUNCTION,
    MISSING,
    call_muted,
    class_attribute,
    display_warnings,
    instance_dict,
    is_library,
    is_library_file,
)
from lectrace.values.reading import fresh_reprs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import CodeType
    from typing import Any, NoReturn

_MOST_SECONDS = 1.0
_TICKS_BETWEEN_CLOCKS = 1_000
_LIBRARY_PARTS = 300
_FORMATTING = (repr, str, format, ascii, type, id, isinstance, len)

_versions: dict[int, tuple[CodeType, CodeType | None]] = {}
"""By the `id` of some code: that code, and what to run in its place if anything."""
_given_up: set[type] = set()


class Refused(Exception):
    """The call was stopped. The message ends the sentence "Running it …"."""


class _Stop(BaseException):
    """No `except Exception` in the course's code may catch it."""


def display_text(obj: object) -> str:
    """`repr`, without addresses. Raises `Refused` if it might change something."""
    return without_addresses(Guard(strict=True).run(repr, obj))


def call_for_display(function: Callable[[Any], Any], obj: object) -> Any:
    """For code that the author has asked us to run. Raises `Refused` only if it surely changes something."""
    return Guard(strict=False).run(function, obj)


def attribute_for_display(obj: object, name: str, lookup: Callable[[Any, str], Any]) -> Any:
    if name in (instance_dict(obj) or ()) and class_attribute(type(obj), name) is MISSING:
        return lookup(obj, name)
    guard = Guard(strict=False)
    return guard.run(lambda target: lookup(guard.attribute(target, name), name), obj)


class Guard:
    """One call. If not `strict`, library functions of unknown effect may run, and printing is dropped."""

    def __init__(self, *, strict: bool, most_items: int = sys.maxsize) -> None:
        self.footprint = Footprint(most_items)
        self._strict = strict
        self._refusal = ""
        self._made: dict[int, object] = {}
        self._met: dict[int, object] = {}
        self._exposed: set[int] = set()
        self._originals: list[tuple[Any, CodeType]] = []
        self._holds_iterator = False
        self._ticks = 0
        self._deadline = 0.0

    def run(self, function: Callable[[Any], Any], obj: object) -> Any:
        cls = type(obj)
        if cls in _given_up:
            raise Refused("has gone wrong before")
        around, _current.guard = _current.guard, self
        # What unguarded code prints must not reach a stream that the program reads back.
        redirected = sys.stdout if sys.stdout is not sys.__stdout__ and not _count() else None
        if redirected:
            sys.stdout = sys.__stdout__
        try:
            result = call_muted(partial(self._run, function), obj)
        except _Stop:
            result = None
        except RecursionError:
            if _stack_is_deep():
                raise
            self._give_up(cls, "does not end on some value, such as one with a cycle")
        finally:
            if redirected:
                sys.stdout = redirected
            for function, code in self._originals:
                function.__code__ = code
            _current.guard = around
            self._made.clear()
            self._met.clear()
            if not _count() and not self.footprint.is_intact():
                self._give_up(
                    cls, "has changed the program's data, so later steps may differ from a plain run"
                )
        if self._refusal == "does not end":
            self._give_up(cls, "does not end on some value, such as one with a cycle")
        if self._refusal:
            raise Refused(self._refusal)
        return result

    def _run(self, function: Callable[[Any], Any], obj: object) -> Any:
        self.see(function)
        return function(self.expose(obj))

    def _give_up(self, cls: type, reason: str) -> NoReturn:
        _given_up.add(cls)
        subject = f"the __repr__ or hook of {cls.__name__}"
        display_warnings[f"{subject} {reason}. From there on, its objects show their attributes"] = None
        raise Refused(reason) from None

    def _refuse(self, reason: str) -> NoReturn:
        self._refusal = self._refusal or reason
        raise _Stop

    # Guarded code calls the methods from here to `importing`.

    def enter(self) -> bool:
        frame = sys._getframe(1)
        self.footprint.add_globals(frame.f_code, frame.f_globals)
        return self.tick()

    def has_text(self, obj: object) -> bool:
        """Without this, a change at the end of a chain would take quadratic time to show."""
        known = id(obj) in fresh_reprs
        return (
            known
            and getattr(class_attribute(type(obj), "__repr__"), "__code__", None) is sys._getframe(1).f_code
        )

    def text(self, obj: object) -> str:
        self.footprint.took_short_cut = True
        return fresh_reprs[id(obj)]

    def tick(self) -> bool:
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_CLOCKS == 0:
            self._deadline = self._deadline or process_time() + _MOST_SECONDS
            if process_time() > self._deadline:
                self._refuse("does not end")
        return True

    def see(self, obj: Any) -> Any:
        """The code may now do anything with this object, short of what the other methods check."""
        cls = type(obj)
        if cls not in ATOMS:
            if id(obj) not in self._met:
                self._meet(obj)
            if kinds[cls] == ITERATOR and id(obj) not in self._made:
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
                self._holds_iterator |= kind == ITERATOR and parts is ours and id(part) not in self._made
                if kind == CONTAINER:
                    parts += self.footprint.parts_of(part)
                elif kind == COURSE and _runs_unguarded_code(type(part)):
                    attributes += self.footprint.parts_of(part)
                elif kind == LIBRARY:
                    theirs.append(part)
        if theirs:
            self._expose_library_objects(theirs)
        return obj

    def attribute(self, obj: Any, name: str) -> Any:
        cls = type(obj)
        if cls in ATOMS:
            return obj
        if id(obj) not in self._met:
            self._meet(obj)
        kind = kinds[cls]
        if kind == NAMESPACE:
            self.footprint.add_attribute(obj, name)
        elif kind == COURSE and name not in (instance_dict(obj) or ()):
            if is_cache(self.footprint.add_attribute(cls, name)):
                self._refuse("would fill a cache")
        return obj

    def item(self, obj: Any, key: Any) -> Any:
        adds_keys = getattr(class_attribute(type(obj), "__missing__"), "__objclass__", None)
        if adds_keys and id(obj) not in self._made and key not in obj:
            self._refuse("would add a key to a defaultdict")
        return obj[self.expose(key)]

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        """The call itself is made from the guarded code, so that it needs no frame of ours."""
        while type(function) is partial:
            arguments, keywords = (*function.args, *arguments), function.keywords | keywords
            function = self.see(function.func)
        if is_cache(function) and id(function) not in self._made:
            self._refuse("would fill a cache")
        if isinstance(function, type) and not is_library(function):
            return partial(self._construct, function, arguments, keywords)
        if not _is_of_course(function) and not self._allows(function, arguments, keywords):
            return type(None)
        return partial(function, *arguments, **keywords)

    def changing(self, obj: Any) -> Any:
        # A new array may be a view of an old one.
        is_view = kinds[type(obj)] == LIBRARY and not _owns_its_memory(obj)
        if id(obj) not in self._made or is_view:
            self._refuse(f"would change a {type(obj).__name__}")
        return obj

    def updating(self, obj: Any) -> Any:
        """Before `+=` and its kin, which change some objects in place."""
        if kinds[type(obj)] in (CONTAINER, LIBRARY) and not isinstance(obj, tuple | frozenset):
            self.changing(obj)
        return self.see(obj)

    def updating_within(self, holder: Any) -> Any:
        return _Updated(holder, self.updating)

    def rebinding(self, name: str, reader: Any) -> None:
        """A variable that is declared `global`, or `nonlocal` if there is a `reader`."""
        old_cells = (cell for function, _ in self._originals for cell in function.__closure__ or ())
        if reader is None or any(cell is reader.__closure__[0] for cell in old_cells):
            self._refuse(f"would change `{name}`")

    def entering(self, manager: Any) -> Any:
        if kinds[type(manager)] != COURSE and id(manager) not in self._made and self._strict:
            self._refuse("would enter a `with` block")
        return manager

    def importing(self, module: str) -> None:
        if (
            self._strict
            and module not in sys.modules
            and module.partition(".")[0] not in sys.stdlib_module_names
        ):
            self._refuse(f"would import {module}")

    def _own(self, obj: Any) -> None:
        self._made[id(obj)] = obj
        if type(obj) is list and obj and type(obj[0]) is list:  # As from `deepcopy` or `tolist`.
            for index in range(len(obj)):
                if sys.getrefcount(obj[index]) == 2:
                    self._own(obj[index])

    def _meet(self, obj: Any) -> None:
        self._met[id(obj)] = obj
        kind = kinds[type(obj)]
        if kind == CODE:
            self._guard_functions(obj)
        elif kind == COURSE:
            self.see(type(obj))
        elif kind == NAMESPACE and isinstance(obj, type) and not is_library(obj):
            self._guard_class(obj)
        if kind >= CONTAINER and id(obj) not in self._made:
            self.footprint.add_object(obj, kind)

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
            version = _version_of(code)
            if version is not None:
                self._originals.append((function, code))
                function.__code__ = version
                if set(code.co_freevars) - {"__class__"}:
                    self.footprint.add_cells(function.__closure__)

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
                parts += self.footprint.parts_of(part, _LIBRARY_PARTS)

    def _construct(self, cls: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if class_attribute(cls, "__del__") is not MISSING:
            self._refuse(f"would make a {cls.__name__}, which has a __del__")
        if class_attribute(type(cls), "__call__") is not class_attribute(type, "__call__"):
            return cls(*arguments, **keywords)
        obj = cls.__new__(cls, *arguments, **keywords)
        if sys.getrefcount(obj) <= _ONLY_A_LOCAL:
            self._own(obj)
        if isinstance(obj, cls):
            type(obj).__init__(obj, *arguments, **keywords)
        return obj

    def _allows(self, function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool:
        """False if the call is to be left out."""
        name = getattr(function, "__name__", "a function")
        given = (*arguments, *keywords.values())
        if name == "print":
            if id(keywords.get("file")) not in self._made:
                return self._refuse("would print") if self._strict else False
        elif name in ("getattr", "hasattr") and len(arguments) > 1:
            self.attribute(*arguments[:2])
            return True
        else:
            self._check_effect(function, arguments, keywords)
        for argument in given if name not in ("len", "type", "id", "isinstance", "vars") else ():
            self.expose(argument)
            is_callback = kinds[type(argument)] == CODE and not _is_of_course(argument)
            if is_callback and not self._allows(argument, (), {}):
                self._refuse("would print")
        if self._holds_iterator and not any(function is known for known in _FORMATTING):
            self._refuse("would use up an iterator")
        return True

    def _check_effect(self, function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        if is_cache(function):
            self._refuse("would fill a cache")
        effect = library_calls.effect_of(function, arguments, keywords)
        if effect == library_calls.CHANGES_SUBJECT:
            self.changing(library_calls.subject_of(function, arguments))
        elif effect == library_calls.CHANGES_STATE:
            self._refuse("would draw random numbers")
        elif effect == library_calls.UNKNOWN:
            self.footprint.is_complete = False
            if self._strict:
                self._refuse(f"would call {getattr(function, '__name__', type(function).__name__)}()")


class _Updated:
    """Stands in for `holder` in `holder[key] += …` and `holder.name += …`, to check what is taken out."""

    def __init__(self, holder: Any, check: Callable[[Any], Any]) -> None:
        object.__setattr__(self, "parts", (holder, check))

    def __getattribute__(self, name: str) -> Any:
        holder, check = object.__getattribute__(self, "parts")
        return check(getattr(holder, name))

    def __getitem__(self, key: Any) -> Any:
        holder, check = object.__getattribute__(self, "parts")
        return check(holder[key])

    def __setattr__(self, name: str, value: object) -> None:
        setattr(object.__getattribute__(self, "parts")[0], name, value)

    def __setitem__(self, key: Any, value: object) -> None:
        object.__getattribute__(self, "parts")[0][key] = value


class _NoGuard:
    """For another thread that happens to run guarded code meanwhile."""

    def __getattr__(self, name: str) -> Any:
        if name == "call":
            return partial
        if name == "has_text":
            return lambda obj: False
        if name == "item":
            return lambda obj, key: obj[key]
        return lambda obj=True, *rest: obj

    def count_references(self, obj: object) -> int:
        return sys.getrefcount(obj)


class _Current(_local):
    guard: Any = _NoGuard()


def _references_of_a_local() -> int:
    obj = object()
    return sys.getrefcount(obj)


_current = _Current()
_ONLY_AN_ARGUMENT = _NoGuard().count_references([])
_ONLY_A_LOCAL = _references_of_a_local()


def _version_of(code: CodeType) -> CodeType | None:
    if id(code) not in _versions:
        version = None
        if not is_library_file(code.co_filename) and not _is_guarded(code):
            from lectrace.values.display.rewriting import guarded_version

            version = guarded_version(code, _current)
        _versions[id(code)] = (code, version)
    return _versions[id(code)][1]


def _is_guarded(code: CodeType) -> bool:
    return any(constant is _current for constant in code.co_consts)


def _is_of_course(function: Any) -> bool:
    target = function.__func__ if type(function).__name__ == "method" else function
    if type(target) is FUNCTION:
        return not is_library_file(target.__code__.co_filename)
    call = class_attribute(type(function), "__call__")
    return kinds[type(function)] == COURSE and type(call) is FUNCTION and _is_of_course(call)


def _runs_unguarded_code(cls: type) -> bool:
    """Whether it has methods from a library or with no source, which reach its attributes unseen."""
    for base in cls.__mro__[:-1]:
        if is_library(base):
            if base.__name__ not in ("ABC", "Generic", "Protocol"):
                return True
        elif any(type(m) is FUNCTION and not _is_guarded(m.__code__) for m in base.__dict__.values()):
            return True
    return is_container(cls)


def _owns_its_memory(obj: Any) -> bool:
    name = type(obj).__name__
    return name == "bytearray" or (name == "ndarray" and obj.base is None)


def _stack_is_deep() -> bool:
    """Then it was the program that used up the room."""
    try:
        return bool(sys._getframe(sys.getrecursionlimit() // 2))
    except ValueError:
        return False
