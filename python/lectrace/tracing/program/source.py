"""A lecture, a script, a notebook or a helper, read into the one form that is compiled."""

from __future__ import annotations

from _bisect import bisect_left

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypedDict

    from lectrace.tracing.program.directives import Directive

    class Cell(TypedDict):
        kind: str
        number: int
        first: int
        last: int
        tags: list[str]
        """As `notebook.saved_cells` gives them."""

    # Its first and last line, what stands before it there, and its text.
    Magic = tuple[int, int, str, str]


REMOVED_FILE = ", removed cell "
"""Removed code runs as a file whose name is the notebook's, then this, and then the cell's number."""


class NotebookError(Exception):
    """The file is no notebook that we can run."""


class Source:
    """Plain data, so that `vars` of it can be sent to a host or put in a journal."""

    def __init__(self, path: str, text: str = "") -> None:
        self.path = path
        """From the course root."""
        self.text = text
        """As readers see it."""
        self.python = text
        """What runs, line for line. It differs from `text` only in a notebook."""
        self.cells: list[Cell] = []
        self.magics: list[Magic] = []
        self.is_for_jupyter = False
        """Then it runs in its own folder. An editor's file with `# %%` cells starts as a script does."""
        self.removed: dict[int, dict[str, Any]] = {}
        """By the line that stands in for a cell's removed code, the `vars` of a source that has that code."""
        self.directives: dict[int, list[Directive]] = {}
        self.cleaned: dict[int, str] = {}
        """Each line that has directives, without them."""
        self.warnings: list[tuple[int, str]] = []

    def read_comments(self, text: str, python: str, first: int = 1) -> None:
        """`text` and `python` are the parts of each that start at line `first`."""
        from lectrace.tracing.program.directives import Comments
        from lectrace.tracing.program.escapes import lost_backslashes

        comments = Comments(python)
        shown, run = text.split("\n"), python.split("\n")
        for line, directives in comments.directives.items():
            cleaned = comments.cleaned[line]
            self.directives.setdefault(line + first - 1, []).extend(directives)
            # Where a magic was taken off the line's start, it still shows.
            self.cleaned[line + first - 1] = _with_start_of(shown[line - 1], run[line - 1], cleaned)
        found = (*comments.warnings, *lost_backslashes(python))
        self.warnings += [(line + first - 1, message) for line, message in found]

    def cell_at(self, line: int) -> Cell | None:
        index = bisect_left(self.cells, line, key=lambda cell: cell["last"])
        return next((cell for cell in self.cells[index : index + 1] if cell["first"] <= line), None)

    def place_of(self, line: int) -> dict[str, Any]:
        """The fields that say where a failure or a warning is. A notebook's lines count from their cell."""
        cell = self.cell_at(line)
        if cell:
            return {"file": self.path, "line": line - cell["first"] + 1, "cell": cell["number"]}
        return {"file": self.path, "line": 0 if self.cells else line}


def restored(fields: dict[str, Any]) -> Source:
    source = Source(fields["path"])
    vars(source).update(fields)
    return source


def _with_start_of(text: str, python: str, cleaned: str) -> str:
    return cleaned if text == python else text.removesuffix(python.lstrip()) + cleaned.lstrip()
