"""Exports that load on first use, so that a lecture pays only for what it imports."""

from __future__ import annotations


def load(package: dict[str, object], name: str, homes: dict[str, str]) -> object:
    """Fetch `name` into a package's globals. `homes` maps each module to its names, parted by spaces."""
    for module, names in homes.items():
        if name in names.split():
            package[name] = value = getattr(__import__(module, fromlist=[name]), name)
            return value
    raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
