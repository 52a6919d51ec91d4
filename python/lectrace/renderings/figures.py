"""Matplotlib figures: for `plot()`, for `plt.show()`, and at the end of a notebook's cell."""

from __future__ import annotations

import sys

from lectrace import _session
from lectrace.renderings.specs import is_instance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session

    # A file's content, its suffix, and its size in pixels.
    Picture = tuple[bytes, str, list[int] | None]

# Past this size, as with thousands of points, a browser draws an SVG too slowly to step through.
_LARGEST_SVG = 400_000
INLINE_BACKEND = "module://matplotlib_inline.backend_inline"

_just_shown: list[tuple[Any, object]] = []
"""The figures that the last `plt.show()` showed, each with its `src`."""


def figure_of(spec: Any) -> Any:
    """Axes, subfigures and seaborn's grids all lead to their figure through `figure`."""
    if "matplotlib.figure" not in sys.modules:
        return None
    figure = getattr(getattr(spec, "figure", None), "figure", None)
    return figure if is_instance(figure, "matplotlib.figure", "Figure") else None


def drawn(session: Session, figure: Any) -> dict[str, object] | None:
    """For `plot()`. None if `plt.show()` has just shown the figure, or closed it and so left a blank one."""
    content = _draw(session, figure)
    if _just_shown and is_blank(figure):
        return None
    if (figure, content["src"]) in _just_shown:
        _just_shown.remove((figure, content["src"]))
        return None
    return content


def show_figure(session: Session, figure: Any, closes: bool = True) -> None:
    content = _draw(session, figure, closes)
    _just_shown.append((figure, content["src"]))
    session.emit({"type": "plot", **content})


def show_open_figures(closes: bool = True) -> None:
    session, pyplot = _session.current, sys.modules.get("matplotlib.pyplot")
    if session is None or pyplot is None or not pyplot.get_fignums():
        return
    _just_shown.clear()
    with session.untraced():
        current = pyplot.gcf()
        for figure in map(pyplot.figure, pyplot.get_fignums()):
            if not is_blank(figure):
                show_figure(session, figure, closes)
            elif closes:
                pyplot.close(figure)
        if not closes:
            pyplot.figure(current)


def draws_inline() -> bool:
    """Whether IPython shows the figures."""
    matplotlib = sys.modules.get("matplotlib")
    return bool(matplotlib and dict.get(matplotlib.rcParams, "backend") in ("inline", INLINE_BACKEND))


def replace_show(pyplot: Any, in_notebook: bool = False) -> None:
    """Whatever backend the lecture picks, there is no window to open."""
    from functools import wraps

    figures, original = sys.modules["matplotlib.figure"].Figure, pyplot.show

    @wraps(pyplot.show)
    def show(*arguments: object, **options: object) -> None:
        if draws_inline():
            return original(*arguments, **options)  # type: ignore[no-any-return]
        # `pause()` comes this way too. The program then goes on drawing in the same window.
        block = options.get("block")
        show_open_figures(
            closes=in_notebook or (not pyplot.isinteractive() if block is None else bool(block))
        )

    @wraps(figures.show)
    def show_one(figure: Any, warn: bool = True) -> None:
        if (session := _session.current) and not draws_inline():
            with session.untraced():
                show_figure(session, figure)

    pyplot.show, figures.show = show, show_one


def is_blank(figure: Any) -> bool:
    return len(figure.get_children()) <= 1  # Its background.


def picture_of(figure: Any) -> Picture:
    from io import BytesIO

    from lectrace.renderings.formats import image_size

    buffer = BytesIO()
    # Left alone, Matplotlib writes the date and makes up random element ids.
    with sys.modules["matplotlib"].rc_context({"svg.hashsalt": "lectrace", "svg.image_inline": True}):
        figure.savefig(buffer, format="svg", bbox_inches="tight", metadata={"Date": None, "Creator": None})
    content, suffix = buffer.getvalue(), ".svg"
    size = image_size(content, suffix)
    if len(content) > _LARGEST_SVG:
        buffer = BytesIO()
        figure.savefig(buffer, format="png", dpi=192, bbox_inches="tight", metadata={"Software": None})
        content, suffix = buffer.getvalue(), ".png"
    return content, suffix, size


def stored(session: Session, picture: Picture) -> dict[str, object]:
    content, suffix, size = picture
    return {"src": session.add_media(content, suffix), "size": size}


def _draw(session: Session, figure: Any, closes: bool = True) -> dict[str, object]:
    picture = picture_of(figure)
    if closes and (pyplot := sys.modules.get("matplotlib.pyplot")):
        pyplot.close(figure)  # As when its window is closed: the next `plt.plot` starts afresh.
    return stored(session, picture)
