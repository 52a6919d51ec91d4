"""From a save under `serve` to the screen, beside a plain run of the same lecture."""

import json
import re
import statistics
import subprocess
from functools import partial
from pathlib import Path

from measuring import ENV, in_turn, print_table
from tools import ROOT, Tool

_LIBRARIES = """import pandas as pd
import torch
from lectrace import text


def main():
    text("# Draft 0")
    torch.manual_seed(0)
    frame = pd.DataFrame({"x": [1.0, 2.0, 3.0, 4.0], "y": [3.0, 5.0, 7.0, 9.0]})  # @inspect frame
    x, y = (torch.tensor(frame[[name]].to_numpy(), dtype=torch.float32) for name in "xy")
    model = torch.nn.Linear(1, 1)  # @inspect model x y
    for _ in range(5):
        loss = ((model(x) - y) ** 2).mean()  # @inspect loss
        model.zero_grad()
        loss.backward()
        for weights in model.parameters():
            weights.data -= 0.05 * weights.grad


if __name__ == "__main__":
    main()
"""
_NO_IMPORTS = """from lectrace import text


def main():
    text("# Draft 0")
    total = 0  # @inspect total
    for number in range(20):
        total += number
"""


def saves(tool: Tool, rounds: int) -> None:
    course = tool.course("saving", {"lecture.py": _LIBRARIES})
    tool.plain(course)  # The first import compiles bytecode and fills the disk's cache.
    [plain] = in_turn([partial(tool.plain, course)], rounds)
    # An author's pause, which is longer than the imports take.
    pause = 2 * plain.seconds + 1
    times = {
        "torch and pandas": _time_saves(tool, _LIBRARIES, 2 * rounds + 1, pause),
        "The same, saved again at once": _time_saves(tool, _LIBRARIES, 2 * rounds + 1, 0),
        "No imports": _time_saves(tool, _NO_IMPORTS, 2 * rounds + 1, 0.5),
    }
    rows = []
    for name, seconds in times.items():
        median = statistics.median(seconds)
        ratio = "" if name == "No imports" else f"{median / plain.seconds:.2f}×"
        rows.append([name, f"{seconds[0]:.2f} s", f"{median:.2f} s", ratio])
    headers = ["Lecture", "First save", "Median save", f"To a plain run of {plain.seconds:.2f} s"]
    print_table("Save to screen", headers, rows)


def _time_saves(tool: Tool, source: str, count: int, pause: float) -> list[float]:
    course = tool.course("saving", {"lecture.py": source})
    serve: list[str | Path] = [tool.python, "-P", "-m", "lectrace", "serve", "--port", "0", "--no-open"]
    with subprocess.Popen(serve, cwd=course, env=ENV, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = re.findall(r"http://\S+", server.stdout.readline())[0]
            command = ["node", "bench/saving.js", address, str(course / "lecture.py"), str(count), str(pause)]
            return list(json.loads(subprocess.check_output(command, cwd=ROOT, timeout=600)))
        finally:
            server.terminate()
