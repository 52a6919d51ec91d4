"""Objects that show as named fields."""

from __future__ import annotations

from lectrace.values.addresses import without_addresses
from lectrace.values.introspection import (
    MISSING,
    class_attribute,
    display_warnings,
    has_hidden_state,
    instance_dict,
    is_library,
)
from lectrace.values.readers.scalars import Label
from lectrace.values.reading import Reading, halves, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Reader

_SLOT = type(Label.text)  # type: ignore[misc]
_NOT_VISIBLE = "contents not visible"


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
    from lectrace.values.display.guard import attribute_for_display

    def read(obj: object, limits: Limits) -> Reading:
        fields = {}
        for name in names:
            try:
                fields[name] = attribute_for_display(obj, name, object.__getattribute__)
            except Exception as error:
                warn_if_refused(error, f"the field `{name}` of {type(obj).__name__}")  # Or it is not set yet.
        return polled(of_fields(obj, fields, limits))

    return read


def warn_if_refused(error: Exception, what: str) -> None:
    from lectrace.values.display.guard import Refused

    if isinstance(error, Refused) and str(error).startswith("would"):
        display_warnings[f"{what} is not used, since running it {error}. Make it free of side effects"] = None


def dataclass_reader(cls: type) -> Reader:
    declared = class_attribute(cls, "__dataclass_fields__")
    names = [name for name, field in declared.items() if field._field_type.name == "_FIELD"]
    # A field that `__init__` does not set has its default on the class.
    defaults = {
        name: declared[name].default for name in names if class_attribute(cls, name) is declared[name].default
    }
    library = is_library(cls)

    def fields(found: dict[str, Any]) -> dict[str, Any]:
        known = defaults | found if defaults else found
        return {name: known[name] for name in names if name in known} | (_public(found) if library else found)

    return attribute_reader(cls, fields)


def object_reader(cls: type, is_leaf: Callable[[type], bool]) -> Reader:
    """A library's object keeps its private attributes, and the objects for which `is_leaf` holds, closed."""
    if not is_library(cls) or cls.__name__ in ("SimpleNamespace", "Namespace"):
        return attribute_reader(cls, lambda found: found)

    def closed(found: dict[str, Any]) -> dict[str, Any]:
        return {k: Label(type(v).__name__) if is_leaf(type(v)) else v for k, v in _public(found).items()}

    return attribute_reader(cls, closed)


def admitting_reader(cls: type, attributes: Reader) -> Reader:
    """For a class with no `__repr__`. It says so if its attributes are not the whole of an object."""
    library, compiled, slots = is_library(cls), has_hidden_state(cls), len(slots_of(cls))
    # A lecture may go on to give the class a `__repr__`.
    bindings = tuple(
        (id(own), own.__dict__, "__repr__", MISSING) for own in cls.__mro__ if not is_library(own)
    )

    def read(obj: object, limits: Limits) -> Reading:
        reading = attributes(obj, limits)
        reading.bindings = bindings
        if compiled or (library and slots + len(instance_dict(obj) or ()) > len(reading.content)):
            if reading.content:
                reading.details = {**(reading.details or {}), "notes": ["private state not shown"]}
                reading.details["partial"] = True
            else:
                reading.form, reading.content = (
                    ("text", cls.__name__, None, None),
                    f"<{cls.__name__}: {_NOT_VISIBLE}>",
                )
        return reading

    return read


def repr_reader(cls: type, attributes: Reader) -> Reader:
    from lectrace.values.display.guard import Guard, Refused

    def read(obj: object, limits: Limits) -> Reading:
        reading = attributes(obj, limits)
        guard = Guard(strict=True)
        try:
            whole = guard.run(repr, obj)
            text = without_addresses(whole)
        except Refused as refusal:
            reading = attributes(obj, limits)  # In case it was stopped too late.
            details: dict[str, Any] = {"notes": [f"__repr__ not used: it {refusal}"]}
        except Exception:
            details = {}  # Half built, perhaps: its attributes show until the text works.
        else:
            # Python writes "..." for an object that is met within itself, and that depends on the start.
            reading.own_repr = whole if "..." not in whole else None
            missing = len(text) - limits.max_string
            details = {
                "text": f"{text[: limits.max_string]}… {missing:,} more characters" if missing > 0 else text
            }
        if "text" not in details and not reading.content and (is_library(cls) or has_hidden_state(cls)):
            details["text"] = f"<{cls.__name__}: {_NOT_VISIBLE}>"
        reading.details = {**(reading.details or {}), **details} or None
        return guard.keep_current(reading)

    return read


def _public(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if not str(name).startswith("_")}


def slots_of(cls: type) -> list[tuple[str, Any]]:
    bases = [base for base in reversed(cls.__mro__) if "__slots__" in base.__dict__]
    return [(name, slot) for base in bases for name, slot in base.__dict__.items() if type(slot) is _SLOT]


def attribute_reader(cls: type, choose: Callable[[dict[str, Any]], dict[str, Any]]) -> Reader:
    slots = slots_of(cls)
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
