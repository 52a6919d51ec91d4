"""The built viewer that goes into every site."""

from __future__ import annotations

import os

from lectrace.building.disk import digest_of, sha256
from lectrace.building.errors import UsageError
from lectrace.tracing.installation import PACKAGE

PAGE = "index.html"
_STANDALONE = "standalone.html"


class Viewer:
    def __init__(self) -> None:
        self._folder = _locate()
        self.files: dict[str, bytes] = {}
        for folder, _, names in os.walk(self._folder):
            prefix = folder[len(self._folder) + 1 :].replace(os.sep, "/")
            for path in (
                f"{prefix}/{name}" if prefix else name for name in names if not name.startswith(".")
            ):
                if path != _STANDALONE:
                    self.files[path] = self._read(path)
        self.hashes = {path: sha256(content) for path, content in self.files.items()}
        self.digest = digest_of(self.hashes)

    def standalone(self) -> bytes:
        """The page with every script, style and font inside it."""
        return self._read(_STANDALONE)

    def _read(self, path: str) -> bytes:
        with open(os.path.join(self._folder, path), "rb") as file:
            return file.read()


def _locate() -> str:
    if chosen := os.environ.get("LECTRACE_VIEWER_DIR"):
        if not os.path.isfile(os.path.join(chosen, PAGE)):
            raise UsageError(
                f"LECTRACE_VIEWER_DIR is {chosen}, which has no {PAGE}. Unset it, or build there"
            )
        return os.path.abspath(chosen)
    # Inside the package in a wheel; at the top of the repository in a clone.
    for folder in (os.path.join(PACKAGE, "_viewer"), os.path.join(PACKAGE, "..", "..", "viewer-dist")):
        if os.path.isfile(os.path.join(folder, PAGE)):
            return os.path.abspath(folder)
    raise UsageError(
        "this copy of lectrace lacks its viewer. Install it again, or in a clone run `npm run build`"
    )
