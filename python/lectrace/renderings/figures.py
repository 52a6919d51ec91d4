"""Matplotlib figures, as SVG."""

from __future__ import annotations

import sys

from lectrace.renderings.specs import is_instance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session


def figure_of(spec: Any) -> Any:
    """Axes, subfigures and seaborn's grids all lead to their figure through `figure`."""
    if "matplotlib.figure" not in sys.modules:
        return None
    figure = getattr(getattr(spec, "figure", None), "figure", None)
    return figure if is_instance(figure, "matplotlib.figure", "Figure") else None


def drawn(session: Session, figure: Any) -> dict[str, object] | None:
    from io import BytesIO

    from lectrace.renderings.formats import image_size

    buffer = BytesIO()
    # Left alone, Matplotlib writes the date and makes up random element ids.
    with sys.modules["matplotlib"].rc_context({"svg.hashsalt": "lectrace", "svg.image_inline": True}):
        figure.savefig(buffer, format="svg", bbox_inches="tight", metadata={"Date": None, "Creator": None})
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Like `plt.show()`: the next `plt.plot` starts afresh.
    svg = buffer.getvalue()
    return {"src": session.add_media(svg, ".svg"), "size": image_size(svg, ".svg")}
