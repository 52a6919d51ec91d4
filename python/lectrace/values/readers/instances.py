"""Objects that show as named fields."""

from __future__ import annotations

from lectrace.values.introspection import (
    MISSING,
    call_muted,
    class_attribute,
    definer_of,
    instance_dict,
    is_library,
    without_addresses,
)
from lectrace.values.readers.scalars import Label
from lectrace.values.reading import Reading, halves, polled
from lectrace.values.time_limit import call_with_time_limit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Reader

_SLOT = type(Label.cls)  # type: ignore[misc]
_CODE = type(call_muted.__code__)


def of_fields(obj: object, fields: dict[str, Any], limits: Limits) -> Reading:
    names, items, details = tuple(map(str, fields)), list(fields.values()), None
    if len(items) > limits.max_items:
        head, tail = halves(limits.max_items)
        details = {"length": len(items), "gap": head}
        names = names[:head] + names[len(items) - tail :]
        del items[head : len(items) - tail]
    return Reading(("object", type(obj).__name__, names, None), items, details)


def read_named_tuple(obj: Any, limits: Limits) -> Reading:
    return of_fields(obj, dict(zip(type(obj)._fields, tuple.__iter__(obj), strict=True)), limits)


def chosen_fields_reader(names: tuple[str, ...]) -> Reader:
    def read(obj: object, limits: Limits) -> Reading:
        fields = {}
        for name in names:
            try:
                fields[name] = call_muted(lambda owner: object.__getattribute__(owner, name), obj)  # noqa: B023
            except Exception:
                continue  # Not set yet.
        return polled(of_fields(obj, fields, limits))

    return read


def dataclass_reader(cls: type) -> Reader:
    declared = class_attribute(cls, "__dataclass_fields__")
    names = [name for name, field in declared.items() if field._field_type.name == "_FIELD"]
    # A field that `__init__` does not set has its default on the class.
    defaults = {
        name: declared[name].default for name in names if class_attribute(cls, name) is declared[name].default
    }
    extended = "__dataclass_fields__" not in cls.__dict__

    def fields(found: dict[str, Any]) -> dict[str, Any]:
        known = defaults | found if defaults else found
        chosen = {name: known[name] for name in names if name in known}
        return chosen | found if extended else chosen

    return _attribute_reader(cls, fields)


def object_reader(cls: type, is_leaf: Callable[[type], bool]) -> Reader:
    """A library's object keeps its private attributes, and the objects for which `is_leaf` holds, closed."""
    if not is_library(cls) or cls.__name__ in ("SimpleNamespace", "Namespace"):
        return _attribute_reader(cls, lambda found: found)

    def public(found: dict[str, Any]) -> dict[str, Any]:
        return {
            k: Label(v) if is_leaf(type(v)) else v for k, v in found.items() if not str(k).startswith("_")
        }

    return _attribute_reader(cls, public)


def repr_reader(cls: type, attributes: Reader) -> Reader:
    library = is_library(cls)
    follows_attributes = not library and _reads_only_attributes(cls, class_attribute(cls, "__repr__"), set())

    def read(obj: object, limits: Limits) -> Reading:
        reading = attributes(obj, limits)
        try:
            text = without_addresses(
                call_muted(repr, obj) if library else call_with_time_limit(_repr_without_getattr, obj)
            )
        except Exception:
            return polled(reading)  # Half built, perhaps: its attributes show until the text works.
        missing = len(text) - limits.max_string
        if missing > 0:
            text = f"{text[: limits.max_string]}… {missing:,} more characters"
        reading.details = {**(reading.details or {}), "text": text}
        # A text that long is too slow to make at every step.
        reading.derived = follows_attributes or missing > 0
        reading.polled = not reading.derived
        return reading

    return read


def _repr_without_getattr(obj: object) -> str:
    """A half-built object's `__repr__` asks for what is not there yet. The lecture must not hear of it."""
    owner = definer_of(type(obj), "__getattr__")
    if owner is None or is_library(owner):
        return repr(obj)
    fallback = owner.__dict__["__getattr__"]
    type.__delattr__(owner, "__getattr__")
    try:
        return repr(obj)
    finally:
        type.__setattr__(owner, "__getattr__", fallback)


def _attribute_reader(cls: type, choose: Callable[[dict[str, Any]], dict[str, Any]]) -> Reader:
    slots = [
        (name, slot)
        for base in reversed(cls.__mro__)
        if "__slots__" in base.__dict__
        for name, slot in base.__dict__.items()
        if type(slot) is _SLOT
    ]
    fragile = is_library(cls) or class_attribute(cls, "__del__") is not MISSING

    def read(obj: object, limits: Limits) -> Reading:
        own = instance_dict(obj)
        found = own or {}
        if slots:
            found = {
                name: value for name, slot in slots if (value := _slot_value(slot, obj)) is not MISSING
            } | found
        reading = of_fields(obj, choose(found), limits)
        reading.holders = (obj,) if own is None else (obj, own)
        reading.keyed = () if own is None else (own,)
        reading.fragile = fragile
        return reading

    return read


def _slot_value(slot: Any, obj: object) -> Any:
    try:
        return slot.__get__(obj)
    except AttributeError:
        return MISSING


def _reads_only_attributes(cls: type, function: Any, seen: set[Any]) -> bool:
    """Whether a method, as far as its names tell, uses no global, class-wide or captured state."""
    function = function.fget if type(function) is property else function
    code = getattr(function, "__code__", None)
    if code is None or set(code.co_freevars) - {"__class__"}:
        return False
    codes = [code]
    for inner in codes:
        codes += [constant for constant in inner.co_consts if type(constant) is _CODE]
    for name in {name for inner in codes for name in inner.co_names} - seen:
        seen.add(name)
        for used in (function.__globals__.get(name, MISSING), class_attribute(cls, name)):
            harmless = used is MISSING or type(used) is _SLOT or name in ("__class__", "__name__")
            if not harmless and not _reads_only_attributes(cls, used, seen):
                return False
    return True
