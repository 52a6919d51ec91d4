"""Runs a `__repr__`, a hook or a property for display, and stops it before it changes the program.

For the length of the call, each function of the course that it can reach gets a guarded version of its code
(see `rewriting`). That may change the objects that it has made itself, and no others.
"""

from __future__ import annotations

import sys
from _functools import partial  # type: ignore[import-not-found]
from _operator import is_
from _thread import _count
from time import process_time

from lectrace.values import introspection
from lectrace.values.addresses import without_addresses
from lectrace.values.display import library_calls
from lectrace.values.display.existing import is_array
from lectrace.values.display.footprint import holders_of
from lectrace.values.display.kinds import CODE, CONTAINER, COURSE, LIBRARY, NAMESPACE, kinds
from lectrace.values.display.reach import Reach, Stop
from lectrace.values.display.versions import current, is_cache, is_of_course
from lectrace.values.introspection import (
    ATOMS,
    MISSING,
    call_muted,
    class_attribute,
    instance_dict,
    is_library,
)
from lectrace.values.reading import fresh_reprs, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

    from lectrace.values.reading import Binding, Reading

_MOST_SECONDS = 1.0
_TICKS_BETWEEN_CLOCKS = 1_000
_MOST_OVERFLOWS = 100
_ENDLESS = "does not end on some value, such as one with a cycle"
_FORMATTING = (repr, str, format, ascii, type, id, isinstance, len)

_given_up: set[type] = set()
_overflows: dict[type, int] = {}


class Refused(Exception):
    """The call was stopped. The message ends the sentence "Running it …"."""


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


