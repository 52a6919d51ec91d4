"""A notebook's Markdown cell, with its images copied into the site."""

from __future__ import annotations

import binascii
import re
from urllib.parse import unquote

from lectrace import _session
from lectrace.renderings import formats
from lectrace.renderings.media import published

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._session import Session

_CODE = (
    r"^ {0,3}(?P<fence>```+|~~~+)[\s\S]*?(?:^ {0,3}(?P=fence)|\Z)",
    r"(?P<ticks>`+)[^`]+?(?P=ticks)",
    r"<!--[\s\S]*?-->",
)
_IMAGES = (
    r"""!\[[^\]]*\]\(\s*(?P<inline><[^>\n]+>|(?:[^()\n]|\([^()\n]*\))+?)(?:\s+["'][^\n]*?["'])?\s*\)""",
    r"""(?i:<img\b[^>]*?\bsrc)\s*=\s*(?P<tag>"[^"]*"|'[^']*'|[^\s>]+)""",
    r"^ {0,3}\[[^\]]+\]:\s*(?P<named>attachment:\S+|\S+\.(?i:png|jpe?g|gif|svg|webp))(?=\s|$)",
)
_PARTS = re.compile("|".join((*_CODE, *_IMAGES)), re.M)


def show_markdown(text: str, attachments: dict[str, str]) -> None:
    session = _session.current
    if session is None:
        return

    def relinked(match: re.Match[str]) -> str:
        group = match.lastgroup
        if group not in ("inline", "tag", "named"):
            return match[0]
        source = _copied(session, match[group].strip("<>\"'"), attachments)
        if source is None:
            return match[0]
        source = f'"{source}"' if group == "tag" else source
        return text[match.start() : match.start(group)] + source + text[match.end(group) : match.end()]

    with session.untraced():
        relinked_text = _PARTS.sub(relinked, text)
    session.emit({"type": "text", "text": relinked_text})


def _copied(session: Session, address: str, attachments: dict[str, str]) -> str | None:
    """Where the site has the image, or None if its address is to stay."""
    if address.startswith("attachment:"):
        name = address.removeprefix("attachment:")
        content = _decoded(attachments.get(name) or attachments.get(unquote(name), ""))
        if suffix := formats.suffix_of(content[: formats.HEAD], formats.IMAGES):
            return session.add_media(content, suffix)
        session.warn(f"the attachment {name!r} is missing or damaged. Paste the image into the cell again")
    elif not re.match(r"[a-zA-Z][\w+.-]+:|//|#|$", address):
        try:
            return str(
                published(session, "image", unquote(address.partition("?")[0]), only_playable=True)["src"]
            )
        except (FileNotFoundError, ValueError) as error:
            session.warn(str(error).removeprefix("image(): "))
    return None


def _decoded(stored: str) -> bytes:
    try:
        return stored.encode() if stored.lstrip().startswith("<") else binascii.a2b_base64(stored)
    except ValueError:
        return b""
