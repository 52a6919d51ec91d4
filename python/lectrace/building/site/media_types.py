"""Content types by file name."""

from __future__ import annotations

import os

# `mimetypes` asks the Windows registry, where .js is often text/plain, and its answers vary between versions.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".wasm": "application/wasm",
    ".svg": "image/svg+xml",
    ".jpg": "image/jpeg",
    ".ico": "image/x-icon",
    ".m4v": "video/mp4",
    ".mov": "video/quicktime",
    ".ogv": "video/ogg",
    ".mkv": "video/x-matroska",
    **{f".{name}": f"image/{name}" for name in ("png", "apng", "jpeg", "gif", "webp", "avif", "bmp", "tiff")},
    **{f".{name}": f"video/{name}" for name in ("mp4", "webm", "ogg")},
    **{f".{name}": f"font/{name}" for name in ("woff2", "woff", "ttf")},
}


def media_type(path: str) -> str:
    return _TYPES.get(os.path.splitext(path)[1].lower(), "application/octet-stream")
