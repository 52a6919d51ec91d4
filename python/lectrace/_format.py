"""The files of a site, as `docs/trace-format.md` explains them. A test compares this with `src/trace`.

Rows are typed as tuples, which is how the recorder writes them. Read back from JSON, they are lists.
"""

from __future__ import annotations

FORMAT_VERSION = 2
"""Traces and a site's index have the same version."""

STATEMENT_REPLACEABLE = 1
STATEMENT_ANIMATED = 2
EXIT_KINDS = ("return", "yield", "raise")
PICTURES = ("calls", "memory")
VIEWS = ("bars", "heat", "diagram", "image")
CELL_TAGS = ("hide-input", "hide-output", "skip-execution")
GLOBAL_PREFIX = "global "
DEFAULT_PREFIX = "default "
TOP_LEVEL = "<module>"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NotRequired, TypedDict

    Rendering = dict[str, Any]
    Item = int | float | str | bool
    # Form, text or items, and details.
    State = tuple[int, str | list[Item]] | tuple[int, str | list[Item], "Details"]
    # Step, object, and its new state or a patch of its last one.
    Change = tuple[int, int, "State | Patch"]
    # Line and call, and then names and values in turn.
    StepRow = tuple[int, int, *tuple[int, ...]]
    # Function and caller. A resumed generator adds its first call.
    CallRow = tuple[int, int] | tuple[int, int, int]
    # Step, line and rendering.
    OutputRow = tuple[int, int, int]
    # The earlier text, how much of its start is kept, what follows, and how much of its end is kept.
    TextEdit = tuple[int, int, str, int]

    class Form(TypedDict):
        kind: str
        type: str
        fields: NotRequired[list[str]]
        cells: NotRequired[str]

    class Details(TypedDict, total=False):
        length: int
        gap: int
        text: str
        parts: list[str | int]
        latex: str
        real: str
        imag: str
        shape: list[int]
        shown: list[int]
        dtype: str
        notes: list[str]
        builtIn: str
        partial: bool
        parameters: int
        range: list[str]
        stats: dict[str, Any]
        thumbnail: dict[str, Any]
        sizes: dict[str, int]
        columns: list[str]
        index: list[str]

    class Patch(TypedDict):
        edit: list[tuple[int, int, *tuple[Item, ...]]]
        details: NotRequired[Details]

    class StoredValues(TypedDict):
        forms: list[Form]
        values: list[None | Item | State | tuple[()]]
        changes: list[Change]
        texts: NotRequired[list[TextEdit]]

    class Failure(TypedDict):
        type: str
        message: str
        file: str
        line: int
        traceback: str
        cell: NotRequired[int]
        """In a notebook, `line` counts from the start of this cell."""

    class SourceFile(TypedDict):
        path: str
        first: int

    class Cell(TypedDict):
        kind: str
        number: int
        first: int
        last: int
        tags: NotRequired[list[str]]

    class Chapter(TypedDict):
        title: str
        step: int
        line: int
        level: int

    class PictureChange(TypedDict):
        step: int
        kind: str

    class VariableViewChange(PictureChange):
        name: str

    class Question(TypedDict):
        line: int
        name: NotRequired[str]

    class Gap(TypedDict):
        step: int
        line: int
        kind: str
        cause: str

    class LectureFunction(TypedDict):
        name: str
        qualified: str
        parameters: NotRequired[list[str]]
        line: int
        end: int

    class TraceFile(StoredValues):
        version: int
        path: str
        title: str
        source: str
        files: list[SourceFile]
        cells: list[Cell]
        cleaned: dict[str, str]
        hidden: list[int]
        statements: list[tuple[int, int, int]]
        notes: str
        chapters: list[Chapter]
        views: list[PictureChange | VariableViewChange]
        questions: list[Question]
        functions: list[LectureFunction]
        names: list[str]
        calls: list[CallRow]
        steps: list[StepRow]
        rebinds: list[tuple[int, int, int, int]]
        exits: list[tuple[int, int, int]]
        renderings: list[Rendering]
        outputs: list[OutputRow]
        error: NotRequired[Failure]
        mayFail: NotRequired[bool]
        waits: NotRequired[bool]
        seed: NotRequired[int]
        gaps: NotRequired[list[Gap]]

    class Editing(TypedDict):
        project: str
        files: list[str]

    class LectureEntry(TypedDict):
        id: str
        title: str
        steps: int
        trace: str
        media: list[str]
        error: NotRequired[Failure]
        editing: NotRequired[Editing]
