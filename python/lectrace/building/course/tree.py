"""The files of a course that discovery and patterns can see."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

SUFFIXES = (".py", ".ipynb")
"""Of the files that can be lectures."""

_FOREIGN_FOLDERS = frozenset({"node_modules", "__pycache__", "site-packages"})
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")


class Tree:
    """Lists each folder once. Paths are from the root, with forward slashes; the root itself is empty."""

    def __init__(self, root: str, ignored: tuple[str, ...]) -> None:
        self._root = root
        self._ignored = ignored
        self._is_own: dict[str, bool] = {}
        self.listed: dict[str, dict[str, os.DirEntry[str]]] = {}

    def files(self, folder: str = "") -> Iterator[str]:
        """Every visible file in and below a folder."""
        for inner in self._folders(folder):
            for name, entry in self._list(inner).items():
                if not name.startswith(".") and _is_file(entry):
                    yield _join(inner, name)

    def match(self, pattern: str) -> list[str]:
        """The files and folders that a glob matches. Letter case counts on every system."""
        found = [""]
        for part in pattern.split("/"):
            if part not in ("", "."):
                found = [path for folder in found for path in self._step(folder, part)]
        return found

    def match_files(self, pattern: str) -> set[str]:
        """The files that a glob matches, and those in the folders that it matches."""
        found = self.match(pattern)
        return {file for path in found for file in (self.files(path) if self.is_folder(path) else [path])}

    def is_folder(self, path: str) -> bool:
        return os.path.isdir(os.path.join(self._root, path))

    def _step(self, folder: str, part: str) -> list[str]:
        if part == "**":
            return list(self._folders(folder))
        entries = self._list(folder)
        if part == ".." or part in entries:
            return [_join(folder, part)]
        from fnmatch import fnmatchcase

        return [
            _join(folder, name)
            for name, entry in entries.items()
            if fnmatchcase(name, part)
            and (part.startswith(".") or not name.startswith("."))
            and (_is_file(entry) or self._is_own_folder(entry))
        ]

    def _folders(self, folder: str) -> Iterator[str]:
        yield folder
        for name, entry in self._list(folder).items():
            # A linked folder could lead in a circle, or to the same lectures again.
            if (
                not name.startswith(".")
                and entry.is_dir(follow_symlinks=False)
                and self._is_own_folder(entry)
            ):
                yield from self._folders(_join(folder, name))

    def _is_own_folder(self, entry: os.DirEntry[str]) -> bool:
        if entry.path not in self._is_own:
            self._is_own[entry.path] = (
                os.path.isdir(entry.path)
                and entry.name not in _FOREIGN_FOLDERS
                and os.path.normpath(entry.path) not in self._ignored
                and not any(os.path.exists(os.path.join(entry.path, mark)) for mark in _ENVIRONMENT_MARKS)
            )
        return self._is_own[entry.path]

    def _list(self, folder: str) -> dict[str, os.DirEntry[str]]:
        if folder not in self.listed:
            try:
                with os.scandir(os.path.join(self._root, folder)) as entries:
                    self.listed[folder] = {entry.name: entry for entry in entries}
            except OSError:
                self.listed[folder] = {}
        return self.listed[folder]


def _is_file(entry: os.DirEntry[str]) -> bool:
    # `DirEntry.is_file` raises on a link that leads in a circle.
    return os.path.isfile(entry.path) if entry.is_symlink() else entry.is_file()


def _join(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name
