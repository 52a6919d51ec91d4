import os
import subprocess

import pytest
from building.sandbox import ENVIRONMENT, Sandbox, contents, lecture

WORKFLOW = ".github/workflows/lectrace.yml"


@pytest.fixture(autouse=True)
def no_git_settings(monkeypatch):
    for name in ("GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM"):
        monkeypatch.setenv(name, os.devnull)
        monkeypatch.setitem(ENVIRONMENT, name, os.devnull)


def git(folder, *words):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    return subprocess.run(
        ["git", *identity, *words], cwd=folder, check=True, capture_output=True, text=True
    ).stdout


def repository(folder, branch):
    sandbox = Sandbox(folder)
    git(folder, "init", "-b", branch)
    git(folder, "commit", "--allow-empty", "-m", "Start")
    return sandbox


def test_an_empty_folder_becomes_a_course_that_builds_cleanly(tmp_path):
    course = Sandbox(tmp_path / "intro-to_CS's é")
    said = course.run("init").stdout
    assert "git init -b main" in said and "Settings > Pages" in said
    written = contents(course.root)
    assert written.keys() == {WORKFLOW, "lectrace.toml", ".gitignore", "01_welcome.py"}
    assert b"branches: [main]" in written[WORKFLOW] and b"path:" not in written[WORKFLOW]
    assert "created" not in course.run("init").stdout and contents(course.root) == written

    report = course.report()
    assert (report["title"], report["warnings"]) == ("Intro to CS's é", [])
    assert [(row["title"], row["warnings"]) for row in report["lectures"]] == [("Welcome", [])]
    git(course.root, "init")
    assert sorted(git(course.root, "ls-files", "--others", "--exclude-standard").split()) == sorted(written)


def test_from_a_sub_folder_the_workflow_goes_to_the_root_with_the_remotes_default_branch(tmp_path):
    repository(tmp_path / "origin", "fall+2026")
    git(tmp_path, "clone", "origin", "clone")
    git(tmp_path / "clone", "switch", "-c", "main")
    course = Sandbox(tmp_path / "clone/my course", {"a.py": lecture()})
    assert "push to fall+2026" in course.run("init").stdout
    workflow = (tmp_path / "clone" / WORKFLOW).read_text()
    assert r'branches: ["fall\\+2026"]' in workflow and workflow.endswith('      path: "my course"\n')
    assert contents(course.root).keys() == {"a.py", "lectrace.toml", ".gitignore"}
    assert "builds another folder" not in course.run("init").stdout
    assert "builds another folder" in Sandbox(tmp_path / "clone").run("init").stdout


@pytest.mark.parametrize(("branch", "current"), [("master", "feature"), ("teaching", None)])
def test_without_a_remote_the_likeliest_branch_is_taken(tmp_path, branch, current):
    course = repository(tmp_path, branch)
    if current:
        git(tmp_path, "switch", "-c", current)
    assert f"push to {branch}." in course.run("init").stdout


def test_nothing_is_overwritten_and_an_older_workflow_is_pointed_out(tmp_path):
    files = {
        WORKFLOW: b"run: uv run lectrace build --output _site\n",
        "lectrace.toml": b"[lectrace]\ntitle = 'Mine'",
        "01_welcome.py": b"# not yet a lecture",
    }
    course = Sandbox(tmp_path, files | {".gitignore": b"/_site\r\n*.log"})
    assert "delete it and run `lectrace init` again" in course.run("init").stdout
    assert contents(tmp_path) == files | {".gitignore": b"/_site\r\n*.log\r\n.lectrace/\r\n__pycache__/\r\n"}


def test_an_ignore_file_in_utf16_is_left_as_it_is(tmp_path):
    course = Sandbox(tmp_path, {".gitignore": "*.log\n".encode("utf-16")})
    assert "Save it as UTF-8" in course.run("init").stdout
    assert (tmp_path / ".gitignore").read_text("utf-16") == "*.log\n"
