"""Without IPython, shows a value as Jupyter would: in the richest form that its class offers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lectrace import _session
from lectrace.notebook.bundles import OWN, TEXT_FORMS, show_bundle
from lectrace.notebook.pretty import pretty
from lectrace.renderings.figures import figure_of, show_figure
from lectrace.renderings.pixels import FORMS, form_of
from lectrace.renderings.specs import is_instance
from lectrace.values.introspection import is_library

if TYPE_CHECKING:
    from lectrace._session import Session


class DisplayHandle:
    def __init__(self, display_id: object) -> None:
        self.display_id = object() if display_id is True else display_id

    def display(self, value: object, raw: bool = False, **options: object) -> None:
        show(value, raw, self.display_id)

    def update(self, value: object, raw: bool = False, **options: object) -> None:
        show(value, raw, self.display_id, update=True)


def display(*values: object, raw: bool = False, **options: object) -> DisplayHandle | None:
    """IPython's `display`."""
    handle = DisplayHandle(options.get("display_id") or None)
    for value in values:
        (handle.update if options.get("update") else handle.display)(value, raw)
    return handle if handle.display_id else None


def show(
    value: Any, raw: bool = False, display_id: object = None, update: bool = False, closes: bool = False
) -> None:
    """It `closes` a figure that would otherwise show again at the cell's end."""
    if session := _session.current:
        with session.untraced():
            show_bundle(session, value if raw else _bundle_of(session, value, closes), {}, display_id, update)


def _bundle_of(session: Session, value: Any, closes: bool) -> dict[str, Any]:
    if is_instance(value, "matplotlib.figure", "Figure"):
        return {OWN: lambda: show_figure(session, figure_of(value), closes)}
    if is_instance(value, "altair", "TopLevelMixin"):
        from lectrace.renderings.charts import plot

        return {OWN: lambda: plot(value)}
    if hasattr(type(value), "_ipython_display_") and not _needs_jupyter(value):
        return {OWN: value._ipython_display_}
    given = _form_of(session, value, "mimebundle", include=None, exclude=None)
    bundle = dict(given) if isinstance(given, dict) else {}
    for media_type, name in (TEXT_FORMS | FORMS).items():
        if (form := bundle.get(media_type) or _form_of(session, value, name)) is not None:
            return bundle | {media_type: form}
    return bundle or {"text/plain": pretty(value)}


def _form_of(session: Session, value: object, name: str, **options: object) -> Any:
    """As in Jupyter, a form that fails gives way to the next."""
    try:
        return form_of(value, name, **options)
    except Exception as error:
        session.warn(f"{type(value).__name__}._repr_{name}_ raised {error!r}, so another form is shown")
        return None


def _needs_jupyter(value: object) -> bool:
    """A library's own way of displaying talks to the real IPython."""
    return is_library(type(value)) and not type(value).__module__.startswith("lectrace.")
