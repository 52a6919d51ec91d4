"""Finds each bare `@predict` that has nothing to ask about."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def unanswerable(trace: dict[str, Any]) -> list[tuple[int, str]]:
    """A line has an answer if it prints, returns or fails, or calls a function with steps."""
    steps, calls = trace["steps"], trace["calls"]
    results = ("stdout", "result", "error")
    answered = {
        steps[step][0]
        for step, _, number in trace["outputs"]
        if trace["renderings"][number]["type"] in results
    }
    answered.update(steps[step][0] for step, _, ref in trace["exits"] if trace["values"][ref] is not None)
    answered.update(
        after[0] for before, after in zip(steps, steps[1:], strict=False) if calls[before[1]][1] == after[1]
    )
    ran = {step[0] for step in steps}
    message = "@predict: this line prints and returns nothing. Name a variable, as in `@predict total`"
    bare = (question["line"] for question in trace["questions"] if "name" not in question)
    return [(line, message) for line in bare if line in ran and line not in answered]
