"""Cold builds of the workloads: ours beside the peer's."""

import statistics
from functools import partial
from pathlib import Path

from measuring import in_turn, print_table, size
from tools import ROOT, Tool, step_count, trace_file

WORKLOADS = {file.stem[3:]: file for file in sorted((ROOT / "bench/workloads").glob("*.py"))}


def compare_builds(us: Tool, peer: Tool, rounds: int) -> list[tuple[str, Tool, Path]]:
    """Returns the sites that it has built."""
    rows, sites, faster = [], [], []
    for name, file in WORKLOADS.items():
        courses = [tool.course(name, {file.name: file.read_text()}) for tool in (us, peer)]
        runs = [partial(us.plain, courses[0]), partial(us.build, courses[0]), partial(peer.build, courses[1])]
        plain, ours, theirs = in_turn(runs, rounds)
        small, large = (trace_file(course).stat().st_size for course in courses)
        faster.append(theirs.seconds / ours.seconds)
        times = [f"{cost.seconds:.3f} s" for cost in (plain, ours, theirs)]
        sizes = [size(small), f"{large / small:,.0f}×", size(ours.peak_bytes), size(theirs.peak_bytes)]
        rows.append([name, f"{step_count(courses[0]):,}", *times, f"{faster[-1]:.0f}×", *sizes])
        sites += [(name, us, courses[0]), (name, peer, courses[1])]
    times = ["Plain Python", "Our build", peer.name, "Faster by"]
    print_table(
        "Cold builds", ["Workload", "Steps", *times, "Our trace", "Smaller by", "Our memory", "Theirs"], rows
    )
    print(f"\nGeometric mean of the four long workloads: {statistics.geometric_mean(faster[:4]):.1f}×")
    return sites
