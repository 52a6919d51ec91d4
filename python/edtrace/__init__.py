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
    from lectrace import (
        Reference,
        graph,
        image,
        link,
        make_graph,
        note,
        plot,
        system_text,
        text,
        url_reference,
        video,
    )
else:

    def __getattr__(name):
        return _lazy.load(globals(), name, {"lectrace": " ".join(__all__)})
