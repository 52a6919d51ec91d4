"""Finds the course's functions behind an object, their guarded versions, and the guard that those ask."""

from __future__ import annotations

from _functools import partial  # type: ignore[import-not-found]
from _thread import _local
from gc import get_referents

from lectrace.values.display.kinds import CODE, COURSE, is_container, kinds
from lectrace.values.introspection import FUNCTION, class_attribute, is_library, is_library_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from types import CodeType
    from typing import Any

_WRAPPED = ("__func__", "__wrapped__", "fget", "fset", "func")

_versions: dict[int, tuple[CodeType, CodeType | None]] = {}
"""By the `id` of some code: that code, and what to run in its place if anything."""


class _NoGuard:
    """For another thread that happens to run guarded code meanwhile."""

    def __getattr__(self, name: str) -> Any:
        special = {"call": partial, "has_text": lambda obj: False, "item": lambda obj, key: obj[key]}
        return special.get(name, lambda obj=True, *rest: obj)


class _Current(_local):
    guard: Any = _NoGuard()


current = _Current()


def version_of(code: CodeType) -> CodeType | None:
    if id(code) not in _versions:
        version = None
        if not is_library_file(code.co_filename) and not _is_guarded(code):
            from lectrace.values.display.rewriting import guarded_version

            version = guarded_version(code, current)
        _versions[id(code)] = (code, version)
    return _versions[id(code)][1]


def _is_guarded(code: CodeType) -> bool:
    return any(constant is current for constant in code.co_consts)


def is_of_course(function: Any) -> bool:
    target = function.__func__ if type(function).__name__ == "method" else function
    if is_dispatcher(target):
        return all(map(is_of_course, target.registry.values()))
    if type(target) is FUNCTION:
        return not is_library_file(target.__code__.co_filename)
    call = class_attribute(type(function), "__call__")
    return kinds[type(function)] == COURSE and type(call) is FUNCTION and is_of_course(call)


def runs_unguarded_code(cls: type) -> bool:
    """Whether it has methods from a library or with no source, which reach its attributes unseen."""
    for base in cls.__mro__[:-1]:
        if is_library(base):
            if base.__name__ not in ("ABC", "Generic", "Protocol"):
                return True
        elif any(type(m) is FUNCTION and not _is_guarded(m.__code__) for m in base.__dict__.values()):
            return True
    return is_container(cls)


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
        inner = [obj.__dict__.get("__wrapped__"), *get_referents(*obj.__closure__ or ())]
        if is_dispatcher(obj):
            inner += obj.registry.values()
    else:
        inner = [getattr(obj, name, None) for name in _WRAPPED]
    for wrapped in inner if depth else ():
        if wrapped is not None and kinds[type(wrapped)] == CODE:
            yield from functions_behind(wrapped, depth - 1)
