"""Keeps the cache within bounds, dropping what has gone unused the longest."""

from __future__ import annotations

import os
import time

from lectrace.building import disk, schemas
from lectrace.building.cache.entries import HEADER
from lectrace.building.cache.layout import ENTRIES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection

    from lectrace.building.result import Result

VERSIONS = 8
"""Entries kept of one lecture."""
SPARE_BYTES = 256 << 20
"""Room for each lecture's earlier versions, with their media."""
DOWNLOAD_BYTES = 2 << 30
_UNUSED_SECONDS = 30 * 24 * 3600
_IN_FLIGHT_SECONDS = 3600
"""A younger file that no entry names may belong to a build that is still running."""


def prune(cache: str, shown: Collection[Result]) -> None:
    """The entries and media of the `shown` lectures stay, whatever their size."""
    used = {result.entry for result in shown}
    now = time.time()
    media = {f"media/{name}": (age, size) for age, name, size in _files(os.path.join(cache, "media"), now)}
    kept = {path for result in shown for path in result.outcome["media"]}
    versions: dict[str, int] = {}
    room = SPARE_BYTES
    for age, name, size in _files(os.path.join(cache, ENTRIES), now):
        if name.endswith(".tmp") and age < _IN_FLIGHT_SECONDS:
            continue
        file = os.path.join(cache, ENTRIES, name)
        lecture = name.partition("-")[0]
        versions[lecture] = versions.get(lecture, 0) + 1
        needs = _media_of(file)
        if name not in used:
            size += sum(media[path][1] for path in needs or () if path in media and path not in kept)
            # Building one lecture must not cost the others their latest traces, however large.
            cost = size if versions[lecture] > 1 else 0
            if needs is None or versions[lecture] > VERSIONS or cost > room or age > _UNUSED_SECONDS:
                disk.remove(file)
                continue
            room -= cost
        kept.update(needs or ())

    for path, (age, _) in media.items():
        if path not in kept and age > _IN_FLIGHT_SECONDS:
            disk.remove(os.path.join(cache, path))

    room = DOWNLOAD_BYTES
    for age, name, size in _files(os.path.join(cache, "downloads"), now):
        room -= size
        if room < 0 and age > _IN_FLIGHT_SECONDS:
            disk.remove(os.path.join(cache, "downloads", name))

    # What killed builds left behind. A lecture may run for hours, so wait for a day.
    for age, name, _ in _files(os.path.join(cache, "work"), now):
        if age > 24 * _IN_FLIGHT_SECONDS:
            import shutil

            shutil.rmtree(os.path.join(cache, "work", name), ignore_errors=True)
            disk.remove(os.path.join(cache, "work", name))


def _files(folder: str, now: float) -> list[tuple[float, str, int]]:
    """Age, name and size, youngest first."""
    found = []
    for name in os.listdir(folder) if os.path.isdir(folder) else ():
        try:
            status = os.lstat(os.path.join(folder, name))
        except OSError:
            continue
        found.append((now - status.st_mtime, name, status.st_size))
    return sorted(found)


def _media_of(entry: str) -> list[str] | None:
    if os.path.islink(entry) or not os.path.isfile(entry):
        return None
    try:
        with open(entry, "rb") as file:
            file.readline()
            header = schemas.parse(file.readline(), HEADER)
    except OSError:
        return None
    return None if header is None else list(header["outcome"]["media"])
