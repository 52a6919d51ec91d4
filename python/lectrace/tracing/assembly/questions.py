"""Finds each bare `@predict` that has nothing to ask about."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import TraceFile


def unanswerable(trace: TraceFile) -> list[tuple[int, str]]:
    """A line has an answer if it prints, returns or fails, or calls a function with steps."""
    lines = [line for line, *_ in trace["steps"]]
    calls = [call for _, call, *_ in trace["steps"]]
    callers = [caller for _, caller, *_ in trace["calls"]]
    results = ("stdout", "result", "error")
    answered = {
        lines[step] for step, _, number in trace["outputs"] if trace["renderings"][number]["type"] in results
    }
    answered.update(lines[step] for step, _, ref in trace["exits"] if trace["values"][ref] is not None)
    answered.update(lines[step] for step in range(1, len(lines)) if callers[calls[step - 1]] == calls[step])
    # What a line did in a gap, or will do once it has its answer, is not known.
    ran = set() if trace.get("gaps") or trace.get("waits") else set(lines)
    message = "@predict: this line prints and returns nothing. Name a variable, as in `@predict total`"
    bare = (question["line"] for question in trace["questions"] if "name" not in question)
    return [(line, message) for line in bare if line in ran and line not in answered]
