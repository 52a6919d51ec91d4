"""Says what has made a trace large."""

from __future__ import annotations

import re
from collections import Counter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import TraceFile


def heaviest(trace: TraceFile, size: int) -> tuple[int, str]:
    """A warning that names the line, and the variable, whose values take the most room."""
    steps, values = trace["steps"], trace["values"]
    names: dict[int, str] = {}
    weights: Counter[tuple[int, str]] = Counter()
    for line, _, *bindings in steps:
        for number, ref in zip(bindings[::2], bindings[1::2], strict=True):
            if ref >= 0 and ref not in names:
                names[ref] = trace["names"][number].rpartition(" ")[2]
                weights[line, names[ref]] += _size(values[ref], trace)
    for step, ref, version in trace["changes"]:
        weight, name = _size(version, trace), names.get(ref, "")
        if isinstance(version, dict):
            items = [item for splice in version["edit"] for item in splice[2:]]
        else:
            has_refs = isinstance(version[1], list) and "cells" not in trace["forms"][version[0]]
            items = list(version[1]) if has_refs else []
        # A value that no variable is bound to counts for the first variable that leads to it.
        for item in items:
            if type(item) is int and 0 <= item < len(values) and item not in names:
                names[item] = name
                weight += _size(values[item], trace)
        weights[steps[min(step, len(steps) - 1)][0], name] += weight
    (line, name), weight = (weights.most_common(1) or [((0, ""), 0)])[0]
    start = f"the trace takes {size / 1e6:.0f} MB, so the page will be slow to load"
    if name and weight > size / 10:
        return (
            line,
            f"{start}. `{name}` takes the most, on this line. `@clear` it, or put `@passes 3` on its loop",
        )
    line = Counter(step[0] for step in steps).most_common(1)[0][0] if steps else 0
    return line, f"{start}. This line has the most steps. Put `@passes 3` on its loop, or lower `max_steps`"


def _size(entry: object, trace: TraceFile) -> int:
    """With the long texts that it refers to."""
    text, shared = str(entry), trace.get("texts", ())
    return len(text) + sum(
        len(shared[int(n)][2]) for n in re.findall(r"\{'text': (\d+)\}", text) if int(n) < len(shared)
    )
