"""Mistakes that the user can mend. They are shown without a traceback."""

from __future__ import annotations


class UsageError(Exception):
    """A wrong argument, setting or folder. The command line exits with status 2."""

    def __init__(self, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(f"{place(file, line)}: {message}" if file else message)
        self.message = message
        self.file = file
        self.line = line


def place(file: str, line: int, cell: int | None = None) -> str:
    if cell:
        return f"{file}, cell {cell}, line {line}"
    return f"{file}:{line}" if line else file


def nearest(word: str, known: list[str]) -> str | None:
    import difflib

    matches = difflib.get_close_matches(word.lower(), known, n=1)
    return matches[0] if matches else None
