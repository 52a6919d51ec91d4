"""edtrace's names for lectrace's calls, so that its lectures run unchanged."""

from __future__ import annotations

from lectrace import _lazy

__all__ = [
    "Reference",
    "graph",
    "image",
    "link",
    "make_graph",
    "note",
    "plot",
    "system_text",
    "text",
    "url_reference",
    "video",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from edtrace._text import text
    from lectrace import (
        Reference,
        graph,
        image,
        link,
        make_graph,
        note,
        plot,
        system_text,
        url_reference,
        video,
    )
else:
    __getattr__, __dir__ = _lazy.exports(
        globals(),
        {"edtrace._text": "text", "lectrace": " ".join(__all__)},
        submodules="arxiv_util execute_util file_util reference",
    )
