"""A step and a jump in our viewer, beside a step in the peer's."""

import json
import subprocess
from pathlib import Path

from measuring import print_table, size
from tools import ROOT, Tool, step_count


def compare_viewers(sites: list[tuple[str, Tool, Path]]) -> None:
    """Times are the main thread's, painting included. A workload's last lectrace after ours is its peer."""
    rows = []
    for name in dict.fromkeys(name for name, _, _ in sites if name != "stepover"):  # That one has no steps.
        built = [(tool, course) for of, tool, course in sites if of == name]
        pair = built[:1] + built[1:][-1:]
        wanted = json.dumps([_viewer_of(tool, course) for tool, course in pair])
        costs = json.loads(subprocess.check_output(["node", "bench/viewer.js", wanted], cwd=ROOT))
        for (tool, _), cost in zip(pair, costs, strict=True):
            row = [name if tool.name == "ours" else "", tool.name, size(cost["script"])]
            for time in (cost["step"], cost["jump"]):
                compared = time and tool.name == "ours" and len(pair) > 1
                row += [
                    f"{time:.1f} ms" if time else "",
                    f"{time / costs[1]['step']:.2f}×" if compared else "",
                ]
            rows.append(row)
    ratio = "To the peer's step"
    headers = ["Workload", "Tool", "First load, gzipped script", "A step", ratio, "A jump", ratio]
    print_table("The viewer in Chromium", headers, rows)


def _viewer_of(tool: Tool, course: Path) -> dict[str, object]:
    """What bench/viewer.js needs to know of a site."""
    lecture, ours = next(course.glob("*.py")).stem, tool.name == "ours"
    trace = lecture if ours else f"traces/{lecture}.json"
    return {"site": str(course / "_site"), "trace": trace, "steps": step_count(course), "jumps": ours}
