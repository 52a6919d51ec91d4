"""Examines classes and objects without running more of their code than we must."""

from __future__ import annotations

import os
import sys
from _thread import get_ident
from _weakref import ReferenceType
from gc import get_referents

from lectrace import _mocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MISSING: Any = object()
FUNCTION: Any = type(lambda: None)
ATOMS = frozenset({type(None), bool, int, float, complex, str, bytes, range, type(...)})

muted_threads: list[int] = []
"""Threads that are running a lecture's code only for display. What that code prints or renders is dropped."""
course_sources: dict[str, str] = {}
"""The text of each Python file of the course that a traced run has loaded."""
shadowed_modules: dict[str, Any] = {}
"""Standard modules whose name in `sys.modules` belongs to a helper of the course."""
display_calls = [0]
"""How often a function of the course has been entered for display."""
display_warnings: dict[str, None] = {}
"""What went wrong with a course's display code, for the tracer to pass on."""

library_folders = [
    "<frozen ",
    os.path.join(os.path.dirname(os.__file__), ""),
    os.path.join(os.path.dirname(os.path.dirname(__file__)), ""),
]
"""Besides `site-packages`. The tracer adds those that are on Python's path and outside the course."""
_TRANSPARENT = (object, list, tuple, dict, set, frozenset, int, float, str)
_CONTAINER_NAMES = ("deque", "OrderedDict", "defaultdict")
_SLOT = type(vars(type(sys))["__dict__"])
_GETTER = type(vars(FUNCTION)["__dict__"])
_COMPILED = 1 << 8  # Py_TPFLAGS_IMMUTABLETYPE, which no `class` statement sets.
_MOST_CELLS = 250_000
"""More than any caller of `parts_of` goes through."""
_POINTER = (sys.maxsize.bit_length() + 1) // 8


def call_muted(function: Callable[[Any], Any], obj: object) -> Any:
    thread = get_ident()
    muted_threads.append(thread)
    lifted = _mocks.lift()
    try:
        return function(obj)
    finally:
        _mocks.put_back(lifted)
        muted_threads.remove(thread)


def class_attribute(cls: type, name: str) -> Any:
    """Like `getattr`, but no descriptor or metaclass gets a say."""
    owner = definer_of(cls, name)
    return MISSING if owner is None else owner.__dict__[name]


def definer_of(cls: type, name: str) -> type | None:
    for base in cls.__mro__:
        if name in base.__dict__:
            return base
    return None


def instance_dict(obj: object) -> dict[str, Any] | None:
    """Its own attributes, also if its class has made `__dict__` a property."""
    cls = type(obj)
    for base in cls.__mro__:
        if type(descriptor := base.__dict__.get("__dict__")) in (_SLOT, _GETTER):
            # Asking gives a compiled class's object an empty dict, and `partial` then behaves differently.
            if cls.__flags__ & _COMPILED and object.__getstate__(obj) is None:
                return None
            found = descriptor.__get__(obj)  # type: ignore[union-attr]
            return found if type(found) is dict else None
    return None


def parts_of(obj: Any) -> list[Any]:
    """What an object refers to. Globals and modules lead to everything, so they are left out."""
    cls = type(obj)
    if cls is FUNCTION:
        return [obj.__defaults__, obj.__kwdefaults__, obj.__closure__, obj.__dict__]
    if issubclass(cls, type):
        return [] if is_library(obj) else [*obj.__dict__.values(), *obj.__bases__, cls]
    if issubclass(cls, type(sys)):
        return []
    if issubclass(cls, ReferenceType):
        return [ReferenceType.__call__(obj), *get_referents(obj)]
    if issubclass(cls, getattr(sys.modules.get("numpy"), "ndarray", ())):
        return [obj.base, *(obj.flat[:_MOST_CELLS] if obj.dtype.hasobject else ())]
    # From Python 3.13, an object refers to its attributes directly, and not to their dict.
    return get_referents(obj) if cls.__flags__ & _COMPILED else [instance_dict(obj), *get_referents(obj)]


def is_loaded_subclass(cls: type, module: str, *names: str) -> bool:
    """Libraries are recognised only once the lecture has imported them."""
    namespace = getattr(shadowed_modules.get(module) or sys.modules.get(module), "__dict__", {})
    bases = cls.__mro__
    found = any(base is namespace.get(name) for name in names for base in bases)
    return found and namespace.get("__file__") not in course_sources


def is_library(cls: type) -> bool:
    """Whether a class comes from Python or an installed package, rather than from the course."""
    name = str(cls.__module__)
    if name in shadowed_modules and vars(shadowed_modules[name]).get(cls.__name__) is cls:
        return True
    file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__") or ""
    if file.lower().endswith(".py") or "-packages" in file:
        return is_library_file(file)
    return name.partition(".")[0] in sys.stdlib_module_names or _is_in_library_package(name)


def is_library_file(file: str) -> bool:
    installed = "site-packages" in file or "dist-packages" in file or file.startswith(tuple(library_folders))
    return installed and file not in course_sources


def has_hidden_state(cls: type) -> bool:
    """Whether compiled code keeps data in its objects, other than a built-in container's or number's."""
    base = next(base for base in cls.__mro__ if base in _TRANSPARENT or base.__name__ in _CONTAINER_NAMES)
    slots = sum(
        type(member) is _SLOT
        for own in cls.__mro__
        if "__slots__" in own.__dict__
        for member in own.__dict__.values()
    )
    added = (cls.__dictoffset__ > 0 >= base.__dictoffset__) + (
        cls.__weakrefoffset__ > 0 >= base.__weakrefoffset__
    )
    return not base.__itemsize__ and bool(
        cls.__itemsize__ or cls.__basicsize__ > base.__basicsize__ + (slots + added) * _POINTER
    )


def _is_in_library_package(module: str) -> bool:
    """Compiled classes may name a module that does not exist."""
    package = getattr(sys.modules.get(module.partition(".")[0]), "__dict__", {})
    return is_library_file(package.get("__file__") or "")
