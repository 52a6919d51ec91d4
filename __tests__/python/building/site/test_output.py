"""Builds that go wrong leave the last good site, and everyone's files, whole."""

import hashlib
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
from building.sandbox import (
    ENVIRONMENT,
    SVG,
    Sandbox,
    contents,
    gated,
    is_running,
    lecture,
    pid_at,
    posix_only,
    until,
)

FILES = {"a.py": lecture("text('# Old')", "image('dot.svg')"), "dot.svg": SVG.format(1)}
NEW = {"a.py": lecture("text('# New')", "image('dot.svg')"), "dot.svg": SVG.format(2)}

# The real command, killed just before its Nth rename or removal of a file.
KILLED = """
import os, sys
from lectrace.cli import main
left = int(sys.argv.pop(1))
def hook(event, arguments):
    global left
    if event in ("os.rename", "os.remove") and os.path.exists(arguments[0]):
        left -= 1
        if left < 0:
            os._exit(9)
sys.addaudithook(hook)
sys.exit(main())
"""


@pytest.fixture
def course(built, tmp_path):
    return Sandbox(shutil.copytree(built.root, tmp_path / "course"))


def test_other_files_in_the_output_stay(course):
    theirs = {"CNAME": b"x", "assets/logo.png": b"x", "traces/mine.json": b"x", f"media/{'0' * 20}.png": b"x"}
    slides = Sandbox(course.root / "docs/slides", theirs | {".nojekyll": b"theirs"}).root
    course.write({"docs/index.html": "landing page"})
    course.build("-o", "docs/slides")
    course.write(NEW)
    course.build("-o", "docs/slides")
    course.build()
    now = contents(slides)
    assert now.items() >= theirs.items() and now[".nojekyll"] == b"theirs"
    assert now.keys() - theirs.keys() == contents(course.site).keys()
    assert "index.html would be overwritten" in course.refuses("build", "-o", "docs")
    assert sorted(os.listdir(course.root / "docs")) == ["index.html", "slides"]
    assert (course.root / "docs/index.html").read_text() == "landing page"


def test_a_page_that_someone_edited_is_not_replaced(course):
    course.write({"_site/index.html": "my own", **NEW})
    assert "did not write" in course.refuses("build")
    assert (course.site / "index.html").read_text() == "my own" and course.titles() == {"a": "Old"}


@pytest.mark.parametrize("damage", ["line ends", "lost list", "cut files"])
def test_a_site_that_git_or_a_copy_changed_is_mended(built, course, damage):
    if damage == "line ends":
        for name in ("index.html", "traces/index.json", ".site-files"):
            (course.site / name).write_bytes((course.site / name).read_bytes().replace(b"\n", b"\r\n"))
    elif damage == "lost list":
        (course.site / ".site-files").unlink()
        course.write({"lectrace.toml": "[lectrace]\ntitle = 'Other'"})
        course.build()
        (course.root / "lectrace.toml").unlink()
    else:
        entry = course.entries()["a"]
        course.write(
            {f"_site/{name}": "cut" for name in (entry["trace"], *entry["media"], "traces/index.json")}
        )
    course.build()
    assert contents(course.site) == contents(built.site)


def test_a_site_from_the_older_lectrace_is_taken_over_and_its_files_are_pointed_out(course):
    index = {"version": "2", "traces": [{"id": "a", "path": "traces/a.json"}]}
    page = '<title>Lectrace</title><div id="root"></div>'
    old = Sandbox(course.root / "old", {"index.html": page, "traces/index.json": json.dumps(index)})
    old.write({"traces/a.json": "{}"})
    assert "site from lectrace 1.1" in course.run("build", "a.py", "-o", "old").stderr
    assert contents(old.root) == contents(course.site) | {"traces/a.json": b"{}"}
    old.write({"index.html": page, "traces/index.json": json.dumps(index)})
    course.build("-o", "old")
    assert course.titles(old.root) == {"a": "Old"}


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (".", "the course itself"),
        ("..", "the course itself"),
        ("a.py", "is a file"),
        (".lectrace/x", "separate"),
    ],
)
def test_a_harmful_output_is_refused(course, output, message):
    before = contents(course.root.parent)
    assert message in course.refuses("build", "-o", output)
    assert contents(course.root.parent) == before


