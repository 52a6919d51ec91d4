"""SHA-256 of what a lecture depends on. The tracer records these, and the builder checks them."""

from __future__ import annotations

import hashlib
import os

# These come and go without the author's doing, so they do not count in a listing.
_INCIDENTAL = frozenset({"__pycache__", ".lectrace", ".git", ".DS_Store"})
_LARGE = 50_000_000


def of_file(path: str) -> str | None:
    """None if there is no readable, regular file."""
    try:
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def of_state(path: str) -> str | None:
    """For a path that was asked about or appended to, but not read. None if nothing is there."""
    try:
        size = os.path.getsize(path)
    except OSError:
        return None
    return "folder" if os.path.isdir(path) else f"{size} bytes" if size > _LARGE else of_file(path)


def of_folder(path: str, ignored: tuple[str, ...] = ()) -> str | None:
    """Of the names in a folder, less those at the absolute paths `ignored`. None if it cannot be listed."""
    try:
        names = os.listdir(path)
    except OSError:
        return None
    kept = (
        n for n in names if n not in _INCIDENTAL and os.path.abspath(os.path.join(path, n)) not in ignored
    )
    return hashlib.sha256(b"\0".join(sorted(map(os.fsencode, kept)))).hexdigest()
