"""Shows one output from its bundle, which has it in several forms, each under its media type."""

from __future__ import annotations

import json
import re

from lectrace.renderings.pixels import FORMS, image_content

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session

OWN = "application/x.lectrace"
"""Under this type, a bundle has a function that shows the value with our own calls."""
TEXT_FORMS = {"text/html": "html", "text/markdown": "markdown", "text/latex": "latex"}

_IMAGE_TYPES = (*FORMS, "image/gif", "image/webp")
_ACTIVE = re.compile(r"<(script|iframe)\b.*?(?:</\1\s*>|\Z)", re.I | re.S)
_HANDLER = re.compile(r"<\w[^<>]*\son[a-z]+\s*=", re.I)
_HEAD = re.compile(r"<(script|style)\b.*?</\1\s*>|<link\b[^>]*>|<!--.*?-->|\s", re.I | re.S)
_UNSEEN = re.compile(r"<style\b.*?</style\s*>|<!--.*?-->|<(?!img|svg|video|audio)[^>]*>|\s", re.I | re.S)
# From the page of Matplotlib's `to_jshtml`.
_FRAME = re.compile(r'frames\[\d+\] = "data:image/[\w+]+;base64,([^"]*)"')
_INTERVAL = re.compile(r"new Animation\(frames, \w+, \w+, ([\d.]+)")
_STYLER_ID = re.compile(r'(?:(?<=#)|(?<=id="))T_[0-9a-f]{5}(?![0-9a-zA-Z])')

_display_numbers: dict[object, int] = {}


def show_bundle(
    session: Session, bundle: Any, metadata: Any = None, display_id: object = None, update: bool = False
) -> None:
    rendering = None if callable(bundle.get(OWN)) else _richest(session, bundle, metadata or {})
    places: list[dict[str, Any]] = [{}]
    if display_id is not None:
        # To display with a known id also updates. The id itself is random, as a trace must not be.
        is_known = display_id in _display_numbers
        place = {"display": _display_numbers.setdefault(display_id, len(_display_numbers))}
        places = [place | {"update": True}] * (update or is_known) + [place] * (not update)
    for fields in places:
        with session.marking(fields):
            if rendering:
                session.emit(rendering)
            elif callable(bundle.get(OWN)):
                bundle[OWN]()


def as_result(session: Session, text: str) -> dict[str, Any]:
    most = session.limits.max_output
    return {
        "type": "result",
        "text": text if len(text) <= most else f"{text[:most]}… {len(text) - most:,} more characters",
    }


def _richest(session: Session, bundle: dict[str, Any], metadata: dict[str, Any]) -> dict[str, Any] | None:
    """In Jupyter's order of preference, but a form that needs no scripts comes before one that does."""
    texts = {kind: form for kind, form in bundle.items() if isinstance(form, str)}
    html = texts.get("text/html")
    # The script in scikit-learn's diagram adds only buttons for copying.
    if html is not None and (
        "sk-top-container" in html or not (_ACTIVE.search(html) or _HANDLER.search(html))
    ):
        return _as_html(html)
    if frames := _FRAME.findall(html or ""):
        return _as_animation(session, frames, _INTERVAL.search(html or ""))
    if "text/markdown" in texts:
        return {"type": "text", "text": texts["text/markdown"]}
    if latex := texts.get("text/latex", "").strip():
        return {"type": "text", "text": f"$$\n{latex}\n$$" if latex.startswith("\\begin") else latex}
    for kind in _IMAGE_TYPES:
        if bundle.get(kind):
            return _as_image(session, bundle[kind], metadata.get(kind) or {})
    if html and "<style" in html and not _HEAD.sub("", html):
        # Many a course ends each notebook with its theme, and Jupyter shows nothing there either.
        session.warn("this output only restyles Jupyter's page, and has no effect on the lecture's")
        return _as_html(html)
    if html and _UNSEEN.sub("", still := _ACTIVE.sub("", html)):
        session.emit(_lack_of_scripts(session, "A part of this output"))
        return _as_html(still)
    if "application/json" in bundle:
        return as_result(session, json.dumps(bundle["application/json"], indent=1, default=str))
    if bundle.keys() - {"text/plain", "text/latex", *_IMAGE_TYPES}:
        return _lack_of_scripts(session, "This output")
    return as_result(session, texts["text/plain"]) if "text/plain" in texts else None


def _lack_of_scripts(session: Session, what: str) -> dict[str, Any]:
    lack = f"{what} needs scripts or a running Jupyter"
    session.warn(
        f"{lack[0].lower()}{lack[1:]}, so the page has a notice in its place. "
        "A picture, a Matplotlib figure or an Altair chart would show"
    )
    return {"type": "notice", "text": f"{lack}, so this page cannot show it."}


def _as_html(html: str) -> dict[str, Any]:
    """A pandas Styler makes up new ids in every run."""
    numbers: dict[str, int] = {}
    text = _STYLER_ID.sub(lambda found: f"T_{numbers.setdefault(found[0], len(numbers))}", html)
    return {"type": "html", "text": text}


def _as_image(session: Session, content: bytes | str, options: dict[str, Any]) -> dict[str, Any]:
    image: dict[str, Any] = {"type": "image", **image_content(session, content)}
    if isinstance(options.get("alt"), str):
        image["alt"] = options["alt"]
    if width := str(options.get("width") or ""):
        image["style"] = {"width": f"{width}px" if width.replace(".", "").isdigit() else width}
    return image


def _as_animation(session: Session, frames: list[str], interval: re.Match[str] | None) -> dict[str, Any]:
    images = [image_content(session, re.sub(r"\\\n?", "", frame)) for frame in frames]
    sources = [image["src"] for image in images]
    return {
        "type": "image",
        **images[0],
        "frames": sources,
        "interval": float(interval[1] if interval else 200),
    }
