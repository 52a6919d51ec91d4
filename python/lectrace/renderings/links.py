"""`link` and `url_reference`."""

from __future__ import annotations

from lectrace import _session
from lectrace._arguments import string, suggestion, wrong
from lectrace.renderings.styles import styled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.reference import Reference
    from lectrace.renderings.styles import Style

_FIELDS = ["title", "authors", "organization", "date", "url", "description", "notes"]


def link(
    arg: Callable[..., object] | Reference | str | None = None, style: Style | None = None, **fields: Any
) -> None:
    """Link to the definition of a function or class; or cite a URL, a `Reference` or a reference's fields."""
    session = _session.current
    if session is None:
        return
    with session.untraced():
        if callable(arg):
            from lectrace.renderings.definitions import link_to_definition

            rendering = link_to_definition(arg, session.root)
        else:
            reference = _reference_for(arg, fields)
            card = _card(reference)
            rendering = {"type": "link", "text": str(reference.label), "reference": card}
    session.emit(styled("link", rendering, style))


def url_reference(url: str, **fields: Any) -> Reference:
    """A `Reference` to `url`. For an arXiv paper without a `title`, the missing fields are looked up."""
    from lectrace.arxiv import fetch_reference, is_arxiv_url
    from lectrace.reference import Reference

    _check_names("url_reference", fields)
    if is_arxiv_url(string("url_reference", "url", url)) and not fields.get("title"):
        return fetch_reference(url, **fields)
    return Reference(url=url, **fields)


def _reference_for(arg: object, fields: dict[str, Any]) -> Reference:
    from dataclasses import replace

    from lectrace.reference import Reference

    _check_names("link", fields)
    if isinstance(arg, Reference):
        return replace(arg, **fields) if fields else arg
    if isinstance(arg, str):
        if "url" in fields:
            raise TypeError(f"link(): {arg!r} and url= both give a URL. For the link's text, use title=.")
        return url_reference(arg, **fields)
    if arg is None and fields:
        return Reference(**fields)
    raise wrong("link", "its argument", "a URL, a Reference, a function or a class", arg)


def _check_names(call: str, fields: dict[str, Any]) -> None:
    for name in fields:
        if name not in _FIELDS:
            remedy = suggestion(name, _FIELDS) or f" The fields are {', '.join(_FIELDS)}."
            raise TypeError(f"{call}(): a reference has no field {name!r}.{remedy}")


def _card(reference: Reference) -> dict[str, object]:
    card: dict[str, object] = {}
    for name in _FIELDS:
        value = getattr(reference, name)
        if not value:
            continue
        if name != "authors":
            card[name] = str(value)
        elif isinstance(value, str):
            card[name] = [value]
        elif isinstance(value, list | tuple):
            card[name] = [string("link", "each author", author) for author in value]
        else:
            raise wrong("link", "authors", "a list of names", value)
    return card
