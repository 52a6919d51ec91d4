import re
import shutil
import subprocess
import sys

import pytest
from renderings.course import PYTHON, Course

EXAMPLES = PYTHON.parent / "examples"
PROGRAMS = sorted(file.name for file in EXAMPLES.glob("[!_]*.py"))
LECTURES = [*PROGRAMS, *sorted(file.name for file in EXAMPLES.glob("*.ipynb"))]
SCRIPT = "08_brackets.py"


@pytest.fixture(scope="module")
def traced(tmp_path_factory):
    root = tmp_path_factory.mktemp("examples")
    shutil.copytree(EXAMPLES, root, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*", "_site"))
    return {name: Course(root).run(name, offline=True, may_be_script=True) for name in LECTURES}


@pytest.mark.parametrize("name", LECTURES)
def test_an_example_traces_cleanly(traced, name):
    assert (traced[name].error, traced[name].warnings) == (None, [])


def run_plainly(name):
    command = [sys.executable, "-S", "-B", name]
    env = {"PYTHONPATH": str(PYTHON)}
    return subprocess.run(command, cwd=EXAMPLES, env=env, input=b"(x)\n", capture_output=True)


@pytest.mark.parametrize("name", [name for name in PROGRAMS if name != SCRIPT])
def test_a_lecture_runs_under_plain_python_without_any_package(name):
    done = run_plainly(name)
    assert (done.returncode, done.stderr) == (0, b"")


def test_under_plain_python_the_script_asks_and_ends_at_its_intended_error():
    done = run_plainly(SCRIPT)
    assert done.stdout.strip() == b"Formula: Balanced"
    assert done.stderr.strip().endswith(b"IndexError: the stack is empty")


def test_the_examples_show_every_rendering_block_and_directive(traced):
    shown = [rendering for lecture in traced.values() for rendering in lecture.shown]
    types = "text note image video link plot table system_text graph stdout"
    assert {rendering["type"] for rendering in shown} >= set(types.split())
    blocks = {block["kind"] for rendering in shown for block in rendering.get("blocks", [])}
    assert blocks == set("values facts fields tree histogram bytes diff check".split())
    source = "".join(lecture.trace["source"] for lecture in traced.values())
    assert set(re.findall(r"@(\w+)", source)) >= set(
        "inspect clear stepover hide invisible state animate view predict input raises stepin".split()
    )
