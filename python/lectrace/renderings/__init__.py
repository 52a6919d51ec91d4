"""The calls that put something on the page. No module here may be named like one of them."""

from __future__ import annotations

from lectrace import _lazy

__all__ = [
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
    from lectrace.renderings.charts import plot
    from lectrace.renderings.commands import system_text
    from lectrace.renderings.graphs import graph, make_graph
    from lectrace.renderings.links import link, url_reference
    from lectrace.renderings.media import image, video
    from lectrace.renderings.prose import note, text
    from lectrace.renderings.tables import table
else:
    __getattr__, __dir__ = _lazy.exports(
        globals(),
        {
            "lectrace.renderings.charts": "plot",
            "lectrace.renderings.commands": "system_text",
            "lectrace.renderings.graphs": "graph make_graph",
            "lectrace.renderings.links": "link url_reference",
            "lectrace.renderings.media": "image video",
            "lectrace.renderings.prose": "note text",
            "lectrace.renderings.tables": "table",
        },
    )
