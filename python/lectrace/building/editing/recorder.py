"""The part of lectrace that runs in the browser, as one file."""

from __future__ import annotations

import json
import os

from lectrace._source import decode
from lectrace.building import disk
from lectrace.tracing.installation import OURS

_LEFT_OUT = ("building", "cli", "hosting", "_shims", "_viewer", "__pycache__", "__main__.py")


def recorder_sources() -> bytes:
    """JSON, which servers compress, of each module's text by its path."""
    sources = {}
    for package in map(os.path.dirname, OURS):
        for folder, inner, names in os.walk(package):
            inner[:] = [name for name in inner if name not in _LEFT_OUT]
            for file in (os.path.join(folder, n) for n in names if n.endswith(".py") and n not in _LEFT_OUT):
                path = os.path.relpath(file, os.path.dirname(package)).replace(os.sep, "/")
                sources[path] = decode(disk.read(file, links=True) or b"", file)
    return json.dumps(sources, sort_keys=True).encode()
