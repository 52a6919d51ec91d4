"""Timing whole processes, and printing tables."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

# Each tool must run as it was installed, and cache its bytecode as it would for a user.
ENV = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    """Of the command and of every process that it has waited for, in user and system mode."""
    peak_bytes: float
    """Of the largest process."""


def measure(command: Sequence[str | Path], folder: Path) -> Cost:
    log = folder.parent / f"{folder.name}.log"
    with log.open("wb") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=ENV, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed in {folder}:\n{log.read_text()[-2000:]}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes)


def in_turn(runs: Sequence[Callable[[], Cost]], rounds: int) -> list[Cost]:
    """Medians. Taking turns spreads the machine's changes of pace over all of them."""
    costs = zip(*([run() for run in runs] for _ in range(rounds)), strict=True)
    return [Cost(*map(statistics.median, zip(*map(astuple, each), strict=True))) for each in costs]


def size(count: float) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{count / 1e3:,.1f} kB"


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for docs/performance.md."""
    cells = [list(headers), *([str(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n### {title}\n")
    for row in cells:
        print("|", " | ".join(map(str.ljust, row, widths)), "|", flush=True)
