"""What calls do to containers. Reading a program and guarding a `__repr__` both start here."""

METHODS = frozenset(
    "append appendleft extend extendleft insert add update setdefault pop popleft popitem remove "
    "discard clear sort reverse rotate subtract move_to_end put fill difference_update "
    "intersection_update symmetric_difference_update".split()
)
FUNCTIONS = frozenset("heappush heappop heapify heapreplace heappushpop insort shuffle".split())
"""Each changes its first argument."""
PURE = frozenset(
    "abs all any bool chr dict divmod enumerate float int isinstance len list max min object ord pow range "
    "reversed round set sorted str sum tuple zip".split()
)
"""The built-ins that change nothing, print nothing, and keep no function to call later."""
