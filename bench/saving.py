"""From a save under `serve` to the screen, beside a plain run of the same lecture."""

import json
import re
import statistics
import subprocess

from measuring import ENV, print_table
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


if __name__ == "__main__":
    main()
"""


def saves(tool: Tool, rounds: int) -> None:
    rows = []
    for name, source in {"torch and pandas": _LIBRARIES, "No imports": _NO_IMPORTS}.items():
        times = _time_saves(tool, source, 2 * rounds - 1)
        plain, save, again = (statistics.median(times[key]) for key in ("plain", "save", "again"))
        cells = (f"{seconds:.2f} s ({seconds / plain:.2f}×)" for seconds in (times["save"][0], save, again))
        rows.append([name, f"{plain:.2f} s", *cells])
    print_table("Save to screen", ["Lecture", "Plain run", "First save", "A save", "Another at once"], rows)


def _time_saves(tool: Tool, source: str, rounds: int) -> dict[str, list[float]]:
    course, python = tool.course("saving", {"lecture.py": source}), str(tool.python)
    serve = [python, "-P", "-m", "lectrace", "serve", "--port", "0", "--no-open"]
    with subprocess.Popen(serve, cwd=course, env=ENV, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = re.findall(r"http://\S+", server.stdout.readline())[0]
            command = ["node", "bench/saving.js", address, str(course / "lecture.py"), python, str(rounds)]
            return dict(json.loads(subprocess.check_output(command, cwd=ROOT, env=ENV, timeout=600)))
        finally:
            server.terminate()
