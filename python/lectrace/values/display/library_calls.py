"""What is known of the effects of built-in and library functions."""

from __future__ import annotations

import sys
from _string import formatter_field_name_split, formatter_parser  # type: ignore[import-not-found]
from _weakref import ReferenceType

from lectrace import _mutators
from lectrace.values.introspection import is_library

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

HARMLESS, CHANGES_SUBJECT, CHANGES_STATE, UNKNOWN = range(4)
"""A call's subject is the object whose method it is, or else its first argument."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


IMMUTABLE_MODULES = _words(
    "decimal _decimal fractions datetime _datetime enum re uuid ipaddress typing sympy"
)
_HARMLESS_MODULES = IMMUTABLE_MODULES | _words(
    "builtins math cmath itertools string textwrap json operator _operator statistics collections "
    "_collections pprint reprlib copy dataclasses functools _functools heapq _heapq bisect _bisect "
    "html unicodedata calendar posixpath ntpath struct _struct base64 binascii hashlib _hashlib "
    "shlex types array contextlib time inspect numbers keyword colorsys attr attrs tabulate ast"
)
_NUMERIC_MODULES = _words("numpy torch pandas scipy polars networkx")
_STATEFUL_FUNCTIONS = _words(
    "input open exec eval __import__ breakpoint exit quit sleep chdir pp pprint dump setcontext "
    "setfirstweekday fix_missing_locations increment_lineno copy_location"
)
_CHANGING_FUNCTIONS = _mutators.FUNCTIONS | _words(
    "setattr delattr setitem delitem iadd isub imul iconcat ior iand ixor insort_left insort_right "
    "pack_into put place putmask copyto fill_diagonal put_along_axis"
)
_CHANGING_METHODS = _mutators.METHODS | _words(
    "put_nowait get_nowait resize partition itemset setflags write writelines seek truncate read readline "
    "readlines send throw close backward step zero_grad train eval acquire release __next__ __init__ "
    "__setattr__ __delattr__ __setitem__ __delitem__ __iadd__ __isub__ __imul__ __ior__ __iand__ __ixor__"
)
_READING_METHODS = _words(
    "keys values items count index copy union intersection difference symmetric_difference issubset "
    "issuperset isdisjoint most_common elements total getvalue qsize empty full locked is_alive "
    "is_set done _asdict _replace hex decode tolist tobytes as_posix relative_to with_suffix "
    "with_name exists is_file is_dir mro cache_info hexdigest digest group groups span start end "
    "repr get_params joinpath is_absolute is_relative_to with_stem"
)
_RANDOM = _words("random _random secrets")
_RANDOM_NAMES = (*_words("rand rvs sample resample normal bernoulli multinomial dropout manual_seed uuid"),)
_IN_MEMORY = ("StringIO", "BytesIO", "TextWrapper")


def subject_of(function: Any, arguments: tuple[Any, ...]) -> Any:
    receiver = _receiver_of(function)
    return receiver if receiver is not None else arguments[0] if arguments else None


def effect_of(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> int:
    name = str(getattr(function, "__name__", ""))
    receiver = _receiver_of(function)
    if receiver is None and hasattr(function, "__objclass__") and type(function).__name__ != "ufunc":
        owner: Any = function.__objclass__  # As in `list.append(items, 1)`.
    elif receiver is not None and not isinstance(receiver, type):
        owner = _library_base(type(receiver))
    else:
        owner = None
    module = str(getattr(owner or receiver or function, "__module__", None) or type(function).__module__)
    parts = module.split(".")
    if _RANDOM.intersection(parts) or (
        parts[0] in (*_NUMERIC_MODULES, "uuid") and name.startswith(_RANDOM_NAMES)
    ):
        return CHANGES_STATE
    if parts[0] in _NUMERIC_MODULES:
        return _of_numeric(name, owner is not None, keywords)
    if owner is not None:
        adds_keys = name == "__getitem__" and hasattr(owner, "default_factory")
        return CHANGES_SUBJECT if adds_keys else _of_method(name, owner, parts[0])
    if isinstance(function, ReferenceType):
        return HARMLESS
    if name in _CHANGING_FUNCTIONS:
        return CHANGES_SUBJECT
    if name in _STATEFUL_FUNCTIONS or name in ("methodcaller", "call"):
        return UNKNOWN
    harmless = parts[0] in _HARMLESS_MODULES or name in (*_IN_MEMORY, "getsizeof", "PurePath", "Path")
    return HARMLESS if harmless or _is_special(name) else UNKNOWN


def fields_of(template: str) -> Iterator[tuple[int | str, Iterator[tuple[bool, Any]]]]:
    """For each `{…}` of `str.format`: its argument's index or name, then its attributes and keys."""
    fields = [field for _, field, _, _ in formatter_parser(template) if field is not None]
    for index, (first, rest) in enumerate(map(formatter_field_name_split, fields)):
        yield index if first == "" else first, rest


def _receiver_of(function: Any) -> Any:
    receiver = None if isinstance(function, type) else getattr(function, "__self__", None)
    return None if isinstance(receiver, type(sys)) else receiver


def _library_base(cls: type) -> type:
    return next(base for base in cls.__mro__ if is_library(base))


def _is_special(name: str) -> bool:
    return name.startswith("__") and name not in _CHANGING_METHODS and name not in ("__call__", "__enter__")


def _of_method(name: str, owner: type, module: str) -> int:
    immutable = issubclass(owner, str | bytes | int | float | complex | tuple | frozenset | range | slice)
    if name not in ("__setattr__", "__delattr__") and (immutable or module in IMMUTABLE_MODULES):
        return HARMLESS
    if name in _READING_METHODS or _is_special(name) or (name == "get" and hasattr(owner, "keys")):
        return HARMLESS
    if name in _CHANGING_METHODS or name == "get":
        return CHANGES_SUBJECT
    return HARMLESS if issubclass(owner, bytearray) or module in ("textwrap", "string", "pprint") else UNKNOWN


def _of_numeric(name: str, is_method: bool, keywords: dict[str, Any]) -> int:
    if keywords.get("out") is not None or name.startswith(("set_", "save", "to_csv", "to_pickle", "tofile")):
        return UNKNOWN
    in_place = (
        keywords.get("inplace")
        or keywords.get("overwrite_input")
        or (name == "nan_to_num" and keywords.get("copy") is False)
        or (name.endswith("_") and not name.endswith("__"))
    )
    changing = name in (_CHANGING_METHODS - {"add", "subtract"} if is_method else _CHANGING_FUNCTIONS)
    if in_place or changing or name == "at" or name.startswith(("add_", "remove_")):
        return CHANGES_SUBJECT
    return HARMLESS if name else UNKNOWN
