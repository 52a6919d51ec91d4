"""Downloads of a lecture's own data. Unlike renderings, they happen in a plain script too."""

from __future__ import annotations

import os
from pathlib import Path

from lectrace.remote import cache, transfer

__all__ = ["cached", "download", "relativize"]


def download(url: str, dest: str | os.PathLike[str], timeout: float = 30) -> None:
    """Save `url` as `dest`, unless that exists. `timeout` is how long the server may stay silent."""
    if not os.path.exists(dest):
        bounds = transfer.Bounds(transfer.DATA.size, transfer.DATA.seconds, timeout)
        transfer.download(url, os.fspath(dest), bounds)


def cached(url: str, prefix: str) -> Path:
    """The path of a copy of `url`, which is downloaded once."""
    return Path(cache.fetch(url, prefix, bounds=transfer.DATA))


def relativize(path: str | os.PathLike[str]) -> str:
    """`path` from the working directory, if it lies within it."""
    return os.fspath(path).removeprefix(os.path.join(os.getcwd(), ""))
