"""How the guard treats the objects of each class."""

from __future__ import annotations

import sys

from lectrace.values.display.library_calls import IMMUTABLE_MODULES
from lectrace.values.introspection import ATOMS, MISSING, class_attribute, is_library, is_loaded_subclass

ATOM, CODE, NAMESPACE, CONTAINER, ITERATOR, LIBRARY, COURSE = range(7)

_CODE_NAMES = frozenset(
    "function method builtin_function_or_method method_descriptor wrapper_descriptor method-wrapper "
    "property classmethod staticmethod member_descriptor getset_descriptor cached_property partial "
    "partialmethod _lru_cache_wrapper _tuplegetter super ufunc".split()
)
_VIEWS = "dict_keys dict_values dict_items odict_keys odict_values odict_items mappingproxy".split()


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
    is_fixed = cls.__module__.partition(".")[0] in (*IMMUTABLE_MODULES, "pathlib")
    if is_fixed or cls in (*ATOMS, object, slice) or is_loaded_subclass(cls, "numpy", "generic", "dtype"):
        return ATOM
    if is_container(cls) or cls.__name__ in _VIEWS:
        return CONTAINER
    return LIBRARY if class_attribute(cls, "__next__") is MISSING else ITERATOR


def is_container(cls: type) -> bool:
    return issubclass(cls, list | tuple | dict | set | frozenset) or is_loaded_subclass(
        cls, "collections", "deque"
    )
