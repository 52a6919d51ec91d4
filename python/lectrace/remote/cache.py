"""Where downloads are kept: in our cache, or where edtrace left them in the course."""

from __future__ import annotations

import hashlib
import os
import re

from lectrace import _session
from lectrace.remote import transfer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.remote.transfer import Bounds, Check

_LONGEST_NAME = 255


def fetch(url: str, prefix: str, check: Check | None = None, bounds: Bounds | None = None) -> str:
    """The path of a copy of `url`, which is downloaded only if there is none. Raises `DownloadError`."""
    if (found := committed(url, prefix)) and not (check and check(found)):
        return found
    cache = _session.current.cache if _session.current else os.path.abspath(".lectrace")
    path = os.path.join(cache, "downloads", hashlib.sha256(url.encode()).hexdigest()[:32] + _extension(url))
    if not os.path.isfile(path) or (check and check(path)):
        transfer.download(url, path, bounds or transfer.MEDIA, check)
    return path


def committed(url: str, prefix: str) -> str | None:
    """The copy of `url` in the course's `var/files`, if it has one."""
    session = _session.current
    for base in dict.fromkeys((session.folder, session.root)) if session else (os.getcwd(),):
        for name in edtrace_paths(url, prefix):
            path = os.path.join(base, name)
            if session:
                session.depend(path)
            if os.path.isfile(path):
                return path
    return None


def edtrace_paths(url: str, prefix: str) -> list[str]:
    """What edtrace calls its copy of `url`: today with the extension, and in older releases without."""
    digest = hashlib.md5(url.encode(), usedforsecurity=False).hexdigest()
    stem = "-".join((prefix, digest, re.sub(r"[^\w-]+", "_", url)))
    return [
        "var/files/" + stem.encode()[: _LONGEST_NAME - len(ending.encode())].decode(errors="ignore") + ending
        for ending in dict.fromkeys((_extension(url), ""))
    ]


def _extension(url: str) -> str:
    found = re.match(r"[^/]*//[^/?#]*/[^?#]*(\.\w{1,10})(?:[?#]|$)", url)
    return found[1] if found else ""
