"""`plot`: Vega-Lite, Altair and Matplotlib."""

from __future__ import annotations

import sys

from lectrace import _session
from lectrace._arguments import wrong
from lectrace.renderings.specs import is_instance, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session

_DATA_FORMATS = ("csv", "tsv", "json", "topojson")


def plot(spec: object) -> None:
    """Show a Vega-Lite specification, an Altair chart, or a Matplotlib `Figure` or `Axes`."""
    session = _session.current
    if session is None:
        return
    with session.untraced():
        figure = _figure_of(spec)
        content = {"spec": _vega_lite(session, spec)} if figure is None else _drawn(session, figure)
    session.emit({"type": "plot", **content})


def _vega_lite(session: Session, spec: Any) -> object:
    if is_instance(spec, "altair", "TopLevelMixin"):
        # Altair's row limit guards notebooks, and its other transformers write files that the site lacks.
        with sys.modules["altair"].data_transformers.enable("default", max_rows=None):
            spec = spec.to_dict()
    if not isinstance(spec, dict):
        expected = "a Vega-Lite dict, an Altair chart, or a Matplotlib Figure or Axes"
        raise wrong("plot", "spec", expected, spec, "With pyplot, write plot(plt.gcf()).")
    spec = to_json("plot", spec)
    _embed_files(session, spec)
    return spec


def _embed_files(session: Session, part: object) -> None:
    """A `data.url` that names a file of the course would point at nothing in the site."""
    if isinstance(part, list):
        for item in part:
            _embed_files(session, item)
    elif isinstance(part, dict):
        data = part.get("data")
        if isinstance(data, dict) and isinstance(url := data.get("url"), str) and ":" not in url:
            from lectrace.renderings.paths import find_file

            with open(find_file(session, "plot", url), encoding="utf-8-sig", errors="replace") as stream:
                data["values"] = stream.read()
            suffix = data.pop("url").rpartition(".")[2].lower()
            data.setdefault("format", {}).setdefault("type", suffix if suffix in _DATA_FORMATS else "json")
        for key, item in part.items():
            if key not in ("data", "datasets"):
                _embed_files(session, item)


def _figure_of(spec: Any) -> Any:
    """Axes, subfigures and seaborn's grids all lead to their figure through `figure`."""
    if "matplotlib.figure" not in sys.modules:
        return None
    figure = getattr(getattr(spec, "figure", None), "figure", None)
    return figure if is_instance(figure, "matplotlib.figure", "Figure") else None


def _drawn(session: Session, figure: Any) -> dict[str, object]:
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
