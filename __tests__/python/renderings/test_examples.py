import re
import shutil
import subprocess
import sys

import pytest
from renderings.course import PYTHON, Course

EXAMPLES = PYTHON.parent / "examples"
LECTURES = sorted(file.name for file in EXAMPLES.glob("[!_]*.py"))


@pytest.fixture(scope="module")
def traced(tmp_path_factory):
    root = tmp_path_factory.mktemp("examples")
    shutil.copytree(EXAMPLES, root, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*", "_site"))
    return {name: Course(root).run(name, offline=True) for name in LECTURES}


@pytest.mark.parametrize("name", LECTURES)
def test_an_example_traces_cleanly(traced, name):
    assert (traced[name].error, traced[name].warnings) == (None, [])


@pytest.mark.parametrize("name", LECTURES)
def test_an_example_runs_as_a_script_without_any_package(name):
    command = [sys.executable, "-S", "-B", name]
    done = subprocess.run(command, cwd=EXAMPLES, env={"PYTHONPATH": str(PYTHON)}, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_examples_show_every_rendering_block_and_directive(traced):
    shown = [rendering for lecture in traced.values() for rendering in lecture.shown]
    types = "text note image video link plot table system_text graph stdout"
    assert {rendering["type"] for rendering in shown} >= set(types.split())
    blocks = {block["kind"] for rendering in shown for block in rendering.get("blocks", [])}
    assert blocks == set("values facts fields tree histogram bytes diff check".split())
    source = "".join(lecture.trace["source"] for lecture in traced.values())
    assert set(re.findall(r"@(\w+)", source)) >= set(
        "inspect clear stepover hide invisible state animate view".split()
    )
