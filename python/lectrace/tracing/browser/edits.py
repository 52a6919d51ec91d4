"""Reads the text that a reader has edited into the `Source` that the builder makes of a file."""

from __future__ import annotations

import re
from difflib import SequenceMatcher

from lectrace._source import decode
from lectrace.tracing.program.notebook import source_of_cells
from lectrace.tracing.program.percent import MARKER, kind_of, uncommented
from lectrace.tracing.program.source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.program.notebook import SavedCell

    # Its kind, the line of the editor at which its text starts, and that text.
    TypedCell = tuple[str, int, str]

_LEAST_LIKENESS = 0.5


def as_file(text: str) -> bytes:
    """In the encoding that its first lines name, if that can hold it. Otherwise the name gives way."""
    declared = re.match(r"(?:.*\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)", text)
    if declared:
        try:
            data = text.encode(declared[1])
            if decode(data, "") == text:
                return data
        except (LookupError, UnicodeError, SyntaxError):
            pass
        text = f"{text[: declared.start(1)]}utf-8{text[declared.end(1) :]}"
    return text.encode(errors="replace")


def read_notebook(text: str, path: str, saved: list[SavedCell]) -> tuple[Source, dict[int, int]]:
    """`text` is in the percent format. Also gives, by each cell's number, its first line in that text."""
    typed = _split(text, source_of_cells(saved, path))
    partners = _pair(saved, typed)
    next_number = max(cell["number"] for cell in saved) + 1
    cells: list[SavedCell] = []
    for index, (kind, _, body) in enumerate(typed):
        if old := partners.get(index):
            if kind == "markdown":  # The editor was not shown the spaces that end a line and so break it.
                whole = {line.rstrip(): line for line in old["text"].split("\n")}
                body = "\n".join(whole.get(line, line) for line in body.split("\n"))
            # A reader who changes a cell, such as an exercise, wants it to run and to show its output.
            lifted = () if body == old["text"] else ("skip-execution", "remove-output")
            tags = [tag for tag in old["tags"] if tag not in lifted]
            cells.append({**old, "text": body, "tags": tags})
        else:
            cells.append({"kind": kind, "number": next_number, "text": body, "tags": [], "attachments": {}})
            next_number += 1
    starts = {cell["number"]: first for cell, (_, first, _) in zip(cells, typed, strict=True)}
    return source_of_cells(cells, path), starts


def _split(text: str, original: Source) -> list[TypedCell]:
    lines = text.split("\n")
    comments = _markers_within_cells(original, lines)
    parts: list[tuple[str, int, list[str]]] = [("code", 1, [])]
    for number, line in enumerate(lines, 1):
        if MARKER.fullmatch(line) and number not in comments:
            parts.append(("markdown" if kind_of(line) == "markdown" else "code", number + 1, []))
        else:
            parts[-1][2].extend(uncommented([line]) if parts[-1][0] == "markdown" else [line])
    cells = [(kind, first, "\n".join(body).rstrip()) for kind, first, body in parts]
    return [cell for cell in cells if cell[2]] or [("code", 1, "pass")]


def _markers_within_cells(original: Source, lines: list[str]) -> set[int]:
    """Lines that look like the start of a cell, but that the author wrote inside one."""
    before = original.text.split("\n")
    inner = [n for n, line in enumerate(before, 1) if MARKER.fullmatch(line) and original.cell_at(n)]
    blocks = SequenceMatcher(None, before, lines, autojunk=False).get_matching_blocks() if inner else []
    return {n - old + new for old, new, size in blocks for n in inner if old < n <= old + size}


def _pair(saved: list[SavedCell], typed: list[TypedCell]) -> dict[int, SavedCell]:
    """Which saved cell each typed one is: the same text, else a like one, else the one whose place it has."""

    def key(kind: str, text: str) -> tuple[str, tuple[str, ...]]:
        return kind, tuple(text.split())

    before = [key(cell["kind"], cell["text"]) for cell in saved]
    after = [key(kind, text) for kind, _, text in typed]
    partners: dict[int, int] = {}
    changes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    for tag, start, end, first, last in changes:
        if tag == "equal":
            partners.update(zip(range(first, last), range(start, end), strict=True))
    candidates = [
        (SequenceMatcher(None, before[old][1], after[new][1]).ratio(), new, old)
        for new in set(range(len(after))).difference(partners)
        for old in set(range(len(before))).difference(partners.values())
        if before[old][0] == after[new][0]
    ]
    in_place = {
        pair
        for _, start, end, first, last in changes
        if end - start == last - first
        for pair in zip(range(first, last), range(start, end), strict=True)
    }
    for likeness, new, old in sorted(candidates, reverse=True):
        is_free = new not in partners and old not in partners.values()
        if is_free and (likeness >= _LEAST_LIKENESS or (new, old) in in_place):
            partners[new] = old
    return {new: saved[old] for new, old in partners.items()}