@posix_only
def test_the_output_may_be_a_link_but_nothing_is_written_through_one_inside_it(course, tmp_path):
    (course.root / "link").symlink_to(course.site)
    assert course.report("-o", "link")["output"] == str(course.site.resolve())
    outside = shutil.move(course.site / "media", tmp_path / "outside")
    (course.site / "media").symlink_to(outside)
    before = contents(outside)
    course.write(NEW)
    assert "is a link" in course.refuses("build")
    course.write({"a.py": lecture()})
    course.build()
    assert contents(outside) == before


def test_a_doctored_list_removes_nothing_outside_the_output(course):
    digest = hashlib.sha256(FILES["a.py"].encode()).hexdigest()[:12]
    course.write({"_site/notes.txt": "mine"})
    with open(course.site / ".site-files", "a") as file:
        file.writelines(f"{digest} {path}\n" for path in ("../a.py", course.root / "a.py", "notes.txt"))
    course.build()
    assert (course.root / "a.py").exists() and (course.site / "notes.txt").exists()


def test_killed_at_any_moment_the_site_is_whole_and_the_next_build_tidies_up(course, tmp_path):
    course.write(NEW)
    course.build("-o", str(tmp_path / "clean"))
    seen = []
    for moment in itertools.count():
        copy = Sandbox(shutil.copytree(course.root, tmp_path / str(moment)))
        command = [sys.executable, "-c", KILLED, str(moment), "build"]
        if subprocess.run(command, cwd=copy.root, env=ENVIRONMENT, capture_output=True).returncode == 0:
            break
        seen.append(copy.titles()["a"])
        copy.build()
        assert contents(copy.site) == contents(tmp_path / "clean")
        assert moment < 20
    assert seen == sorted(seen, reverse=True) and set(seen) == {"Old", "New"}


@posix_only
@pytest.mark.parametrize("number", ["SIGINT", "SIGTERM"])
def test_an_interrupted_build_ends_its_lectures_and_keeps_the_site(course, tmp_path, number):
    before = contents(course.site)
    course.write({"a.py": gated(tmp_path / "gate")})
    build = course.start("build", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    pid = pid_at(tmp_path / "gate")
    build.send_signal(signal.Signals[number])
    assert "Traceback" not in build.communicate()[1]
    assert build.returncode == 128 + signal.Signals[number]
    until(lambda: not is_running(pid))
    assert contents(course.site) == before


@posix_only
@pytest.mark.parametrize("cached", [True, False])
def test_a_disk_that_fills_up_keeps_the_site(course, tmp_path, cached):
    import resource

    course.write({"a.py": lecture("text('# New')", "text('long ' * 20_000)")})
    if cached:
        course.build("-o", str(tmp_path / "elsewhere"))
    before = contents(course.site)
    done = course.run(
        "build", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000,) * 2)
    )
    assert "Free some space" in done.stderr and "Traceback" not in done.stderr
    assert contents(course.site).items() - before.items() <= {
        (".site-files", contents(course.site)[".site-files"])
    }
    assert course.titles() == {"a": "Old"}
    course.build()
    assert course.titles() == {"a": "New"}


def test_builds_at_once_lose_none_of_each_other(tmp_path):
    names = "abcd"
    course = Sandbox(
        tmp_path / "course", {f"{n}.py": gated(tmp_path / "gate", f"text('# {n}')") for n in names}
    )
    builds = [course.start("build", f"{name}.py") for name in names]
    pid_at(tmp_path / "gate")
    (tmp_path / "gate").touch()
    assert [(build.communicate()[1], build.returncode) for build in builds] == [("", 0)] * 4
    assert course.titles() == {name: name for name in names}
    assert course.stale() == []
