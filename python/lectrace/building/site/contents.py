"""What a site holds, whether it is then written to a folder, served or packed into one file."""

from __future__ import annotations

import json
import os

from lectrace._format import FORMAT_VERSION
from lectrace.building import disk, schemas
from lectrace.building.course.discovery import lecture_id, order
from lectrace.building.errors import UsageError
from lectrace.tracing.fingerprints import of_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypedDict

    from lectrace._format import LectureEntry
    from lectrace.building.result import Result
    from lectrace.building.site.viewer import Viewer

    class Failures(TypedDict):
        """What the advice on failures needs to know of the settings, which `merge` does not have."""

        tables: dict[str, str]
        """By id, the pattern of a new table, for each failure that `raises` would allow."""
        has_scripts: bool

    class Shard(TypedDict):
        number: int
        count: int
        course: str
        """A hash of all the course's lecture ids, which tells shards of different courses apart."""


INDEX = "traces/index.json"
_INDEX_SCHEMA = {
    "version": int,
    "title": str,
    "ahead": (None, str),
    "digits": (None, int, str),
    "digest": str,
    "lectures": [
        {
            "id": str,
            "title": str,
            "steps": int,
            "trace": schemas.TRACE_PATH,
            "media": [schemas.MEDIA_PATH],
            "error": (None, schemas.FAILURE),
            "editing": (None, {"project": schemas.EDITING_PATH, "files": [schemas.EDITING_PATH]}),
        }
    ],
    "shard": (None, {"number": int, "count": int, "course": str}),
    "failures": (None, {"tables": {str: str}, "has_scripts": bool}),
}


class Site:
    def __init__(self, settings: dict[str, Any], viewer: Viewer, shard: Shard | None = None) -> None:
        self.settings = settings
        """`Settings.for_viewer`."""
        self.viewer = viewer
        self.shard = shard
        self.failures: Failures | None = None
        self.entries: dict[str, LectureEntry] = {}
        self.traces: dict[str, bytes] = {}
        self.media: dict[str, str] = {}
        """Site path to the file that has the content, which can be too large to hold."""
        self.editing: dict[str, bytes] = {}
        """By site path, what readers need to run lectures in their browsers."""

    def add(self, result: Result, cache: str) -> None:
        outcome = result.outcome
        entry: LectureEntry = {
            "id": lecture_id(result.path),
            "title": outcome["title"],
            "steps": outcome["steps"],
            "trace": f"traces/{result.digest[:20]}.json",
            "media": sorted(set(outcome["media"])),
        }
        if outcome["error"]:
            entry["error"] = outcome["error"]
        self._put(entry, result.trace, cache)

    def add_editing(self, identifier: str, project: str, files: dict[str, bytes]) -> None:
        self.entries[identifier]["editing"] = {"project": project, "files": sorted(files)}
        self.editing |= files

    def adopt(self, entry: LectureEntry, folder: str) -> None:
        """Take over a lecture from a built site, whose files are trusted only as far as their hashes."""
        editing = entry["editing"]["files"] if entry.get("editing") else []
        editing = [path for path in editing if path not in self.editing]
        for path in (entry["trace"], *entry["media"], *editing):
            file = os.path.join(folder, path)
            is_linked = os.path.islink(file) or os.path.islink(os.path.dirname(file))
            if is_linked or not schemas.is_named_by(path, of_file(file)):
                raise UsageError(
                    f"{file}, a part of `{entry['id']}`, is missing or damaged. Build that site again"
                )
        self.editing |= {path: b"".join(disk.chunks_of(os.path.join(folder, path))) for path in editing}
        self._put(entry, b"".join(disk.chunks_of(os.path.join(folder, entry["trace"]))), folder)

    def lectures(self) -> list[LectureEntry]:
        return [self.entries[identifier] for identifier in sorted(self.entries, key=order)]

    def digest(self) -> str:
        return disk.digest_of([self.settings, self.lectures(), self.viewer.digest])

    def index(self) -> bytes:
        index = {
            "version": FORMAT_VERSION,
            **self.settings,
            "digest": self.digest(),
            "lectures": self.lectures(),
        }
        if self.shard:
            index["shard"] = self.shard
            if self.failures:
                index["failures"] = self.failures
        return json.dumps(index, indent=1, sort_keys=True).encode() + b"\n"

    def _put(self, entry: LectureEntry, trace: bytes, media_root: str) -> None:
        self.entries[entry["id"]] = entry
        self.traces[entry["trace"]] = trace
        for path in entry["media"]:
            self.media.setdefault(path, os.path.join(media_root, path))


def settings_in(index: dict[str, Any]) -> dict[str, Any]:
    return {key: index[key] for key in ("title", "ahead", "digits") if index.get(key) is not None}


def read_index(folder: str) -> dict[str, Any]:
    file = os.path.join(folder, INDEX)
    data = disk.read(file)
    if data is None:
        raise UsageError(f"{folder} is not a built site: it has no {INDEX}")
    head = schemas.parse(data, {"version": int})
    if head and head["version"] > FORMAT_VERSION:
        versions = f"format {head['version']}, and this lectrace reads format {FORMAT_VERSION}"
        raise UsageError(f"{file} has {versions}. Update lectrace")
    index: dict[str, Any] | None = schemas.parse(data, _INDEX_SCHEMA)
    if index is None:
        raise UsageError(f"{file} is damaged, or was written by another tool. Build that site again")
    return index
