"""Traces kept between builds.

An entry is one file, `entries/<lecture>-<key>-<what it read>`, of three parts: a checksum line, a line of
JSON and the trace. Names depend on content alone, so two caches merge by copying one over the other.
"""

from __future__ import annotations

import json
import os

from lectrace.building import disk, schemas
from lectrace.building.cache.layout import ENTRIES, entry_names
from lectrace.building.result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.building.cache.staleness import Inputs

HEADER = {
    "key": str,
    "allowance": [(int, float)],
    "offline": bool,
    "outcome": {
        "title": str,
        "steps": int,
        "error": None,
        "warnings": [{"file": str, "line": int, "message": str}],
        "media": [schemas.MEDIA_PATH],
        "libraries": [[str]],
        "omitted": [str],
        "met_limit": bool,
        "files": {str: (str, None)},
        "folders": {str: (str, None)},
        "states": {str: (str, None)},
    },
}


class Cache:
    def __init__(self, inputs: Inputs, *, read_only: bool = False) -> None:
        self._inputs = inputs
        self._read_only = read_only
        self._folder = inputs.course.cache
        self._entries = os.path.join(self._folder, ENTRIES)
        self._versions: dict[str, list[str]] = {}
        for name in entry_names(self._folder):
            self._versions.setdefault(name.rpartition("-")[0], []).append(name)

    def find(self, path: str, key: str) -> Result | None:
        for name in sorted(self._versions.get(_prefix(path, key), ())):
            if result := self._load(name, path, key):
                result.entry = name
                if not self._read_only:
                    _touch(os.path.join(self._entries, name))
                return result
        return None

    def store(self, result: Result, key: str) -> None:
        """Keep a trace, unless it may not be reused or something was edited while the lecture ran."""
        inputs, outcome = self._inputs, result.outcome
        if not outcome["reusable"] or key != inputs.key(result.path):
            return
        if inputs.changed(outcome["files"], outcome["folders"]) or inputs.depends_changed():
            return
        header = {"key": key, "allowance": inputs.allowance(), "offline": inputs.course.options.offline}
        body = json.dumps(header | {"outcome": outcome}).encode() + b"\n" + result.trace
        prefix = _prefix(result.path, key)
        name = f"{prefix}-{disk.digest_of([outcome['files'], outcome['folders'], outcome['states']])[:16]}"
        # After --no-incremental, no older trace may answer in this one's place.
        for older in self._versions.get(prefix, ()):
            if older != name and self._load(older, result.path, key):
                disk.remove(os.path.join(self._entries, older))
        disk.replace(os.path.join(self._entries, name), [disk.sha256(body).encode(), b"\n", body])
        result.entry = name

    def _load(self, name: str, path: str, key: str) -> Result | None:
        checksum, _, body = (disk.read(os.path.join(self._entries, name)) or b"").partition(b"\n")
        first, _, trace = body.partition(b"\n")
        header = schemas.parse(first, HEADER)
        inputs = self._inputs
        usable = (
            header is not None
            and header["key"] == key
            and all(then <= now for then, now in zip(header["allowance"], inputs.allowance(), strict=False))
            and (header["allowance"] == inputs.allowance() or not header["outcome"]["met_limit"])
            and (inputs.course.options.offline or not header["offline"])
            and not inputs.changed(header["outcome"]["files"], header["outcome"]["folders"])
            and inputs.states_of(header["outcome"]["states"]) == header["outcome"]["states"]
            and checksum == disk.sha256(body).encode()
            and not [media for media in header["outcome"]["media"] if not self._has_media(media)]
        )
        return Result(path, header["outcome"], trace) if usable else None

    def _has_media(self, media: str) -> bool:
        file = os.path.join(self._folder, media)
        if not os.path.islink(file) and schemas.is_named_by(media, self._inputs.hashes.of_file(file)):
            return True
        if not self._read_only:
            disk.remove(file)  # Or the tracer would take the damaged file for the one it is about to store.
        return False


def _prefix(path: str, key: str) -> str:
    return f"{disk.digest_of(path)[:12]}-{key[:24]}"


def _touch(file: str) -> None:
    try:
        os.utime(file)
    except OSError:
        pass
