"""References to arXiv papers, filled in from the paper's page."""

from __future__ import annotations

import html
import re

from lectrace import _session
from lectrace.reference import Reference

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PAGES = "https://arxiv.org/abs/"
_FEEDS = "http://export.arxiv.org/api/query?id_list="
"""Older releases of edtrace asked here, and courses have committed the answers."""
_PAPER = re.compile(r"/(?:abs|pdf|html)/(\d{4}\.\d{4,5}|[a-z-]+(?:\.[A-Z]{2})?/\d{7})")


def is_arxiv_url(url: str) -> bool:
    return re.match(r"https?://(?:www\.|export\.)?arxiv\.org/", url) is not None


def fetch_reference(url: str, **fields: Any) -> Reference:
    """`fields` beat what is looked up. If the look-up fails, or in a plain script, they are all there is."""
    session = _session.current
    paper = _PAPER.search(url)
    found: dict[str, Any] = {}
    if session is not None and paper:
        from lectrace.remote.cache import committed, fetch
        from lectrace.remote.transfer import DownloadError

        try:
            with session.untraced():
                feed = committed(_FEEDS + paper[1], "arxiv")
                found = (feed and _read(feed)) or _read(fetch(_PAGES + paper[1], "arxiv", _fault))
        except DownloadError as error:
            session.warn(f"link(): {error}. Pass title= to cite it without a look-up.", passing=error.passing)
    return Reference(url=url, **found | {name: value for name, value in fields.items() if value})


def _fault(file: str) -> str | None:
    return None if _read(file) else "the page describes no paper"


def _read(file: str) -> dict[str, Any]:
    with open(file, encoding="utf-8", errors="replace") as stream:
        content = stream.read()
    entry = content.partition("<entry>")[2]
    titles, authors, dates, abstracts = _from_feed(entry) if entry else _from_page(content)
    if not titles:
        return {}
    return {
        "title": titles[0],
        "authors": authors or None,
        "date": dates[0][:10].replace("/", "-") if dates else None,
        "description": abstracts[0] if abstracts else None,
    }


def _from_feed(entry: str) -> list[list[str]]:
    tags = ("title", "name", "published", "summary")
    return [[_tidy(text) for text in re.findall(f"<{tag}>([^<]*)", entry)] for tag in tags]


def _from_page(page: str) -> list[list[str]]:
    metadata: dict[str, list[str]] = {}
    for tag in re.findall(r"""<meta\s(?:[^>"]|"[^"]*")*>""", page):
        attributes = dict(re.findall(r'([\w:-]+)="([^"]*)"', tag))
        if content := _tidy(attributes.get("content", "")):
            metadata.setdefault(attributes.get("name") or attributes.get("property", ""), []).append(content)
    # The page gives "Surname, Given".
    authors = [" ".join(reversed(name.split(", ", 1))) for name in metadata.get("citation_author", [])]
    abstracts = metadata.get("citation_abstract") or metadata.get("og:description", [])
    return [metadata.get("citation_title", []), authors, metadata.get("citation_date", []), abstracts]


def _tidy(text: str) -> str:
    return " ".join(html.unescape(text).split())
