"""Which lectures get editing, and which of the course's files that makes public."""

import json
import os

import pytest
from building.sandbox import PROJECT, SVG, Sandbox, contents, lecture, posix_only
from building.serving.serving import Serving

from lectrace.building.editing.course_files import MOST_BYTES

SECRET = "Ask the back row first"
FILES = {
    "lectrace.toml": '[lectrace]\neditable = true\nnotes = "omitted"\nscripts = ["*.ipynb"]\n',
    "reads.py": lecture(
        "_tools.remind()",
        "open('data/read.csv').read()",
        "image('dot.svg')",
        "os.listdir('empty')",
        top="import os, _tools",
    ),
    "noted.py": lecture("note(_tools.HINT)", top="import _tools"),
    "_tools.py": (
        "import subprocess\nfrom lectrace import note\nHINT = 'Wait for hands to go up'\n"
        f"def remind():\n    note('{SECRET}')\n"
        "def unused():\n    import torch\n    note('Never said')\n    subprocess.run('ls')\n"
    ),
    "hidden.py": lecture("open('.env').read()"),
    "large.py": lecture("open('large.bin').close()"),
    "leaks.py": lecture("note(open('script.md').read().split(': ')[1])"),
    "imports.py": lecture(top="import pytest, hatchling"),
    "optional.py": lecture(top="try: import hatchling\nexcept ImportError: pass"),
    "threads.ipynb": json.dumps(
        {
            "nbformat": 4,
            "cells": [
                {"cell_type": "markdown", "source": "# Threads"},
                {"cell_type": "code", "source": "import threading\nthreading.Thread().start()"},
            ],
        }
    ),
    "data/read.csv": "read,by,it\n",
    "data/answers.csv": "exam,answers\n",
    "empty/unread.txt": "only listed\n",
    "dot.svg": SVG.format(1),
    ".env": "TOKEN=hunter2\n",
    "large.bin": bytes(MOST_BYTES + 1),
    "script.md": "First: tell the story of the lost card",
}
EDITABLE = "[lectrace]\neditable = true\n"


def project_of(course, name):
    return json.loads((course.site / course.entries()[name]["editing"]["project"]).read_bytes())


def editable(course):
    return [name for name, entry in course.entries().items() if "editing" in entry]


def test_only_what_a_lecture_read_is_published_and_the_build_lists_it(built):
    output = built.run("build").stdout
    printed = built.run("build", "--json")
    assert editable(built) == ["noted", "optional", "reads"]
    project = project_of(built, "reads")
    assert list(project["files"]) == ["course/_tools.py", "course/data/read.csv", "course/dot.svg"]
    assert project["files"]["course/dot.svg"] == built.entries()["reads"]["media"][0]
    assert (project["folders"], project["limits"]["timeout"]) == (["empty"], 30)
    assert "editable reads.py\n    publishes _tools.py (0.2 kB)\n    publishes data/read.csv" in output
    published = b"".join(contents(built.site).values()) + (output + printed.stdout + printed.stderr).encode()
    assert b"read,by,it" in published
    for private in (
        "exam,answers",
        "only listed",
        "hunter2",
        SECRET,
        "Never said",
        "hands to go",
        "lost card",
    ):
        assert private.encode() not in published, private


def test_the_build_says_why_a_lecture_cannot_be_edited(built):
    warnings = built.report()["warnings"]
    reasons = {
        (w["file"], w.get("cell"), w["line"]): w["message"].partition("browser: ")[2] for w in warnings
    }
    assert reasons == {
        ("hidden.py", None, 0): "it reads .env, which is hidden and so is never published",
        ("imports.py", None, 2): "it imports hatchling, which Pyodide does not have",
        (
            "large.py",
            None,
            0,
        ): "it reads 20.0 MB, and a browser is sent at most 20 MB. The largest file is large.bin",
        ("leaks.py", None, 0): "it reads script.md, which holds the text of an omitted note",
        ("threads.ipynb", 2, 2): "it starts threads (threading.Thread)",
    }


@posix_only
def test_nothing_outside_the_course_or_behind_a_link_to_a_hidden_file_is_published(tmp_path):
    reads = {"up": "../key.txt", "out": "out.txt", "dot": "dot.txt"}
    files = {f"{name}.py": lecture(f"open({path!r}).read()") for name, path in reads.items()}
    course = Sandbox(
        tmp_path / "course", {**files, "lectrace.toml": EDITABLE, "../key.txt": "a", ".key": "b"}
    )
    os.symlink("../key.txt", course.root / "out.txt")
    os.symlink(".key", course.root / "dot.txt")
    assert [warning["message"].partition("it reads ")[2] for warning in course.report()["warnings"]] == [
        "dot.txt, which is hidden and so is never published",
        "out.txt, which is outside the course's folder and so is never published",
        "../key.txt, which is outside the course's folder and so is never published",
    ]
    assert not (course.site / "editing").exists()


def test_patterns_choose_lectures_and_switching_off_takes_all_away(course):
    settings = FILES["lectrace.toml"]
    course.write({"lectrace.toml": settings.replace("true", '["rea*.py", "week9"]')})
    assert [(w["line"], w["message"][:27]) for w in course.report()["warnings"]] == [
        (2, "`week9` matches no lecture.")
    ]
    assert editable(course) == ["reads"]
    course.write({"lectrace.toml": settings.replace("true", "false")})
    assert set(course.build().values()) == {"reused"}
    assert editable(course) == [] and not (course.site / "editing").exists()


@pytest.mark.parametrize("value", ['"true"', "1", '["/week1"]'])
def test_a_wrong_setting_is_refused(tmp_path, value):
    course = Sandbox(tmp_path, {"a.py": lecture(), "lectrace.toml": EDITABLE.replace("true", value)})
    assert "lectrace.toml:2: `editable` must be" in course.refuses("build")


def test_shards_merge_with_their_editing_and_an_export_has_none(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture(), "b.py": lecture("x = 1"), "lectrace.toml": EDITABLE})
    for words in (["--shard", "1/2", "-o", "s1"], ["--shard", "2/2", "-o", "s2"], []):
        course.build(*words)
    course.run("merge", "s1", "s2", "-o", "merged")
    assert editable(course) == ["a", "b"]
    assert contents(tmp_path / "merged") == contents(course.site)
    for words in (["--from-site", "_site"], []):
        course.run("export", *words)
        assert "editing/" not in (tmp_path / "lectures.html").read_text(encoding="utf-8")


def test_serve_follows_the_files_that_a_lecture_reads(tmp_path):
    files = {"a.py": lecture("text('# ' + open('title.txt').read())"), "title.txt": "One"}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": EDITABLE})
    runtime = ["--runtime", str(PROJECT / "node_modules/pyodide")]
    with Serving(course, *runtime, env={"BROWSER": "true", "LECTRACE_RUNTIME": "nowhere"}) as serving:
        for title in ("One", "Two"):
            course.write({"title.txt": title})
            serving.shows({"a": title})
            project = json.loads(serving.get("/" + serving.index()["lectures"][0]["editing"]["project"])[1])
            assert serving.get("/" + project["files"]["course/title.txt"])[1] == title.encode()
    assert serving.stdout.count("publishes title.txt") == 1
