"""Shows a value as Jupyter would: in the richest form that its class offers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from lectrace import _session
from lectrace.notebook.pretty import pretty
from lectrace.renderings.figures import figure_of, show_figure
from lectrace.renderings.pixels import FORMS, form_of, image_content
from lectrace.renderings.specs import is_instance
from lectrace.values.introspection import is_library

if TYPE_CHECKING:
    from lectrace._session import Session

# In Jupyter's order of preference. Images come next.
_TEXT_FORMS = {"text/html": "html", "text/markdown": "markdown", "text/latex": "latex"}


class DisplayHandle:
    """Each output keeps its own step, so an update is one more."""

    def update(self, value: object, raw: bool = False, **options: object) -> None:
        display(value, raw=raw)

    display = update


def display(*values: object, raw: bool = False, **options: object) -> DisplayHandle | None:
    """IPython's `display`."""
    for value in values:
        show(_Bundle(value) if raw else value)
    return DisplayHandle() if options.get("display_id") else None


def show(value: Any) -> None:
    session = _session.current
    if session is None:
        return
    with session.untraced():
        if is_instance(value, "matplotlib.figure", "Figure"):
            show_figure(session, figure_of(value))
        elif is_instance(value, "altair", "TopLevelMixin"):
            from lectrace.renderings.charts import plot

            plot(value)
        elif hasattr(type(value), "_ipython_display_") and not _needs_jupyter(value):
            value._ipython_display_()
        else:
            session.emit(next(_renderings(session, value)))


class _Bundle:
    def __init__(self, forms: object) -> None:
        self._forms = forms

    def _repr_mimebundle_(self, **options: object) -> object:
        return self._forms


def _renderings(session: Session, value: Any) -> Iterator[dict[str, Any]]:
    bundle = _form_of(session, value, "mimebundle", include=None, exclude=None)
    bundle = bundle if isinstance(bundle, dict) else {}
    for media_type, name in _TEXT_FORMS.items():
        text = bundle.get(media_type) or _form_of(session, value, name)
        if not isinstance(text, str):
            continue
        if name == "html" and "<script" in text.lower():
            session.warn(f"the HTML of this {type(value).__name__} has scripts, which the page does not run")
        if name == "html":
            yield {"type": "html", "text": text}
        else:
            yield {"type": "text", "text": _as_markdown(text) if name == "latex" else text}
    for media_type, name in FORMS.items():
        if found := bundle.get(media_type) or _form_of(session, value, name):
            yield {"type": "image", **image_content(session, found)}
    text = bundle["text/plain"] if isinstance(bundle.get("text/plain"), str) else pretty(value)
    most = session.limits.max_output
    yield {
        "type": "result",
        "text": text if len(text) <= most else f"{text[:most]}… {len(text) - most:,} more characters",
    }


def _form_of(session: Session, value: object, name: str, **options: object) -> Any:
    """As in Jupyter, a form that fails gives way to the next."""
    try:
        return form_of(value, name, **options)
    except Exception as error:
        session.warn(f"{type(value).__name__}._repr_{name}_ raised {error!r}, so another form is shown")
        return None


def _as_markdown(latex: str) -> str:
    latex = latex.strip()
    return f"$$\n{latex}\n$$" if latex.startswith("\\begin") else latex


def _needs_jupyter(value: object) -> bool:
    """A library's own way of displaying talks to the real IPython."""
    return is_library(type(value)) and not type(value).__module__.startswith("lectrace.")
