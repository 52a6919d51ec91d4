"""Notebooks, and Pythons to run them that really have IPython, or really lack it."""

import atexit
import functools
import json
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from tracing.lectures import trace

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>'
PACKAGES = Path(sysconfig.get_path("purelib"))


def notebook(*cells, **fields):
    """A cell is its code, or a dict of its fields."""
    cells = [{"cell_type": "code", **({"source": cell} if isinstance(cell, str) else cell)} for cell in cells]
    return json.dumps({"nbformat": 4, "cells": cells, **fields}).encode()


def tagged(source, *tags, kind="code"):
    return {"cell_type": kind, "source": source, "metadata": {"tags": tags}}


def run_cells(tmp_path, *cells, path="talk.ipynb", **options):
    return trace(tmp_path, notebook(*cells), path=path, **options)


def outputs(run):
    return [(step["cell"], o["type"], o.get("text")) for step in run.steps for o in step.get("output", [])]


@functools.cache
def without_ipython():
    """It has the tests' other packages."""
    home = _scratch()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
    for entry in PACKAGES.iterdir():
        if not entry.name.lower().startswith(("ipython", "ipykernel", "matplotlib_inline")):
            (home / PACKAGES.relative_to(sys.prefix) / entry.name).symlink_to(entry)
    return str(home / "bin/python")


@functools.cache
def with_ipython(python):
    if python == sys.executable:
        return python
    home, names = _scratch(), ["ipython"]
    for name in names:
        needs = map(Requirement, metadata.requires(name) or ())
        names += [one.name for one in needs if not one.marker or one.marker.evaluate({"extra": ""})]
    for top in {file.parts[0] for name in names for file in metadata.files(name)} - {"..", "__pycache__"}:
        (home / top).symlink_to(PACKAGES / top)
    script = home / "python"
    script.write_text(f'#!/bin/sh\nPYTHONPATH="$PYTHONPATH":{shlex.quote(str(home))} exec "{python}" "$@"\n')
    script.chmod(0o755)
    return str(script)


def either_kernel(test):
    """Gives the test its `python`."""
    return pytest.mark.parametrize(
        "python", [sys.executable, without_ipython()], ids=["IPython", "stand-in"]
    )(test)


def _scratch():
    folder = tempfile.mkdtemp(prefix="lectrace-kernel-")
    atexit.register(shutil.rmtree, folder)
    return Path(folder)
