"""Examines classes and objects without running more of their code than we must."""

from __future__ import annotations

import sys
from _thread import get_ident

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MISSING: Any = object()

muted_threads: list[int] = []
"""Threads that are running a lecture's code only for display. What that code prints or renders is dropped."""


def call_muted(function: Callable[[Any], Any], obj: object) -> Any:
    thread = get_ident()
    muted_threads.append(thread)
    try:
        return function(obj)
    finally:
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
    try:
        found = object.__getattribute__(obj, "__dict__")
    except AttributeError:
        return None
    return found if type(found) is dict else None


def is_loaded_subclass(cls: type, module: str, *names: str) -> bool:
    """Libraries are recognised only once the lecture has imported them."""
    namespace = getattr(sys.modules.get(module), "__dict__", {})
    bases = cls.__mro__
    return any(base is namespace.get(name) for name in names for base in bases)


def is_library(cls: type) -> bool:
    """Whether a class comes from Python or an installed package, rather than from the course."""
    name = str(cls.__module__)
    file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__") or ""
    return "site-packages" in file or "dist-packages" in file or name.split(".")[0] in sys.stdlib_module_names


def without_addresses(text: str) -> str:
    """Addresses differ from run to run, and would make every build differ."""
    if "0x" not in text:
        return text
    import re

    return re.sub(
        r"(?: at| @)? ?\b0x(?=0*[1-9a-fA-F][0-9a-fA-F]{8})[0-9a-fA-F]{9,16}\b| at 0x[0-9a-fA-F]+(?=>)",
        "",
        text,
    )
