"""The calls that change a container in place. Reading a program and guarding a `__repr__` both start here."""

METHODS = frozenset(
    "append appendleft extend extendleft insert add update setdefault pop popleft popitem remove "
    "discard clear sort reverse rotate subtract move_to_end put fill difference_update "
    "intersection_update symmetric_difference_update".split()
)
FUNCTIONS = frozenset("heappush heappop heapify heapreplace heappushpop insort shuffle".split())
"""Each changes its first argument."""
