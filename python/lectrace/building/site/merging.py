"""Joins the sites of `build --shard` into the one that an unsharded build writes."""

from __future__ import annotations

from lectrace.building.disk import digest_of
from lectrace.building.errors import UsageError
from lectrace.building.site.contents import Site, read_index, settings_in
from lectrace.building.site.viewer import Viewer


def merge(folders: list[str]) -> Site:
    indexes = {folder: read_index(folder) for folder in folders}
    first = indexes[folders[0]]
    site = Site(settings_in(first), Viewer())
    seen: dict[int, str] = {}
    for folder, index in indexes.items():
        shard = index.get("shard")
        if shard is None:
            raise UsageError(f"{folder} is not a shard. Build it with --shard I/N")
        count, course = first["shard"]["count"], first["shard"]["course"]
        if (shard["count"], shard["course"], settings_in(index)) != (count, course, site.settings):
            raise UsageError(
                f"{folders[0]} and {folder} are shards of different builds. Build all shards again"
            )
        if shard["number"] in seen:
            raise UsageError(f"{seen[shard['number']]} and {folder} are both shard {shard['number']}/{count}")
        seen[shard["number"]] = folder
        if failures := index.get("failures"):
            earlier = site.failures["tables"] if site.failures else {}
            site.failures = {"tables": earlier | failures["tables"], "has_scripts": failures["has_scripts"]}
        for entry in index["lectures"]:
            site.adopt(entry, folder)

    # The count is untrusted, so look no further than a gap must lie.
    missing = [f"{n}/{count}" for n in range(1, min(count, len(seen) + 10) + 1) if n not in seen]
    if missing:
        raise UsageError(
            f"missing shard {', '.join(missing)}. Build it, and name the sites of all {count} shards"
        )
    if digest_of([entry["id"] for entry in site.lectures()]) != course:
        raise UsageError("the shards do not hold the lectures of their course. Build all shards again")
    return site
