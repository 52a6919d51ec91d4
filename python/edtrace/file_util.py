"""edtrace's downloads, which live in the course's `var/files`."""

from __future__ import annotations

import os

from lectrace.files import download
from lectrace.remote.cache import committed, edtrace_paths

__all__ = ["cached", "download_file", "relativize"]


def download_file(url: str, filename: str | os.PathLike[str]) -> None:
    """Save `url` as `filename`, unless that exists."""
    download(url, filename)


def cached(url: str, prefix: str) -> str:
    """The path of a copy of `url`, which is downloaded once."""
    path = committed(url, prefix) or edtrace_paths(url, prefix)[0]
    download(url, path)
    return relativize(path)


def relativize(path: str | os.PathLike[str]) -> str:
    """`path` from the working directory."""
    return os.path.relpath(path)