class Guard(Reach):
    """One call. If not `strict`, library functions of unknown effect may run, and printing is dropped."""

    def __init__(self, *, strict: bool) -> None:
        super().__init__()
        self._bindings: dict[tuple[int, str], Binding] = {}
        self._reused: list[int] = []
        self._strict = strict
        self._unsure = False
        self._deadline = 0.0

    def run(self, function: Callable[[Any], Any], obj: object) -> Any:
        cls = type(obj)
        if cls in _given_up:
            raise Refused("has gone wrong before")
        before = _attributes_of(obj)
        around, current.guard = current.guard, self
        # What unguarded code prints must not reach a stream that the program reads back.
        redirected = sys.stdout if sys.stdout is not sys.__stdout__ and not _count() else None
        if redirected:
            sys.stdout = sys.__stdout__
        try:
            result = call_muted(partial(self._run, function), obj)
        except Stop:
            result = None
        except SystemExit:
            self._refusal = "would end the program"
        except RecursionError:
            if _stack_is_deep():
                raise
            # A list that is being relinked has a cycle for a step or two.
            _overflows[cls] = _overflows.get(cls, 0) + 1
            if _overflows[cls] > _MOST_OVERFLOWS:
                self._give_up(cls, _ENDLESS)
            self._refusal = _ENDLESS
            self._unsure |= len(self._met) > _MOST_OVERFLOWS  # A long chain is too costly to watch.
            _warn(cls, f"{_ENDLESS}. There, attributes show")
        finally:
            if redirected:
                sys.stdout = redirected
            for guarded, code in self._originals:
                guarded.__code__ = code
            current.guard = around
        # Code without a source cannot be guarded.
        if not _count() and not all(map(is_, _attributes_of(obj), before)):
            self._give_up(cls, "has changed the program's data, so later steps may differ from a plain run")
        if self._refusal == "does not end":
            self._give_up(cls, _ENDLESS)
        if self._refusal:
            raise Refused(self._refusal)
        return result

    def keep_current(self, reading: Reading) -> Reading:
        """Has a reading that was made from this call's result read again whenever that may differ."""
        holders = None if reading.polled or self._unsure else holders_of(list(self._met.values()), self._made)
        if holders is None:
            reading.own_repr = None
            return polled(reading)
        reading.holders = (*holders, *self._cells())
        reading.keyed = tuple(dict.keys(obj) for obj in holders if issubclass(type(obj), dict))
        reading.bindings, reading.reused = tuple(self._bindings.values()), self._reused
        return reading

    def _run(self, function: Callable[[Any], Any], obj: object) -> Any:
        self._existing.inputs += (function, obj)
        self.see(function)
        return function(self.expose(obj))

    def _give_up(self, cls: type, reason: str) -> NoReturn:
        _given_up.add(cls)
        _warn(cls, f"{reason}. From there on, its objects show their attributes")
        raise Refused(reason) from None

    # Guarded code calls the methods from here to `importing`, and the public ones of `Reach`.

    def enter(self, *names: str) -> bool:
        introspection.display_calls[0] += 1
        self._read_globals(sys._getframe(1).f_globals, *names)
        return self.tick()

    def has_text(self, obj: object) -> bool:
        """Without this, a change at the end of a chain would take quadratic time to show."""
        function = class_attribute(type(obj), "__repr__") if id(obj) in fresh_reprs else None
        return getattr(function, "__code__", None) is sys._getframe(1).f_code

    def text(self, obj: object) -> str:
        self._reused.append(id(obj))
        return fresh_reprs[id(obj)]

    def tick(self) -> bool:
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_CLOCKS == 0:
            self._deadline = self._deadline or process_time() + _MOST_SECONDS
            if process_time() > self._deadline:
                self._refuse("does not end")
        return True

    def attribute(self, obj: Any, name: str) -> Any:
        cls = type(obj)
        if cls in ATOMS:
            return obj
        if id(obj) not in self._met:
            self._meet(obj)
        if issubclass(cls, type(sys)):
            self._read_globals(vars(obj), name)
        elif kinds[cls] == NAMESPACE:
            self._existing.inputs.append(class_attribute(obj, name))
        elif kinds[cls] == COURSE and name not in (instance_dict(obj) or ()):
            self._existing.inputs.append(class_attribute(cls, name))
            if is_cache(self._existing.inputs[-1]):
                self._refuse("would fill a cache")
        return obj

    def item(self, obj: Any, key: Any) -> Any:
        adds_keys = getattr(class_attribute(type(obj), "__missing__"), "__objclass__", None)
        if adds_keys and key not in obj and not self._is_new(obj):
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
        if not is_of_course(function) and not self._allows(function, arguments, keywords):
            return type(None)
        return partial(function, *arguments, **keywords)

    def changing(self, obj: Any) -> Any:
        if is_array(obj):
            memory = obj.base if is_array(obj.base) else obj
            allowed = memory.base is None and self._is_new(memory)
        else:  # A library's new object may be a view of an old one.
            is_whole = kinds[type(obj)] != LIBRARY or type(obj) is bytearray
            allowed = is_whole and self._is_new(obj)
        if not allowed:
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
        if reader is None or any(cell is reader.__closure__[0] for cell in self._cells()):
            self._refuse(f"would change `{name}`")

    def entering(self, manager: Any) -> Any:
        if kinds[type(manager)] != COURSE and id(manager) not in self._made and self._strict:
            self._refuse("would enter a `with` block")
        return manager

    def matching(self, subject: Any, *names: str) -> Any:
        """Class patterns may read these attributes of anything within the subject."""
        self.expose(subject)
        for obj in list(self._met.values()) if names else ():
            for name in names:
                self.attribute(obj, name)
        return subject

    def importing(self, module: str) -> None:
        is_harmless = module in sys.modules or module.partition(".")[0] in sys.stdlib_module_names
        if self._strict and not is_harmless:
            self._refuse(f"would import {module}")

    def _cells(self) -> list[Any]:
        """Those of the closures that were there before this call."""
        return [cell for function, _ in self._originals for cell in function.__closure__ or ()]

    def _read_globals(self, namespace: dict[str, Any], *names: str) -> None:
        for name in names:
            self._existing.inputs.append(value := namespace.get(name, MISSING))
            self._bindings[id(namespace), name] = (id(namespace), namespace, name, value)

    def _construct(self, cls: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if class_attribute(cls, "__del__") is not MISSING:
            self._refuse(f"would make a {cls.__name__}, which has a __del__")
        for field in getattr(cls.__dict__.get("__dataclass_fields__"), "values", tuple)():
            if callable(field.default_factory) and field.name not in keywords:
                self.call(self.see(field.default_factory))
        if class_attribute(type(cls), "__call__") is not class_attribute(type, "__call__"):
            return cls(*arguments, **keywords)
        obj = self.made(cls.__new__(cls, *arguments, **keywords))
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
        elif name in ("format", "format_map") and type(getattr(function, "__self__", None)) is str:
            self._check_fields(function.__self__, arguments, keywords if name == "format" else None)
        else:
            self._check_effect(function, arguments, keywords)
        for argument in given if name not in ("len", "type", "id", "isinstance", "vars") else ():
            self.expose(argument)
            is_callback = kinds[type(argument)] == CODE and not is_of_course(argument)
            if is_callback and not self._allows(argument, (), {}):
                self._refuse("would print")
        if self._holds_iterator and not any(function is known for known in _FORMATTING):
            self._refuse("would use up an iterator")
        return True

    def _check_fields(self, template: str, arguments: tuple[Any, ...], keywords: Any) -> None:
        """Reads what `"{0.area}"` will read. With no `keywords`, names are keys of the only argument."""
        for first, rest in library_calls.fields_of(template) if arguments or keywords else ():
            named = arguments[0] if keywords is None else keywords
            obj = arguments[first] if isinstance(first, int) else self.item(named, first)
            for is_attribute, key in rest:
                obj = getattr(self.attribute(obj, key), key) if is_attribute else self.item(obj, key)

    def _check_effect(self, function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        if is_cache(function):
            self._refuse("would fill a cache")
        effect = library_calls.effect_of(function, arguments, keywords)
        if effect == library_calls.CHANGES_SUBJECT:
            self.changing(library_calls.subject_of(function, arguments))
        elif effect == library_calls.CHANGES_STATE:
            self._refuse("would draw random numbers")
        elif effect == library_calls.UNKNOWN and self._strict:
            self._refuse(f"would call {getattr(function, '__name__', type(function).__name__)}()")
        self._unsure |= effect == library_calls.UNKNOWN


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


def _attributes_of(obj: object) -> list[object]:
    return [*((kinds[type(obj)] == COURSE and instance_dict(obj)) or {}).values(), MISSING]


def _warn(cls: type, message: str) -> None:
    introspection.display_warnings[f"the __repr__ or hook of {cls.__name__} {message}"] = None


def _stack_is_deep() -> bool:
    """Then it was the program that used up the room."""
    try:
        return bool(sys._getframe(sys.getrecursionlimit() // 2))
    except ValueError:
        return False
