"""What awkward values cost: library objects, growing texts, shared variables, and listing a large list."""

import json
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from measuring import Cost, in_turn, measure, print_table, size
from tools import Tool, trace_file

LIBRARIES = ("pandas", "plotly", "scikit-learn", "torch==2.13.0")

_MODEL = "torch.nn.Sequential(*(torch.nn.Linear(32, 32) for _ in range(4)))"
_OBJECTS = {
    "A small list": ("", "[1, 2, 3]"),
    "A scikit-learn pipeline": (
        "from sklearn import linear_model, pipeline, preprocessing",
        "pipeline.make_pipeline(preprocessing.StandardScaler(), linear_model.Ridge())"
        ".fit([[0], [1]], [0, 1])",
    ),
    "A plotly figure": (
        "from plotly import graph_objects",
        "graph_objects.Figure({'y': [1, 2], 'type': 'bar'})",
    ),
    "A data frame": ("import pandas", "pandas.DataFrame({name: range(1000) for name in 'abcde'})"),
    "A torch model": ("import torch", _MODEL),
    "An optimiser": ("import torch", f"torch.optim.Adam({_MODEL}.parameters())"),
}
# The lecture times its own loop, so that importing the library does not count.
_UNTOUCHED = """import time, lectrace
{}
def main():
    loop({})
def loop(untouched):
    total, last, start = 0, [0, 0, 0], time.perf_counter()
    for n in range(5_000):
        total += n
        last[n % 3] = total
    with open("seconds", "w") as file:
        file.write(str((time.perf_counter() - start) / 15_000))
"""
_TEXTS = {
    "A string grown 4,000 times": """import lectrace
def main():  # @inspect
    text = ""
    for n in range(4_000):
        text += f"{n},"
""",
    "A recursive `__repr__` of 200 nodes": """import lectrace
class Node:
    def __init__(self, value):
        self.value, self.next = value, None
    def __repr__(self):
        return f"Node({self.value}, {self.next!r})"
def main():  # @inspect
    head = last = Node(0)
    for n in range(1, 200):
        last.next = Node(n)
        last = last.next
""",
}
_NONLOCAL = """import sys, lectrace
sys.setrecursionlimit(20_000)
def main():
    count({})
def count(depth):
    total = 0
    def descend(n):
        nonlocal total
        total += 1
        if n:
            descend(n - 1)
    descend(depth)
"""
_GRID = """import lectrace
def main():
    fill([[0] * 100 for _ in range(100)])
def fill(grid):
    for n in range(1_000):
        grid[n % 20][n // 20] = n
"""


def awkward_values(tool: Tool, rounds: int) -> None:
    _untouched_objects(tool, rounds)
    rows = []
    for name, source in _TEXTS.items():
        course = tool.course("text", {"text.py": source})
        [cost] = in_turn([partial(tool.build, course)], rounds)
        rows.append(
            [name, f"{size(trace_file(course).stat().st_size)} of trace, built in {cost.seconds:.2f} s"]
        )
    print_table(
        "Awkward values", ["Work", "Cost"], [*rows, _shared_variable(tool, rounds), _listing(tool, rounds)]
    )


def _untouched_objects(tool: Tool, rounds: int) -> None:
    def step(course: Path) -> Cost:
        return replace(tool.build(course), seconds=float((course / "seconds").read_text()))

    sources = [_UNTOUCHED.format(*parts) for parts in _OBJECTS.values()]
    courses = [tool.course(f"untouched{n}", {"loop.py": source}) for n, source in enumerate(sources)]
    costs = in_turn([partial(step, course) for course in courses], rounds)
    rows = (
        [name, f"{cost.seconds * 1e6:.1f} µs", f"{cost.seconds / costs[0].seconds:.1f}×"]
        for name, cost in zip(_OBJECTS, costs, strict=True)
    )
    print_table("A step with an untouched object among the locals", ["Object", "A step", "To the list"], rows)


def _shared_variable(tool: Tool, rounds: int) -> list[str]:
    courses = [tool.course(f"depth{n}", {"deep.py": _NONLOCAL.format(n)}) for n in (1_000, 10_000)]
    shallow, deep = in_turn([partial(tool.build, course) for course in courses], rounds)
    small, large = (trace_file(course).stat().st_size for course in courses)
    growth = f"{deep.seconds / shallow.seconds:.1f}× the time, {large / small:.1f}× the trace"
    return ["Recursion that shares a `nonlocal`, 10× as deep", growth]


def _listing(tool: Tool, rounds: int) -> list[str]:
    course = tool.course("grid", {"grid.py": _GRID})
    command = [tool.python.with_name("lectrace"), "run", "grid.py"]
    tracing, listing = in_turn(
        [partial(measure, [*command, *flags], course) for flags in ([], ["--steps"])], rounds
    )
    rows = [json.loads(line) for line in (course.parent / f"{course.name}.log").read_text().splitlines()]
    start = time.perf_counter()
    with (course / "written.jsonl").open("w") as file:
        file.writelines(json.dumps(row) + "\n" for row in rows)
    writing = time.perf_counter() - start
    extra = listing.seconds - tracing.seconds
    return [
        f"`run --steps` with a 100 × 100 list, {len(rows):,} steps",
        f"{extra:.2f} s on top of {tracing.seconds:.2f} s to trace, which is "
        f"{extra / writing:.1f}× the time to write those rows as JSON",
    ]
