"""How the guard treats the objects of each class, and which of a course's functions they can lead to."""

from __future__ import annotations

import sys

from lectrace.values.display.library_calls import IMMUTABLE_MODULES
from lectrace.values.introspection import FUNCTION, MISSING, class_attribute, is_library, is_loaded_subclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

ATOM, CODE, NAMESPACE, CONTAINER, ITERATOR, LIBRARY, COURSE = range(7)

ATOMS = frozenset({type(None), bool, int, float, complex, str, bytes, range, slice, type(...)})

_CODE_NAMES = frozenset(
    "function method builtin_function_or_method method_descriptor wrapper_descriptor method-wrapper "
    "property classmethod staticmethod member_descriptor getset_descriptor cached_property partial "
    "partialmethod _lru_cache_wrapper _tuplegetter super ufunc".split()
)
_WRAPPED = ("__func__", "__wrapped__", "fget", "fset", "func")
_VIEWS = (
    "dict_keys",
    "dict_values",
    "dict_items",
    "odict_keys",
    "odict_values",
    "odict_items",
    "mappingproxy",
)


class _Kinds(dict[type, int]):
    def __missing__(self, cls: type) -> int:
        return self.setdefault(cls, _kind_of(cls))


kinds = _Kinds()


def _kind_of(cls: type) -> int:
    if issubclass(cls, type | type(sys)):
        return NAMESPACE
    if not is_library(cls):
        return COURSE
    if cls.__name__ in _CODE_NAMES:
        return CODE
    if cls in ATOMS or cls is object or cls.__module__.partition(".")[0] in (*IMMUTABLE_MODULES, "pathlib"):
        return ATOM
    if is_loaded_subclass(cls, "numpy", "generic", "dtype"):
        return ATOM
    if is_container(cls) or cls.__name__ in _VIEWS:
        return CONTAINER
    return LIBRARY if class_attribute(cls, "__next__") is MISSING else ITERATOR


def is_container(cls: type) -> bool:
    return issubclass(cls, list | tuple | dict | set | frozenset) or is_loaded_subclass(
        cls, "collections", "deque"
    )


def is_cache(obj: object) -> bool:
    """Using it stores its result, which the program would then be given in place of a later one."""
    if type(obj) is FUNCTION:
        return "cache_clear" in obj.__dict__  # As `lru_cache` is in a browser.
    return type(obj).__name__ in ("cached_property", "_lru_cache_wrapper") or (
        type(obj) is property and is_cache(obj.fget)
    )


def is_dispatcher(obj: Any) -> bool:
    return type(obj) is FUNCTION and obj.__code__.co_qualname == "singledispatch.<locals>.wrapper"


def functions_behind(obj: Any, depth: int = 4) -> Iterator[Any]:
    """A function itself, and those that a method, property or library's decorator wraps."""
    if type(obj) is FUNCTION:
        yield obj
        inner = [obj.__dict__.get("__wrapped__"), *map(_content_of, obj.__closure__ or ())]
        if is_dispatcher(obj):
            inner += obj.registry.values()
    else:
        inner = [getattr(obj, name, None) for name in _WRAPPED]
    for wrapped in inner if depth else ():
        if wrapped is not None and kinds[type(wrapped)] == CODE:
            yield from functions_behind(wrapped, depth - 1)


def _content_of(cell: Any) -> object:
    try:
        return cell.cell_contents
    except ValueError:
        return None
