"""Which lectures each job of a sharded build traces."""

from __future__ import annotations

from lectrace.building.disk import digest_of


def share(paths: list[str], number: int, count: int) -> list[str]:
    """Each lecture takes the shard that its path hashes to, or the next one with room.

    Shards keep their own caches. Dealing lectures out in turn would move all those after a new one,
    and the hash alone can leave one shard with half of a small course.
    """
    room = -(-len(paths) // count)
    shards: dict[int, list[str]] = {}
    for path in paths:
        shard = int(digest_of(path), 16) % count
        while len(shards.setdefault(shard, [])) == room:
            shard = (shard + 1) % count
        shards[shard].append(path)
    return shards.get(number - 1, [])
