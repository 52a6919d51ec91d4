"""Where edtrace defines its rendering calls."""

from edtrace import (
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
from lectrace.renderings.commands import remove_ansi_escape_sequences
from lectrace.renderings.media import is_url

__all__ = [
    "Reference",
    "graph",
    "image",
    "is_url",
    "link",
    "make_graph",
    "note",
    "plot",
    "remove_ansi_escape_sequences",
    "system_text",
    "text",
    "url_reference",
    "video",
]
