"""Cold builds of the workloads, and their viewers: ours beside the peers'."""

import json
import statistics
import subprocess
import zlib
from functools import partial
from pathlib import Path

from measuring import in_turn, print_table, size
from tools import ROOT, Tool, step_count, trace_file

WORKLOADS = {file.stem[3:]: file for file in sorted((ROOT / "bench/workloads").glob("*.py"))}
# edtrace walks and prints the whole stack at every line, which takes minutes on the others.
SUITS_EDTRACE = ("graph", "training")

Target = tuple[str, str, bool]
"""What is asked, what was measured, and whether that meets it."""


def compare_builds(tools: list[Tool], rounds: int) -> tuple[list[Target], list[tuple[str, Tool, Path]]]:
    """Ours comes first in `tools`, and the peer that the targets name second."""
    rows, sites, faster, smaller, peaks = [], [], {}, {}, {}
    for name, file in WORKLOADS.items():
        suited = [tool for tool in tools if tool.package != "edtrace" or name in SUITS_EDTRACE]
        courses = [tool.course(name, {file.name: file.read_text()}) for tool in suited]
        builds = [partial(tool.build, course) for tool, course in zip(suited, courses, strict=True)]
        plain, *costs = in_turn([partial(tools[0].plain, courses[0]), *builds], rounds)
        sizes = [trace_file(course).stat().st_size for course in courses]
        rows.append(
            [name, "plain Python", "", f"{plain.seconds:.3f} s", "", size(plain.peak_bytes), "", "", ""]
        )
        for tool, course, cost, raw in zip(suited, courses, costs, sizes, strict=True):
            time = [f"{cost.seconds:.3f} s", f"{cost.seconds / costs[0].seconds:.1f}×"]
            trace = [size(raw), f"{raw / sizes[0]:,.1f}×", size(_gzipped(trace_file(course)))]
            rows.append(["", tool.name, f"{step_count(course):,}", *time, size(cost.peak_bytes), *trace])
            sites.append((name, tool, course))
        faster[name], smaller[name] = costs[1].seconds / costs[0].seconds, sizes[1] / sizes[0]
        peaks[name] = costs[0].peak_bytes
    headers = ["Workload", "Tool", "Steps", "Build", "To ours", "Peak memory", "Trace", "To ours", "Gzipped"]
    print_table("Cold builds", headers, rows)
    mean, slowest = statistics.geometric_mean(faster.values()), min(faster, key=faster.__getitem__)
    largest = min(list(smaller)[:4], key=smaller.__getitem__)
    return [
        ("Cold build 30× faster, geometric mean", f"{mean:.1f}×", mean >= 30),
        ("Each cold build 12× faster", f"{faster[slowest]:.1f}× ({slowest})", faster[slowest] >= 12),
        ("The first four traces 75× smaller", f"{smaller[largest]:.0f}× ({largest})", smaller[largest] >= 75),
        ("Recursion peaks under 100 MB", size(peaks["recursion"]), peaks["recursion"] < 100e6),
    ], sites


def compare_viewers(sites: list[tuple[str, Tool, Path]]) -> list[Target]:
    rows, scripts, steps, jumps = [], {}, [], []
    for name, tool, course in sites:
        if tool.package == "edtrace" or name == "stepover":  # The one has no viewer, the other no steps.
            continue
        lecture = next(course.glob("*.py")).stem
        reach = step_count(course) if tool.name == "ours" else 0
        command = ["node", "bench/viewer.js", str(course / "_site"), lecture, str(reach)]
        got = json.loads(subprocess.check_output(command, cwd=ROOT))
        times = ["{:.1f} ms ({:.1f})".format(*got[key]) if got[key] else "" for key in ("step", "jump")]
        rows.append([name, tool.name, size(got["script"]), f"{got['first']:,.0f} ms", *times])
        if tool.name == "ours":
            scripts[name] = got["script"]
            steps.append(got["step"][0])
            jumps.append(got["jump"][0])
    headers = ["Workload", "Tool", "Script, gzipped", "First step", "A step", "A jump"]
    print_table("The viewer in Chromium", headers, rows)
    return [
        ("150 kB of script for a plain lecture", size(scripts["recursion"]), scripts["recursion"] <= 150e3),
        ("8 ms a step", f"{min(steps):.1f} to {max(steps):.1f} ms", max(steps) <= 8),
        ("8 ms a random jump", f"{min(jumps):.1f} to {max(jumps):.1f} ms", max(jumps) <= 8),
    ]


def _gzipped(file: Path) -> int:
    packer = zlib.compressobj(6, wbits=31)
    with file.open("rb") as source:
        return sum(len(packer.compress(block)) for block in iter(partial(source.read, 1 << 18), b"")) + len(
            packer.flush()
        )
