import os
import subprocess

import pytest
from building.sandbox import ENVIRONMENT, Sandbox, contents, lecture

WORKFLOW = ".github/workflows/lectrace.yml"
COMMENTS = ".github/workflows/lectrace-comments.yml"
OLD = """\
name: Build and Deploy Lectures
jobs:
  deploy:
    steps:
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: sudo apt-get update && sudo apt-get install -y graphviz ffmpeg
      - name: Install
        run: |
          uv venv
          if [ -f requirements.txt ]; then uv pip install -r requirements.txt; fi
          uv pip install lectrace
          python fetch_data.py \\
            --small
      - run: uv run lectrace build
        env:
          MODE: fast
      - uses: actions/upload-pages-artifact@v3
        with:
          path: docs
      - uses: actions/deploy-pages@v4
"""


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
    assert written.keys() == {WORKFLOW, COMMENTS, "lectrace.toml", ".gitignore", "01_welcome.py"}
    assert b"path:" not in written[WORKFLOW] + written[COMMENTS]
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
    for file in (WORKFLOW, COMMENTS):
        assert (tmp_path / "clone" / file).read_text().endswith('      path: "my course"\n')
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
    assert "run `lectrace init --replace`" in course.run("init").stdout
    assert contents(tmp_path) == files | {
        ".gitignore": b"/_site\r\n*.log\r\n.lectrace/\r\n__pycache__/\r\n.venv/\r\n"
    }


def test_replace_takes_over_from_the_old_workflow_and_says_what_it_could_not(tmp_path):
    repository(tmp_path, "main")
    old = ".github/workflows/deploy.yaml"
    checks = {".github/workflows/check.yml": "run: lectrace build\n"}
    settings = {"lectrace.toml": '[lectrace]\noutput = "docs/slides"\n'}
    course = Sandbox(tmp_path, {old: OLD, "a.py": lecture(), **checks, **settings})
    git(tmp_path, "add", "--all")
    git(tmp_path, "commit", "-m", "Old")
    said = course.run("init", "--replace").stdout
    assert f"removed  {os.path.normpath(old)}" in said
    assert "commands of the old one:\n       python fetch_data.py --small\n  2." in said
    assert set(contents(tmp_path / ".github")) == {
        f"workflows/{name}.yml" for name in ("check", "lectrace", "lectrace-comments")
    }
    assert (tmp_path / WORKFLOW).read_text().splitlines()[-3:] == [
        '      python-version: "3.12"',
        '      apt-packages: "graphviz ffmpeg"',
        '      publish: "docs"',
    ]
    assert "none is replaced" in course.run("init", "--replace").stdout


def test_replace_keeps_a_copy_of_what_git_does_not_have(tmp_path):
    course = Sandbox(tmp_path, {WORKFLOW: OLD, f"{WORKFLOW}.old": "earlier"})
    assert "moved" in course.run("init", "--replace").stdout
    written = contents(tmp_path)
    assert (written[f"{WORKFLOW}.old"], written[f"{WORKFLOW}.old.old"]) == (b"earlier", OLD.encode())
    assert b"lectrace/action" in written[WORKFLOW] and b"publish" not in written[WORKFLOW]


def test_another_workflow_that_deploys_is_warned_of_and_never_replaced(tmp_path):
    others = {
        ".github/workflows/book.yml": b"steps:\n  - uses: peaceiris/actions-gh-pages@v4\n",
        ".github/workflows/tests.yml": b"# No actions/deploy-pages here\n",
    }
    said = Sandbox(tmp_path, others).run("init", "--replace").stdout
    assert "book.yml: warning: this workflow also deploys GitHub Pages" in said and "tests.yml" not in said
    assert contents(tmp_path).items() > others.items()


def test_a_course_that_has_the_action_gains_the_workflow_for_forks(tmp_path):
    ours = "name: 'Slides: fall'\njobs:\n  a:\n    uses: lectrace/action/.github/workflows/lectures.yml@v1\n"
    Sandbox(tmp_path, {".github/workflows/slides.yml": ours}).run("init")
    assert 'workflows: ["Slides: fall"]' in (tmp_path / COMMENTS).read_text()
    assert not (tmp_path / WORKFLOW).exists()


@pytest.mark.parametrize(
    ("files", "advice"),
    [
        ({"pyproject.toml": 'dependencies = ["numpy", "lectrace>=1.1"]', "uv.lock": ""}, "Run `uv add git+"),
        ({"requirements.txt": "numpy\r\nlectrace\r\n"}, "Write `lectrace @ git+"),
        ({"requirements.txt": "lectrace @ git+https://github.com/lectrace/action\n"}, None),
        ({"pyproject.toml": 'name = "lectrace"\ndependencies = ["lectrace-extras"]'}, None),
    ],
)
def test_a_dependency_that_would_put_the_old_package_back_is_pointed_out(tmp_path, files, advice):
    said = Sandbox(tmp_path, files).run("init").stdout
    assert advice in said if advice else "old lectrace" not in said


def test_a_folder_of_scripts_and_notebooks_is_told_how_to_include_them(tmp_path):
    course = Sandbox(tmp_path, {"loops.py": "x = 1", "week 2/lists.ipynb": "{}"})
    assert 'add `scripts = ["**/*.ipynb", "*.py"]`' in course.run("init").stdout
    assert not (tmp_path / "01_welcome.py").exists()
    assert "\nscripts" not in (tmp_path / "lectrace.toml").read_text()


def test_an_ignore_file_in_utf16_is_left_as_it_is(tmp_path):
    course = Sandbox(tmp_path, {".gitignore": "*.log\n".encode("utf-16")})
    assert "Save it as UTF-8" in course.run("init").stdout
    assert (tmp_path / ".gitignore").read_text("utf-16") == "*.log\n"
