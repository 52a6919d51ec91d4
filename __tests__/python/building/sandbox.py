"""A course in a scratch folder, and the real command line run in it."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[3]
VIEWER = Path(os.environ.get("LECTRACE_VIEWER_DIR") or PROJECT / "viewer-dist")
COMMAND = [sys.executable, "-m", "lectrace"]
_UNWANTED = ("FORCE_COLOR", "NO_COLOR", "PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if name not in _UNWANTED},
    "PYTHONPATH": str(PROJECT / "python"),
    "LECTRACE_RUNTIME": str(PROJECT / "node_modules/pyodide"),
    "PYTHONIOENCODING": "utf-8",
}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{0}"/>'

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, signals or file names")


def lecture(*body, top=""):
    """Its first statement is on line 4."""
    lines = "".join(f"    {line}\n" for line in body or ['text("# Title")'])
    return f"from lectrace import *\n{top}\ndef main():\n{lines}"


def gated(gate, *body):
    """A lecture that writes its process id to `gate`.pid, and goes on once the file `gate` exists."""
    wait = f"[time.sleep(0.01) for _ in iter(lambda: os.access({str(gate)!r}, os.F_OK), True)]"
    announce = f"pathlib.Path({f'{gate}.pid'!r}).write_text(str(os.getpid()))"
    return lecture(announce, wait, *body, top="import os, pathlib, time")


def pid_at(gate):
    file = Path(f"{gate}.pid")
    return int(until(lambda: file.exists() and file.read_text()))


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def until(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


class Sandbox:
    def __init__(self, root, files=None):
        self.root = root
        self.site = root / "_site"
        self.cache = root / ".lectrace"
        root.mkdir(parents=True, exist_ok=True)
        self.write(files or {})

    def write(self, files):
        for name, content in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    def start(self, *words, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
        return subprocess.Popen([*COMMAND, *words], cwd=self.root, env=ENVIRONMENT | (env or {}), **options)

    def run(self, *words, status=0, **options):
        process = self.start(*words, **options)
        stdout, stderr = process.communicate(timeout=120)
        assert process.returncode == status, stderr
        return subprocess.CompletedProcess(words, status, stdout, stderr)

    def refuses(self, *words, **options):
        done = self.run(*words, status=2, **options)
        assert "{" not in done.stdout and "Traceback" not in done.stderr
        return done.stderr

    def report(self, *words, **options):
        return json.loads(self.run("build", "--json", *words, **options).stdout)

    def build(self, *words, **options):
        """Each lecture's status by its id."""
        return {row["id"]: row["status"] for row in self.report(*words, **options)["lectures"]}

    def stale(self, *words, **options):
        return [
            name for name, status in self.build("--dry-run", *words, **options).items() if status == "stale"
        ]

    def entries(self, site=None):
        index = json.loads(((site or self.site) / "traces/index.json").read_bytes())
        return {entry["id"]: entry for entry in index["lectures"]}

    def titles(self, site=None):
        """By id, from the traces themselves, so that this fails if the index names a file that is missing."""
        site = site or self.site
        entries = self.entries(site)
        assert all((site / path).is_file() for entry in entries.values() for path in entry["media"])
        return {
            name: json.loads((site / entry["trace"]).read_bytes())["title"] for name, entry in entries.items()
        }
