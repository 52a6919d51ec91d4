"""Finds a file as Windows or macOS would, where `data.csv` also opens `Data.CSV`."""

from __future__ import annotations

import os


def follow(base: str, path: str) -> tuple[str, str | None]:
    """The place that `path` leads to, spelt as it is on disk, and the first of its names that is missing."""
    drive, path = os.path.splitdrive(path.replace("\\", "/"))
    reached = drive + os.sep if path.startswith("/") else base
    for part in filter(None, path.split("/")):
        names = names_in(reached)
        if part not in names:
            matches = [name for name in names if _folded(name) == _folded(part)]
            if len(matches) == 1:
                part = matches[0]
            elif not os.path.exists(os.path.join(reached, part)):
                return reached, part
        reached = os.path.join(reached, part)
    return reached, None


def respelt(base: str, path: str) -> str | None:
    """How `path` is spelt on disk, if that differs in letter case, accents or backslashes."""
    reached, missing = follow(base, path)
    if missing or os.path.normpath(reached) == os.path.normpath(os.path.join(base, path)):
        return None
    return reached if os.path.isabs(path) else os.path.relpath(reached, base).replace(os.sep, "/")


def names_in(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError:
        return []


def _folded(name: str) -> str:
    if name.isascii():
        return name.lower()
    from unicodedata import normalize

    return normalize("NFC", name).casefold()
