"""Python numbers a notebook's lines from its top. In what it prints, they get their place in their cell."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import Rendering
    from lectrace.tracing.program.source import Source


def name_cells(renderings: list[Rendering], notebook: Source) -> None:
    """As in a traceback, a warning, or the report of a doctest."""
    path = re.escape(notebook.path)
    places = re.compile(rf'(?m)File "{path}", line (\d+)(?=(.*\nFailed example:)?)|^{path}:(\d+)(?=: \w+: )')

    def in_cell(found: re.Match[str]) -> str:
        place = notebook.place_of(int(found[1] or found[3]))
        if "cell" not in place:
            return found[0]
        start = 'File "__main__"' if found[2] else f"Cell {place['cell']}"  # The first is as in Jupyter.
        return f"{start}, line {place['line']}"

    for rendering in renderings:
        if rendering["type"] in ("stdout", "stderr") and notebook.path in rendering["text"]:
            rendering["text"] = places.sub(in_cell, rendering["text"])
