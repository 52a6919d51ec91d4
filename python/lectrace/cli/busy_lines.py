"""Which lines of a lecture make its steps."""

from __future__ import annotations

from collections import Counter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import TraceFile


def busiest_lines(trace: TraceFile) -> list[tuple[int, int, int]]:
    """Each line that makes several steps: its number, their count, and how many lie inside its calls.

    A step counts once for a line, however often recursion has put that line on the stack.
    """
    callers: dict[int, frozenset[int]] = {}
    latest: dict[int, int] = {}
    places: Counter[tuple[frozenset[int], int]] = Counter()
    for line, call, *_ in trace["steps"]:
        if call not in callers:
            _, parent, *_ = trace["calls"][call]
            above = callers.get(parent, frozenset())
            callers[call] = (
                above | {latest[parent]} if parent in latest and latest[parent] not in above else above
            )
        latest[call] = line
        places[callers[call], line] += 1

    total: Counter[int] = Counter()
    inner: Counter[int] = Counter()
    for (above, line), count in places.items():
        total.update(dict.fromkeys(above | {line}, count))
        inner.update(dict.fromkeys(above, count))
    rows = [(line, count, inner[line]) for line, count in total.items() if count > 1]
    return sorted(rows, key=lambda row: (-row[1], row[0]))
