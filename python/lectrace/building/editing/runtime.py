"""Pyodide's files: from its CDN, a mirror or a folder, checked against their hashes, and cached."""

from __future__ import annotations

import os
import re

from lectrace.building import disk, schemas
from lectrace.building.editing.obstacle import Obstacle
from lectrace.remote import transfer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = "314.0.8"
"""As in package.json. The worker uses parts of Pyodide that are not public, so test any other version."""
CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
CORE = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
}
LOCK = "pyodide-lock.json"
LOCK_HASH = "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010"
NOTICE = (
    f"This site carries Pyodide {VERSION}, unchanged, under the Mozilla Public License 2.0\n"
    f"(https://mozilla.org/MPL/2.0/). Its source is at https://github.com/pyodide/pyodide/tree/{VERSION}.\n"
    "It includes Python, under the PSF License. Each package has its license inside its wheel.\n"
)

_PACKAGE = {
    "file_name": re.compile(r"\w[\w.+!-]*"),
    "sha256": re.compile("[0-9a-f]{64}"),
    "imports": [str],
    "depends": [str],
}
_BOUNDS = transfer.Bounds(size=100_000_000, seconds=300, silence=15)


class Runtime:
    def __init__(self, source: str | None, cache: str, offline: bool) -> None:
        """`source` is a folder or a URL to use in place of the CDN. Raises `Obstacle`."""
        self._source = source or CDN
        self._is_url = self._source.lower().startswith(("http://", "https://"))
        self._may_download = bool(source) or not offline
        self._downloads = os.path.join(cache, "downloads")
        self._packages: dict[str, bytes] = {}
        self.core = {name: self._file(name, digest) for name, digest in CORE.items()}
        data = self._own_lock() if source else self._file(LOCK, LOCK_HASH)
        self._lock: dict[str, Any] = schemas.parse(data, {"info": {}, "packages": {str: _PACKAGE}})
        if self._lock is None:
            raise Obstacle(f"{self._place(LOCK)} is not a lock file of Pyodide's")

    def providers(self, module: str) -> list[str]:
        """The packages that a top-level module is imported from."""
        found = [name for name, package in self._lock["packages"].items() if module in package["imports"]]
        return [name for name in found if name == _normalised(module)] or found

    def lock_for(self, wanted: set[str]) -> dict[str, Any]:
        """The lock file, cut down to those packages and all that they depend on."""
        names, packages = sorted(wanted), {}
        for name in names:
            if name not in self._lock["packages"]:
                raise Obstacle(f"it needs the package {name}, which {self._place(LOCK)} does not list")
            if name not in packages:
                packages[name] = self._lock["packages"][name]
                names += map(_normalised, packages[name]["depends"])
        return {"info": self._lock["info"], "packages": packages}

    def fetch(self, module: str) -> list[str]:
        """The module's packages. Raises `Obstacle` if one of them, or what it depends on, cannot be had."""
        names = self.providers(module)
        for package in self.lock_for(set(names))["packages"].values():
            self.content_of(package)
        return names

    def content_of(self, package: dict[str, Any]) -> bytes:
        name = package["file_name"]
        if name not in self._packages:
            self._packages[name] = self._file(name, package["sha256"])
        return self._packages[name]

    def _file(self, name: str, digest: str) -> bytes:
        cached = os.path.join(self._downloads, f"pyodide-{digest}")
        data = disk.read(cached)
        if data is not None and disk.sha256(data) == digest:
            return data
        data = self._get(name, cached)
        if (found := disk.sha256(data)) != digest:
            disk.remove(cached)
            raise Obstacle(
                f"{self._place(name)} is damaged, or is not that of Pyodide {VERSION}: "
                f"its SHA-256 starts with {found[:12]}, not {digest[:12]}"
            )
        return data

    def _own_lock(self) -> bytes:
        """A mirror may list other packages, so its lock file has no fixed hash."""
        cached = os.path.join(self._downloads, f"pyodide-lock-{disk.digest_of(self._source)[:16]}")
        try:
            return self._get(LOCK, cached)
        except Obstacle:
            if (data := disk.read(cached)) is None:
                raise
            return data

    def _get(self, name: str, cached: str) -> bytes:
        if self._is_url:
            if not self._may_download:
                raise Obstacle(f"{name} is not in the cache, and the build is offline")
            try:
                transfer.download(self._place(name), cached, _BOUNDS)
            except OSError as error:
                raise Obstacle(str(error)) from None
        data = disk.read(cached if self._is_url else self._place(name), links=True)
        if data is None:
            raise Obstacle(f"{self._place(name)} is missing")
        return data

    def _place(self, name: str) -> str:
        return f"{self._source.rstrip('/')}/{name}" if self._is_url else os.path.join(self._source, name)


def _normalised(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
