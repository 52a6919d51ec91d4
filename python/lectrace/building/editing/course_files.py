"""The course's files that a lecture read, which a browser needs too, and which so become public."""

from __future__ import annotations

import json
import os
import textwrap

from lectrace._source import decode, has_removal_tags, is_python
from lectrace.building import disk
from lectrace.building.editing.obstacle import Obstacle
from lectrace.tracing.assembly.notes import TELLING_LENGTH, without_notes
from lectrace.tracing.browser.edits import as_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection

    from lectrace.building.course.opening import Course
    from lectrace.tracing.job import Outcome

MOST_BYTES = 20_000_000
MOST_FILES = 500


def files_read(course: Course, outcome: Outcome, shown: Collection[str], notes: set[str]) -> dict[str, bytes]:
    """Less the `shown` ones, whose text is in the trace. `notes` are the course's omitted ones."""
    digests = {path: digest for path, digest in outcome["files"].items() if digest and path not in shown}
    for path in digests:
        if why := _why_private(course.root, path):
            raise Obstacle(f"it reads {path}, which {why} and so is never published")
    _check_size(course.root, digests)
    files = {}
    for path, digest in digests.items():
        data = disk.read(os.path.join(course.root, path), links=True)
        if data is None or disk.sha256(data) != digest:
            raise Obstacle(f"{path} has changed since it read that file")
        if has_removal_tags(data, path):
            raise Obstacle(f"it reads {path}, which has cells that are tagged for removal")
        omits = "omitted" in (course.privacy.notes_of(name) for name in (path, *shown))
        files[path] = _without_notes(path, data, notes) if omits else data
    return files


def folders_listed(course: Course, outcome: Outcome) -> list[str]:
    listed = (path for path, digest in outcome["folders"].items() if digest and path != ".")
    return [path for path in listed if not _why_private(course.root, path)]


def downloaded_media(cache: str, media: list[str]) -> dict[str, str]:
    """By its name among the cache's downloads, each picture or video that came from the web."""
    by_size: dict[int, list[str]] = {}
    for path in media:
        by_size.setdefault(_size(os.path.join(cache, path)), []).append(path)
    found = {}
    for name in sorted(os.listdir(os.path.join(cache, "downloads"))) if media else ():
        file = os.path.join(cache, "downloads", name)
        for path in by_size.get(_size(file), ()):
            if disk.read(file) == disk.read(os.path.join(cache, path)):
                found[name] = path
    return found


def _why_private(root: str, path: str) -> str | None:
    """A link counts as both its name and its target."""
    target = os.path.realpath(os.path.join(root, path))
    if os.path.isabs(path) or ".." in path.split("/") or not target.startswith(os.path.join(root, "")):
        return "is outside the course's folder"
    parts = (*path.split("/"), *os.path.relpath(target, root).split(os.sep))
    return "is hidden" if any(part.startswith(".") for part in parts) else None


def _check_size(root: str, paths: Collection[str]) -> None:
    if len(paths) > MOST_FILES:
        raise Obstacle(f"it reads {len(paths):,} files, and a browser is sent at most {MOST_FILES}")
    sizes = {path: _size(os.path.join(root, path)) for path in paths}
    if (total := sum(sizes.values())) > MOST_BYTES:
        raise Obstacle(
            f"it reads {total / 1e6:.1f} MB, and a browser is sent at most {MOST_BYTES / 1e6:g} MB. "
            f"The largest file is {max(sizes, key=sizes.__getitem__)}"
        )


def _size(file: str) -> int:
    try:
        return os.path.getsize(file)
    except OSError:
        return 0


def _without_notes(path: str, data: bytes, notes: set[str]) -> bytes:
    if is_python(path):
        try:
            data = as_file("\n".join(without_notes(decode(data, path), notes)[0]))
        except (SyntaxError, ValueError):
            raise Obstacle(
                f"it reads {path}, whose notes cannot be omitted since it has a syntax error"
            ) from None
    lines = {line.strip() for note in notes for line in note.split("\n")}
    spellings = {s.encode() for line in lines for s in (line, json.dumps(line)[1:-1])}
    is_note = textwrap.dedent(data.decode(errors="replace")).strip() in notes
    if is_note or any(len(spelling) >= TELLING_LENGTH and spelling in data for spelling in spellings):
        raise Obstacle(f"it reads {path}, which holds the text of an omitted note")
    return data
