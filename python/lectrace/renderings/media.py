"""`image` and `video`."""

from __future__ import annotations

import os

from lectrace import _session
from lectrace._arguments import string, wrong
from lectrace.renderings.paths import find_file
from lectrace.renderings.styles import styled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._session import Session
    from lectrace.renderings.styles import Style


def image(
    url: object,
    style: Style | None = None,
    width: float | str | None = None,
    alt: str | None = None,
) -> None:
    """Show a file, a URL, a PIL image, an image-shaped array, or what has `_repr_png_` or `_repr_svg_`."""
    session = _session.current
    if session is None:
        return
    rendering = styled("image", {"type": "image"}, style, width)
    if alt is not None:
        rendering["alt"] = string("image", "alt", alt)
    with session.untraced():
        rendering |= (
            published(session, "image", url) if isinstance(url, str | os.PathLike) else _drawn(session, url)
        )
    session.emit(rendering)


def video(url: str | os.PathLike[str], style: Style | None = None, width: float | str | None = None) -> None:
    """Show a video from a file or a URL. It is copied into the site."""
    session = _session.current
    if session is None:
        return
    rendering = styled("video", {"type": "video"}, style, width)
    with session.untraced():
        rendering |= published(session, "video", url)
    session.emit(rendering)


def is_url(url: str) -> bool:
    return url.lower().startswith(("http://", "https://"))


def published(session: Session, call: str, source: object, only_playable: bool = False) -> dict[str, object]:
    """The `src` and `size` of a file or URL, which is copied into the site."""
    from lectrace.renderings import formats

    if not isinstance(source, str | os.PathLike) or source == "":
        raise wrong(call, "url", "a path or a URL", source)
    source = str(os.fsdecode(source))
    known = formats.IMAGES if call == "image" else formats.VIDEOS
    file = _downloaded(session, call, source, known) if is_url(source) else find_file(session, call, source)
    if file is None:
        return {"src": source}
    with open(file, "rb") as stream:
        content = stream.read(-1 if call == "image" else formats.HEAD)
    suffix = formats.suffix_of(content[: formats.HEAD], known)
    if suffix is None and only_playable:
        raise ValueError(f"{os.path.basename(file)!r} {_unplayable(content, known)}")
    if suffix is None:
        suffix = os.path.splitext(file)[1].lower()
        session.warn(f"{call}(): {os.path.basename(file)!r} {_unplayable(content, known)}")
        # The site must not serve whatever this is as a page or a script.
        suffix = suffix if suffix in known else ".bin"
    size = formats.image_size(content, suffix)
    return {"src": session.add_media(file, suffix)} | ({"size": size} if size else {})


def _drawn(session: Session, picture: object) -> dict[str, object]:
    from lectrace.renderings.pixels import content_of, image_content

    content = content_of(picture)
    if content is None:
        raise wrong("image", "url", "a path or a URL, a PIL image, or an array", picture)
    return image_content(session, content)


def _unplayable(content: bytes, known: dict[str, bytes]) -> str:
    if content.startswith(b"version https://git-lfs"):
        return "is only a Git LFS pointer. Run `git lfs pull`, or check out with `lfs: true`."
    return f"is not in a format that browsers show. Convert it to one of {', '.join(known)}."


def _downloaded(session: Session, call: str, url: str, known: dict[str, bytes]) -> str | None:
    from lectrace.remote.cache import fetch
    from lectrace.remote.transfer import DownloadError
    from lectrace.renderings.formats import HEAD, suffix_of

    def fault(file: str) -> str | None:
        with open(file, "rb") as stream:
            return None if suffix_of(stream.read(HEAD), known) else f"the answer is no {call}"

    try:
        return fetch(url, call, fault)
    except DownloadError as error:
        session.warn(f"{call}(): {error}. Readers will load it from there.", passing=error.passing)
        return None
