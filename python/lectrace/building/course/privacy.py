"""The `notes` setting of any `lectrace.toml` binds the lectures beneath it, wherever the course starts."""

from __future__ import annotations

import os

from lectrace.building.course.settings import FILE, Settings, read_settings
from lectrace.building.errors import UsageError

_STRICTNESS = (None, "shown", "hidden", "omitted")


class Privacy:
    def __init__(self, root: str, settings: Settings) -> None:
        self.files: set[str] = set()
        """All that were looked for, absolute."""
        self._root = root
        self._settings = settings
        self._by_folder: dict[str, str | None] = {"": _strictest(settings.notes, self._from_above())}

    def notes_of(self, path: str) -> str | None:
        """The strictest setting on the way to a lecture, so that no folder publishes another's notes."""
        folder = path.rpartition("/")[0]
        if folder not in self._by_folder:
            self._by_folder[folder] = _strictest(self.notes_of(folder), self._from_below(folder))
        return self._by_folder[folder]

    def _from_above(self) -> str | None:
        folder = self._root
        while not os.path.exists(os.path.join(folder, ".git")) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
            found = self._read(folder)
            if found and found.notes == "omitted":
                return found.notes
        return None

    def _from_below(self, folder: str) -> str | None:
        found = self._read(os.path.join(self._root, folder))
        if found is None:
            return None
        if ignored := [key for key in found.keys if key != "notes"]:
            import shlex

            keys = ", ".join(f"`{key}`" for key in ignored)
            message = (
                f"{keys} {'is' if len(ignored) == 1 else 'are'} ignored, since the course starts in a folder "
                f"above. To use this file, run `lectrace build {shlex.quote(folder)}`"
            )
            self._warn(f"{folder}/{FILE}", found.line_of(ignored[0]), message)
        return found.notes

    def _read(self, folder: str) -> Settings | None:
        file = os.path.join(folder, FILE)
        self.files.add(file)
        if not os.path.isfile(file):
            return None
        try:
            return read_settings(folder)
        except UsageError as error:
            # What it says of notes is unknown, and publishing them could not be undone.
            found = Settings()
            found.notes = "omitted"
            shown = os.path.relpath(file, self._root).replace(os.sep, "/")
            self._warn(shown, error.line, f"{error.message}. Until then, the notes beneath it are omitted")
            return found

    def _warn(self, file: str, line: int, message: str) -> None:
        self._settings.warnings.append({"file": file, "line": line, "message": message})


def _strictest(*settings: str | None) -> str | None:
    return max(settings, key=_STRICTNESS.index)
