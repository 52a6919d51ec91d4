"""Python files as lectures that students step through."""

from __future__ import annotations

from lectrace import _lazy

__version__ = "1.2.0"

__all__ = [
    "Reference",
    "graph",
    "image",
    "link",
    "make_graph",
    "note",
    "plot",
    "system_text",
    "table",
    "text",
    "url_reference",
    "video",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.reference import Reference
    from lectrace.renderings import (
        graph,
        image,
        link,
        make_graph,
        note,
        plot,
        system_text,
        table,
        text,
        url_reference,
        video,
    )
else:
    __getattr__, __dir__ = _lazy.exports(
        globals(),
        {
            "lectrace.reference": "Reference",
            "lectrace.renderings": "graph image link make_graph note plot system_text table text "
            "url_reference video",
        },
        submodules="arxiv files reference renderings",
    )
