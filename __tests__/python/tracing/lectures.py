"""Runs lectures through the real tracer, on any Python of this machine."""

import functools
import json
import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from lectrace.tracing.step_listing import step_lines

ROOT = Path(__file__).parents[3]
ENV = {**os.environ, "PYTHONPATH": str(ROOT / "python")}

_DRIVER = """
import json, os, sys
from lectrace._limits import Limits
from lectrace.tracing.job import Job
from lectrace.tracing.hosting.launch import Run
path, limits, options = json.loads(sys.argv[1])
job = Job(os.getcwd(), path, os.path.abspath(".lectrace"), Limits(**limits), **options)
outcome, trace = Run(job).wait()
print(json.dumps(outcome))
print(trace.decode())
"""


SUPPORTED = ("3.11", "3.12", "3.13", "3.14", "3.15")


@functools.cache
def find_python(version):
    """The tests' own, or else pyenv's, the one from `npm test -- --pythons`, or the PATH's."""
    if version == "{}.{}".format(*sys.version_info):
        return sys.executable
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    unpacked = ROOT.glob(f".venv/pythons/usr/bin/python{version}")
    found = [*pyenv.glob(f"versions/{version}.*/bin/python"), *unpacked, shutil.which(f"python{version}")]
    works = (
        file for file in found if file and not subprocess.run([file, "-V"], capture_output=True).returncode
    )
    return next(map(str, works), None)


def _as_parameter(version):
    python = find_python(version)
    marks = [pytest.mark.skipif(not python, reason=f"Python {version} is not installed")]
    if python != sys.executable:
        marks.append(pytest.mark.other_python)
    return pytest.param(python, id=version, marks=marks)


every_python = pytest.mark.parametrize("python", list(map(_as_parameter, SUPPORTED)))


class Traced:
    def __init__(self, outcome, text):
        self.outcome = outcome
        self.text = text
        self.trace = json.loads(text)
        self.error = outcome["error"]
        self.warnings = [(warning["line"], warning["message"]) for warning in outcome["warnings"]]

    @functools.cached_property
    def steps(self):
        return list(map(json.loads, step_lines(self.trace)))

    @property
    def lines(self):
        return [step[0] for step in self.trace["steps"]]

    @property
    def last(self):
        return self.steps[-1]["variables"]

    @property
    def printed(self):
        return "".join(text for _, text in self.output("stdout"))

    def output(self, kind):
        """Each piece with its step's line."""
        steps = self.steps
        return [(s["line"], o["text"]) for s in steps for o in s.get("output", []) if o["type"] == kind]


def write(folder, files):
    for name, content in files.items():
        file = folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        text = isinstance(content, str)
        file.write_bytes(textwrap.dedent(content).removeprefix("\n").encode() if text else content)


def trace(
    folder, source, python=sys.executable, *, path="talk.py", files=None, limits=None, fails=False, **options
):
    write(folder, {path: source, **(files or {})})
    command = [python, "-P", "-c", _DRIVER, json.dumps([path, limits or {}, options])]
    done = subprocess.run(command, cwd=folder, env=ENV, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    outcome, text = done.stdout.splitlines()
    traced = Traced(json.loads(outcome), text)
    assert bool(traced.error) == fails, traced.error and traced.error["traceback"]
    return traced


def plain_output(folder, python=sys.executable, path="talk.py"):
    """What a lecture that `trace` has written prints under plain Python."""
    script = folder / "plain" / path
    shutil.copytree(folder, script.parent, ignore=shutil.ignore_patterns(".lectrace", "plain"))
    if "def main(" in script.read_text():
        script.write_text(script.read_text() + "\nmain()\n")
    done = subprocess.run([python, script], cwd=script.parent, env=ENV, capture_output=True, text=True)
    assert done.stdout and not done.returncode, done.stderr
    return done.stdout
