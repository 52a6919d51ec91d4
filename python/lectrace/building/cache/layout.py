"""The layout of the cache's folder."""

from __future__ import annotations

import os

from lectrace.building.errors import UsageError

ENTRIES = "entries"
_FOLDERS = (ENTRIES, "media", "downloads", "work")
_MARKS = {
    "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n# lectrace's cache; safe to delete.\n",
    ".gitignore": b"*\n",
}


def prepare(folder: str) -> None:
    """Make the folder ready for the tracer and for new entries."""
    os.makedirs(folder, exist_ok=True)
    names = set(os.listdir(folder))
    if (
        os.path.basename(folder) != ".lectrace"
        and "CACHEDIR.TAG" not in names
        and names - {*_FOLDERS, *_MARKS}
    ):
        raise UsageError(f"{folder} holds other files. Give --cache-dir a folder of its own")
    for name in _MARKS.keys() - names:
        try:
            with open(os.path.join(folder, name), "xb") as file:
                file.write(_MARKS[name])
        except FileExistsError:
            pass  # Another build has just written it.
    for name in _FOLDERS:
        inner = os.path.join(folder, name)
        # A restored cache could hold a link that leads our writes elsewhere.
        if os.path.islink(inner) or os.path.isfile(inner):
            os.unlink(inner)
        os.makedirs(inner, exist_ok=True)


def entry_names(folder: str) -> list[str]:
    try:
        return os.listdir(os.path.join(folder, ENTRIES))
    except OSError:
        return []
