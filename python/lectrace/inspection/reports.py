"""Reports on a type, on an object's fields and on a container."""

from __future__ import annotations

import struct
import sys
from collections import Counter

from lectrace._arguments import wrong
from lectrace.inspection.display import Shown, showing
from lectrace.inspection.notation import Writer, more, one_line
from lectrace.inspection.parts import Part, limits_for
from lectrace.values.introspection import MISSING, call_muted, class_attribute, is_loaded_subclass
from lectrace.values.rules import rule_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Unpack

    from lectrace.inspection.display import Display
    from lectrace.inspection.options import Given

_POINTER = struct.calcsize("P")
_IMMUTABLE = (int, float, complex, str, bytes, tuple, frozenset, range, slice, type(None), type(vars(type)))
_IMMUTABLE_RULES = ("bool", "int", "float", "complex", "enum", "date", "path", "number")


def inspect_type(type_or_value: object, **options: Unpack[Given]) -> None:
    """Show the name, module, bases, size and traits of a class, or of a value's class."""
    with showing("inspect_type", options) as display:
        cls = class_of(type_or_value)
        add_type(display, cls, MISSING if cls is type_or_value else type_or_value)


def inspect_report(obj: object, **options: Unpack[Given]) -> None:
    """Show an object's fields, each with its type and value."""
    with showing("inspect_report", options) as display:
        writer = Writer(display.options)
        part = writer.part(obj)
        title = part.type + writer.number(part)
        if part.is_leaf or part.kind in ("array", "table"):
            display.add_values(obj, label=part.type)
            return
        fields = list(zip(writer.keys(part), part.items, strict=True))
        margin = " " * display.options.indent
        lines = [
            f"{margin}{name}: {type(value).__name__} = {one_line(value, display.options)}"
            for name, value in fields
        ]
        rows = [[name, type(value).__name__, Shown(value)] for name, value in fields]
        block: dict[str, object] = {"kind": "fields", "title": title, "rows": rows}
        if part.missing:
            block["missing"] = part.missing
            lines.insert(part.gap, margin + more(part.missing))
        display.add(block, title, *lines)


def inspect_container(c: object, **options: Unpack[Given]) -> None:
    """Show a container's length, capacity, memory, element types and elements."""
    with showing("inspect_container", options) as display:
        if class_attribute(type(c), "__len__") is MISSING or getattr(c, "shape", None) == ():
            remedy = "Looking would use up an iterator: pass a list of it." if hasattr(c, "__next__") else ""
            raise wrong("inspect_container", "its argument", "a container with a length", c, remedy)
        facts = {"length": f"{call_muted(len, c):,}"}
        if (capacity := _capacity(c)) is not None:
            facts["capacity"] = f"{capacity:,}"
        display.add_facts(type(c).__name__, facts | {"memory": _memory(c)} | _element_types(c))
        display.add_values(c, label="elements")


def class_of(type_or_value: Any) -> type:
    return type_or_value if issubclass(type(type_or_value), type) else type(type_or_value)


def add_type(display: Display, cls: type, value: object) -> None:
    """`value` is an instance, or MISSING if there is only the class."""
    traits = {
        "mutable": not _is_immutable(cls),
        "hashable": _defines(cls, "__hash__") and (value is MISSING or _hashes(value)),
        "iterable": _defines(
            cls, "__iter__" if class_attribute(cls, "__iter__") is not MISSING else "__getitem__"
        ),
        "callable": _defines(cls, "__call__"),
        "dataclass": _defines(cls, "__dataclass_fields__"),
        "slots": "__slots__" in vars(cls),
    }
    facts = {
        "name": cls.__qualname__,
        "module": str(cls.__module__),
        "bases": ", ".join(base.__name__ for base in cls.__bases__) or "none",
        "size": f"{cls.__basicsize__:,} bytes or more" if value is MISSING else _bytes(value),
    }
    facts |= {trait: "yes" if holds else "no" for trait, holds in traits.items()}
    display.add_facts(f"type {cls.__name__}", facts)


def _defines(cls: type, name: str) -> bool:
    found = class_attribute(cls, name)
    return found is not MISSING and found is not None


def _is_immutable(cls: type) -> bool:
    frozen = getattr(class_attribute(cls, "__dataclass_params__"), "frozen", False)
    return frozen or cls is object or issubclass(cls, _IMMUTABLE) or rule_name(cls) in _IMMUTABLE_RULES


def _hashes(value: object) -> bool:
    """A tuple is hashable only if all that it holds is."""
    try:
        call_muted(hash, value)
    except Exception:
        return False
    return True


def _bytes(value: object) -> str:
    return f"{call_muted(sys.getsizeof, value):,} bytes"


def _capacity(c: Any) -> int | None:
    """CPython counts the room that it has reserved in an object's size."""
    cls = type(c)
    if isinstance(c, list):
        return (list.__sizeof__(c) - cls.__basicsize__) // _POINTER
    if isinstance(c, bytearray):
        return max(c.__alloc__() - 1, 0)  # One byte is a terminator.
    if isinstance(c, set | frozenset):
        return (c.__sizeof__() - cls.__basicsize__) // (2 * _POINTER) or 8  # The first table is inline.
    if is_loaded_subclass(cls, "array", "array"):
        return int((c.__sizeof__() - cls.__basicsize__) // c.itemsize)
    return None


def _memory(c: Any) -> str:
    if rule_name(type(c)) in ("array", "tensor"):
        return f"{c.nbytes:,} bytes of cells"
    holds_objects = isinstance(c, list | tuple | dict | set | frozenset)
    return _bytes(c) + (", without the elements" if holds_objects else "")


def _element_types(c: Any) -> dict[str, str]:
    rule = rule_name(type(c))
    if rule in ("array", "tensor", "table"):
        dtypes = [c.dtype] if hasattr(type(c), "dtype") else c.dtypes
        return {"element types": ", ".join(dict.fromkeys(map(str, dtypes)))}
    if rule in ("str", "bytes", "range"):
        return {"element types": "str" if rule == "str" else "int"}
    part = Part(c, limits_for(sys.maxsize))
    if part.kind == "dict":
        return {"key types": _tally(part.keys or []), "value types": _tally(part.items)}
    listed = part.kind in ("list", "set") or rule == "named tuple"
    return {"element types": _tally(part.items)} if listed else {}


def _tally(items: list[object]) -> str:
    counts = Counter(type(item).__name__ for item in items)
    return ", ".join(f"{name} ({count:,})" for name, count in counts.most_common()) or "none"
