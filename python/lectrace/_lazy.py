"""Exports that load on first use, so that a lecture pays only for what it imports."""

from __future__ import annotations

import sys

from lectrace import _mocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def exports(
    package: dict[str, Any], homes: dict[str, str], submodules: str = ""
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`. `homes` maps modules to their names, parted by spaces."""

    def load(name: str) -> object:
        for module, names in homes.items():
            if name in names.split():
                package[name] = value = getattr(_imported(module), name)
                return value
        if name in submodules.split():
            return _imported(f"{package['__name__']}.{name}")
        raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")

    return load, lambda: sorted({*package, *package["__all__"]})


def _imported(module: str) -> object:
    lifted = _mocks.lift()
    try:
        __import__(module)
    finally:
        _mocks.put_back(lifted)
    return sys.modules[module]
