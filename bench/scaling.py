"""Measurements that need no peer: stepping over, rebuilding, using two cores, and growing tenfold."""

import json
from functools import partial
from pathlib import Path

from comparison import WORKLOADS
from measuring import in_turn, print_table
from tools import Tool, step_count, trace_file

_LECTURE = 'from lectrace import text\n{}\n\nif __name__ == "__main__":\n    main()\n'
_FIBONACCI = "def fib(n):{}\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\ndef main():\n    fib(38){}"
_SLOW = {
    "@stepover, loops": WORKLOADS["stepover"].read_text().replace("(3000)", "(600_000)"),
    "@stepover, calls": _LECTURE.format(_FIBONACCI.format("", "  # @stepover")),
    "@stepover on def": _LECTURE.format(_FIBONACCI.format("  # @stepover", "")),
    "In a library": _LECTURE.format(
        "import difflib, random\ndef main():\n"
        "    a, b = (random.Random(seed).choices('abcdefghij', k=12_000) for seed in (1, 2))\n"
        "    difflib.SequenceMatcher(None, a, b, autojunk=False).ratio()"
    ),
}


def unstepped_work(tools: dict[str, Tool], rounds: int) -> None:
    rows = []
    for version, tool in tools.items():
        for name, source in _SLOW.items():
            course = tool.course("slow", {"slow.py": source})
            plain, traced = in_turn([partial(tool.plain, course), partial(tool.build, course)], rounds)
            ratio = traced.seconds / plain.seconds
            rows.append([version, name, f"{plain.seconds:.2f} s", f"{traced.seconds:.2f} s", f"{ratio:.2f}×"])
    print_table("Work without steps", ["Python", "Work", "Plain", "Build", "Ratio"], rows)


def whole_courses(tool: Tool, rounds: int) -> None:
    source = WORKLOADS["sorting"].read_text()
    course = tool.course("fifty", {f"{n:02}.py": f"{source}# {n}\n" for n in range(50)})
    one, two = in_turn([partial(tool.build, course, "--jobs", jobs) for jobs in "12"], rounds)
    [warm] = in_turn([partial(tool.build, course, "--json", cold=False)], rounds)
    log = (course.parent / f"{course.name}.log").read_text()
    report = json.JSONDecoder().raw_decode(log, log.index("{"))[0]
    reused = sum(lecture["status"] == "reused" for lecture in report["lectures"])
    gain = f"{one.seconds / two.seconds:.2f}× as fast ({one.seconds:.1f} s, {two.seconds:.1f} s)"
    rows = [["Two cores against one", gain], [f"Again, with {reused} reused", f"{warm.seconds:.3f} s"]]
    print_table("A course of 50 lectures", ["Build", "Cost"], rows)


def tenfold(tool: Tool, rounds: int) -> Path:
    """Returns a course of about 200,000 steps, for the viewer."""
    source = WORKLOADS["sorting"].read_text().replace("def main():", "def once():")
    looped = "\ndef main():\n    for _ in range({}):\n        once()\n"
    small, large = (tool.course(f"times{n}", {"long.py": source + looped.format(n)}) for n in (3, 30))
    costs = in_turn(
        [partial(tool.build, course, "--max-steps", "300000") for course in (small, large)], rounds
    )
    counts = f"{step_count(small):,} and {step_count(large):,} steps"
    time = costs[1].seconds / costs[0].seconds
    size = trace_file(large).stat().st_size / trace_file(small).stat().st_size
    print_table("Ten times the steps", ["Steps", "Time", "Trace"], [[counts, f"{time:.1f}×", f"{size:.1f}×"]])
    return large
