"""What differs on Windows and macOS, tried with that behaviour put in."""

import os
import signal
import sys
from pathlib import Path

import pytest
from building import sandbox
from building.sandbox import SVG, Sandbox, gated, is_running, lecture, pid_at, until
from building.serving.serving import Serving

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it imitates the other systems on Linux")
HERE = Path(__file__).parent


@pytest.fixture
def put_in(monkeypatch):
    return lambda name: monkeypatch.setattr(sandbox, "COMMAND", [sys.executable, HERE / "put_in.py", name])


def in_every_process(tmp_path, code):
    """The environment in which each Python, the lecture's too, starts with this code."""
    Sandbox(tmp_path / "hook", {"sitecustomize.py": f"import put_in\n{code}"})
    folders = (sandbox.ENVIRONMENT["PYTHONPATH"], tmp_path / "hook", HERE)
    return {"PYTHONPATH": os.pathsep.join(map(str, folders))}


PICTURED = {"a.py": lecture('text("# One")', 'image("dot.svg")'), "dot.svg": SVG.format(1)}


def test_files_that_are_held_for_a_moment_are_renamed_and_removed(tmp_path):
    course, env = Sandbox(tmp_path / "course", PICTURED), in_every_process(tmp_path, "put_in.held_files(1)")
    course.build(env=env)
    course.write({"a.py": lecture('text("# Two")')})
    course.build(env=env)
    assert course.titles() == {"a": "Two"}
    assert len(list(course.site.glob("traces/*"))) == 2 and not list(course.site.glob("media/*"))


def test_a_file_that_stays_held_is_not_blamed_on_space(tmp_path):
    hook = "import sys\nif sys.flags.safe_path: put_in.held_files(99)"
    done = Sandbox(tmp_path / "course", PICTURED).run("build", status=1, env=in_every_process(tmp_path, hook))
    assert ".svg: Access is denied. Close any program" in done.stderr and "space" not in done.stderr


def test_init_works_on_a_mapped_drive(tmp_path, put_in):
    put_in("mapped_drive")
    course = Sandbox(tmp_path / "share/term", {"../.git/HEAD": "", "requirements.txt": "lectrace\n"})
    (tmp_path / "Z").symlink_to(course.root)
    done = course.run("init", env={"DRIVE": str(tmp_path / "Z")})
    assert 'path: "term"' in (tmp_path / "share/.github/workflows/lectrace.yml").read_text()
    assert "requirements.txt asks for the old lectrace" in done.stdout


@pytest.mark.parametrize("ending", ["the lecture's", "the builder's"])
def test_a_job_object_ends_a_lectures_processes(tmp_path, put_in, ending):
    put_in("job_objects")
    gate, child = tmp_path / "gate", tmp_path / "child"
    starts = f"import subprocess; subprocess.Popen('echo $$ > {child}.pid; exec sleep 600', shell=True)\n"
    builder = Sandbox(tmp_path / "course", {"a.py": starts + gated(gate)}).start("build")
    started = [pid_at(gate), pid_at(child)]
    gate.touch() if ending == "the lecture's" else builder.kill()
    until(lambda: not any(map(is_running, started)))
    builder.communicate()
    assert builder.returncode == (0 if ending == "the lecture's" else -signal.SIGKILL)


def test_a_lecture_that_is_stuck_in_compiled_code_ends_with_the_builder(tmp_path):
    gate = tmp_path / "gate"
    stuck = f"import os\nopen('{gate}.pid', 'w').write(str(os.getpid()))\nsum(range(10**15))"
    builder = Sandbox(tmp_path / "course", {"a.py": stuck}).start("build", "a.py")
    pid = pid_at(gate)
    builder.kill()
    builder.communicate()
    until(lambda: not is_running(pid))


def test_ctrl_c_in_serve_is_quiet(tmp_path, put_in):
    put_in("closed_sockets_raise")
    as_in_a_terminal = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with Serving(Sandbox(tmp_path, {"a.py": lecture()}), **as_in_a_terminal) as serving:
        serving.shows({"a": "Title"})
        serving.process.send_signal(signal.SIGINT)
        assert serving.process.wait() == 0
    assert serving.stderr == ""


@pytest.mark.parametrize(
    ("statement", "remedy"),
    [
        ("open('data/marks.csv')", "Letter case counts: write 'Data/Marks.CSV'"),
        (r"open('Data\\Marks.CSV')", "only on Windows: write 'Data/Marks.CSV'"),
        ("import _tools", "rename _Tools.py to _tools.py"),
        ("import _old", "rename _old.PY to _old.py"),
        ("import data.more", "rename Data to data"),
    ],
)
def test_a_name_in_the_wrong_letter_case_gets_the_right_one(tmp_path, statement, remedy):
    files = {"a.py": lecture(statement), "Data/Marks.CSV": "", "_Tools.py": "", "_old.PY": ""}
    assert remedy in Sandbox(tmp_path, files).run("run", "a.py", status=1).stderr


def test_a_lecture_has_one_id_however_its_name_is_typed(tmp_path, put_in):
    course = Sandbox(tmp_path, {"Loops.py": lecture()})
    assert "write Loops.py" in course.refuses("build", "loops.py")
    put_in("any_letter_case")
    assert course.build("loops.py") == {"Loops": "traced"}


def test_settings_in_the_wrong_letter_case_get_a_warning(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture(), "Lectrace.toml": '[lectrace]\nnotes = "omitted"'})
    [warning] = course.report()["warnings"]
    assert (warning["file"], "Rename it to lectrace.toml" in warning["message"]) == ("Lectrace.toml", True)


def test_an_ending_in_capitals_counts(tmp_path):
    cells = '{"nbformat": 4, "cells": [{"cell_type": "markdown", "source": "# Sums"}]}'
    course = Sandbox(tmp_path, {"TALK.PY": lecture(), "LOOPS.PY": "n = 1", "SUMS.IPYNB": cells})
    assert '"n": 1' in course.run("run", "LOOPS.PY", "--steps").stdout
    course.write({"lectrace.toml": '[lectrace]\nscripts = ["*.PY", "*.IPYNB"]'})
    assert course.build() == dict.fromkeys(["LOOPS", "SUMS", "TALK"], "traced")
    assert course.titles() == {"LOOPS": "LOOPS", "SUMS": "Sums", "TALK": "Title"}


def test_a_pattern_publishes_no_file_that_it_left_out_before(tmp_path):
    files = {"a.py": "n = 1", "KEY.PY": "n = 2", "lectrace.toml": '[lectrace]\nscripts = ["*.py"]'}
    report = Sandbox(tmp_path, files).report()
    assert [row["id"] for row in report["lectures"]] == ["a"]
    assert [(w["file"], "Add `*.PY`" in w["message"]) for w in report["warnings"]] == [("KEY.PY", True)]
