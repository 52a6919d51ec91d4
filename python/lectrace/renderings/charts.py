"""`plot`: Vega-Lite, Altair and Matplotlib."""

from __future__ import annotations

import sys

from lectrace import _session
from lectrace._arguments import wrong
from lectrace.renderings.figures import drawn, figure_of
from lectrace.renderings.specs import is_instance, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session


def plot(spec: object) -> None:
    """Show a Vega-Lite specification, an Altair chart, or a Matplotlib `Figure` or `Axes`."""
    session = _session.current
    if session is None:
        return
    with session.untraced():
        figure = figure_of(spec)
        content = {"spec": _vega_lite(session, spec)} if figure is None else drawn(session, figure)
    if content is not None:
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
            from lectrace.renderings.data_files import read_data
            from lectrace.renderings.paths import find_file

            path = find_file(session, "plot", data.pop("url"))
            data.update(to_json("plot", read_data(path, url, data.pop("format", None) or {})))
        for key, item in part.items():
            if key not in ("data", "datasets"):
                _embed_files(session, item)
