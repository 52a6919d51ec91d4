"""A course's subclasses of built-in types, and classes themselves: what they are, and their attributes.

With attributes, such a value is an object whose first field, as in `(list)`, holds the built-in part.
"""

from __future__ import annotations

from _weakref import ref
from gc import get_referents

from lectrace.values.introspection import MISSING, class_attribute, definer_of, is_library, is_loaded_subclass
from lectrace.values.readers import instances
from lectrace.values.readers.scalars import Label
from lectrace.values.reading import Reading, polled, scalar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Reader

_SCALARS: dict[str, Any] = {"int": int.__int__, "float": float.__float__, "str": str.__str__}
_EXTENDED = (*_SCALARS, "list", "tuple", "named tuple", "dict", "set", "exception")
# Python's own bookkeeping in a class.
_NOT_DATA = ("_abc_impl", "_is_protocol", "_is_runtime_protocol", "_fields", "_field_defaults")


class BuiltInPart:
    """An object, seen as an instance of its built-in base alone."""

    __slots__ = ("__weakref__", "name", "obj", "reader")

    def __init__(self, obj: object, name: str, reader: Reader) -> None:
        self.obj = obj
        self.name = name
        self.reader = reader


# A part keeps its object alive, and so its `id` its own.
_parts: dict[int, ref[BuiltInPart]] = {}


def read_part(part: BuiltInPart, limits: Limits) -> Reading:
    reading = part.reader(part.obj, limits)
    reading.form = (reading.form[0], part.name, *reading.form[2:])
    reading.fragile |= class_attribute(type(part.obj), "__del__") is not MISSING
    return reading


def extended_reader(cls: type, rule: str, base: Reader) -> Reader | None:
    """None if the base's own reader tells all."""
    if rule not in _EXTENDED:
        return None
    has_repr = rule in _SCALARS and not is_library(definer_of(cls, "__repr__") or object)
    if not (has_repr or cls.__dictoffset__ or instances.slots_of(cls)):
        return None
    name = rule if rule == "exception" else _built_in_name(cls)
    # These two keep their entries in an attribute.
    inner = ("data", "maps") if is_loaded_subclass(cls, "collections", "UserDict", "ChainMap") else ()
    attributes = instances.attribute_reader(cls, lambda found: {k: found[k] for k in found if k not in inner})

    def read(obj: object, limits: Limits) -> Reading:
        reading = attributes(obj, limits)
        if not reading.content and not has_repr:
            return _also_following(base(obj, limits), reading)
        if rule in _SCALARS:
            part = _SCALARS[rule](obj)
        elif rule == "exception":
            part, reading = Label(cls.__name__, str(base(obj, limits).content)), polled(reading)
        else:
            part = _part_of(obj, name, base)
        reading.form = ("object", cls.__name__, (f"({name})", *(reading.form[2] or ())), None)
        reading.content = [part, *reading.content]
        counts = {key: count + 1 for key, count in (reading.details or {}).items()}
        reading.details = counts | {"builtIn": name}
        return reading

    return instances.repr_reader(cls, read) if has_repr else read


def guarded(rule: str, base: Reader) -> Reader:
    """For a reader that calls methods which the subclass may have replaced."""
    if rule not in ("date", "path", "number", "array", "table"):
        return base
    from lectrace.values.display.guard import call_for_display

    return lambda obj, limits: call_for_display(lambda target: base(target, limits), obj)


def read_class(cls: type, limits: Limits) -> Reading:
    text = f"<class {cls.__name__}>"
    own = [] if is_loaded_subclass(cls, "enum", "Enum") else [b for b in cls.__mro__ if not is_library(b)]
    data = {
        name: value
        for base in reversed(own)
        for name, value in base.__dict__.items()
        if not (name.startswith("__") and name.endswith("__")) and name not in _NOT_DATA
        if class_attribute(type(value), "__get__") is MISSING and not issubclass(type(value), type)
    }
    if data:
        reading = instances.of_fields(cls, {"(class)": Label("type", text, "class")} | data, limits)
        reading.form = ("object", cls.__name__, *reading.form[2:])
    else:
        reading = scalar("text", cls, text)
    reading.details = {**(reading.details or {}), "builtIn": "class"}
    reading.holders = reading.keyed = tuple(get_referents(base.__dict__)[0] for base in own)
    return reading


def _built_in_name(cls: type) -> str:
    known = (
        base.__name__ for base in cls.__mro__ if base.__module__ == "builtins" or base.__name__ == "deque"
    )
    return next(known).replace("object", "dict" if hasattr(cls, "keys") else "list")


def _also_following(reading: Reading, attributes: Reading) -> Reading:
    """So that a first attribute is noticed."""
    probe, own = reading.probe, attributes.keyed
    reading.fragile |= attributes.fragile
    if reading.polled and isinstance(reading.content, list) and probe:
        size = sum(map(len, own))
        return polled(reading, lambda: sum(map(len, own)) == size and probe())
    if not reading.polled:
        reading.holders = attributes.holders
    return reading


def _part_of(obj: object, name: str, reader: Reader) -> BuiltInPart:
    key = id(obj)
    part = _parts[key]() if key in _parts else None
    if part is None:
        part = BuiltInPart(obj, name, reader)
        _parts[key] = ref(part, lambda _: _parts.pop(key, None))
    return part
