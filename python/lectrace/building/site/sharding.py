"""Which lectures each job of a sharded build traces."""

from __future__ import annotations

from lectrace.building.course.discovery import lecture_id
from lectrace.building.disk import digest_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.building.site.contents import Shard


def describe(paths: list[str], number: int, count: int) -> Shard:
    return {"number": number, "count": count, "course": digest_of(list(map(lecture_id, paths)))}


def share(paths: list[str], number: int, count: int) -> list[str]:
    """Each lecture takes the shard that its path hashes to, and hashes again while that one is full.

    Shards keep their own caches. Dealing lectures out in turn would move all those after a new one,
    and the hash alone can leave one shard with half of a small course.
    """
    room = -(-len(paths) // count)
    shards: dict[int, list[str]] = {}
    for path in paths:
        digest = digest_of(path)
        while len(shard := shards.setdefault(int(digest, 16) % count, [])) == room:
            digest = digest_of(digest)
        shard.append(path)
    return shards.get(number - 1, [])
