import os
import shutil

import pytest
from building.sandbox import PROJECT, SVG, Sandbox, contents, gated, lecture, pid_at

FILES = {
    "helped.py": lecture("text(f'# {_helper.NAME}')", top="import _helper"),
    "_helper.py": "from _deeper import NAME\n",
    "_deeper.py": "NAME = 'one'\n",
    "lists.py": lecture("text(str(os.listdir('shelf')))", top="import os"),
    "shelf/book": "",
    "reads.py": lecture("text(open('data.txt').read())"),
    "data.txt": "one",
    "shows.py": lecture("image('dot.svg')"),
    "dot.svg": SVG.format(1),
    "unseen/table.db": "one",
    "lectrace.toml": "[lectrace]\ndepends = ['unseen/*.db']\n",
}
ALL = ["helped", "lists", "reads", "shows"]


def setting(line):
    return {"lectrace.toml": FILES["lectrace.toml"] + line}


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        ({"README.md": "new", "_unused.py": "", "shelf/book": "changed", **setting("title = 'New'")}, []),
        ({"reads.py": lecture()}, ["reads"]),
        ({"_deeper.py": "NAME = 'two'\n"}, ["helped"]),
        ({"data.txt": "two"}, ["reads"]),
        ({"dot.svg": SVG.format(2)}, ["shows"]),
        ({"shelf/another": ""}, ["lists"]),
        ({"unseen/table.db": "two"}, ALL),
        ({"unseen/another.db": ""}, ALL),
        (setting("max_items = 3"), ALL),
        (setting("notes = 'omitted'"), ALL),
        (setting("max_steps = 100"), ALL),
        (setting("max_steps = 900_000\ntimeout = 9000"), []),
    ],
    ids=str,
)
def test_only_what_depends_on_a_change_is_stale(course, change, stale):
    course.write(change)
    assert course.stale() == stale


def test_content_decides_and_not_size_or_time(course):
    helper = course.root / "_deeper.py"
    before = helper.stat()
    course.write({"_deeper.py": "NAME = 'two'\n"})
    os.utime(helper, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert course.build() == dict.fromkeys(ALL, "reused") | {"helped": "traced"}
    assert course.titles()["helped"] == "two"
    course.write({"_deeper.py": FILES["_deeper.py"]})
    assert course.build() == dict.fromkeys(ALL, "reused")
    assert course.titles()["helped"] == "one"


def test_installed_packages_and_lectrace_itself_count(course, tmp_path):
    code = shutil.copytree(PROJECT / "python", tmp_path / "code", ignore=shutil.ignore_patterns("*.pyc*"))
    env = {"PYTHONPATH": str(code)}
    assert course.stale(env=env) == []
    (code / "numpy-9.0.dist-info").mkdir()
    assert course.stale(env=env) == ALL
    (code / "numpy-9.0.dist-info").rmdir()
    with open(code / "lectrace/tracing/job.py", "a") as file:
        file.write("# changed\n")
    assert course.stale(env=env) == ALL


def test_an_environment_id_stands_in_for_the_packages(course, tmp_path):
    assert course.build("reads.py", "--environment", "lock-1") == {"reads": "traced"}
    (tmp_path / "numpy-9.0.dist-info").mkdir()
    env = {"PYTHONPATH": f"{PROJECT / 'python'}{os.pathsep}{tmp_path}"}
    assert course.stale("reads.py", "--environment", "lock-1", env=env) == []
    assert course.stale("reads.py", "--environment", "lock-2", env=env) == ["reads"]


def test_an_online_trace_serves_offline_but_not_the_reverse(course):
    course.write({"reads.py": lecture()})
    assert course.build("--offline") == dict.fromkeys(ALL, "reused") | {"reads": "traced"}
    assert (course.stale("--offline"), course.stale()) == ([], ["reads"])


def test_a_dry_run_writes_nothing(tmp_path):
    course = Sandbox(tmp_path, FILES)
    assert course.stale() == ALL
    assert contents(tmp_path).keys() == FILES.keys() and not course.cache.exists()


def test_a_dry_run_says_whether_a_notebook_is_published(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture(), "b.ipynb": "{}"})
    assert course.report("--dry-run")["notebooks"] is False
    course.write({"lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n'})
    assert course.report("--dry-run")["notebooks"] is True


def test_a_dry_run_names_the_environment_under_which_it_looks(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture()})
    course.build("--environment", course.report("--dry-run")["environment"])
    assert (course.stale(), course.stale("--environment", "other")) == ([], ["a"])


def test_a_reused_lecture_starts_no_process_and_keeps_its_warnings(tmp_path):
    runs = tmp_path / "runs"
    course = Sandbox(
        tmp_path / "course", {"a.py": lecture(f"open({str(runs)!r}, 'a').write('x')  # @inspct")}
    )
    first, second = course.report(), course.report()
    assert runs.read_text() == "x"
    assert second["lectures"][0]["warnings"] == first["lectures"][0]["warnings"] != []
    assert second["digest"] == first["digest"]


def test_a_full_rebuild_replaces_the_cached_trace(tmp_path):
    source = lecture("text('# ' + open(os.environ['SOURCE']).read())", top="import os")
    course = Sandbox(tmp_path, {"a.py": source, "1": "one", "2": "two"})
    for name, title in (("1", "one"), ("2", "two"), ("1", "one")):
        assert course.build("--no-incremental", env={"SOURCE": name}) == {"a": "traced"}
        assert (course.build(), course.titles()) == ({"a": "reused"}, {"a": title})


@pytest.mark.parametrize("edited", ["a.py", "_helper.py", "unseen.db"])
def test_a_file_edited_during_the_build_is_not_cached_as_either_version(tmp_path, edited):
    gate = tmp_path / "gate"
    files = {"a.py": "import _helper\n" + gated(gate), "_helper.py": "", "unseen.db": ""}
    course = Sandbox(tmp_path / "course", files | {"lectrace.toml": "[lectrace]\ndepends = ['*.db']"})
    with course.start("build") as build:
        pid_at(gate)
        course.write({edited: files[edited] + "# edited\n"})
        gate.touch()
        assert build.wait() == 0
    assert course.stale() == ["a"]
    course.write(files)
    assert course.stale() == ["a"]


@pytest.mark.parametrize(
    "ask",
    [
        "open('data.txt', 'a').close(); size = len(open('data.txt').read())",
        "size = open('data.txt', 'a').tell()",
        "size = os.path.getsize('data.txt')",
        "size = pathlib.Path('data.txt').stat().st_size",
        "size = os.path.exists('other.txt') + 3",
        "size = os.access('other.txt', os.F_OK) + 3",
        "try: open('other.txt', 'x').close(); os.remove('other.txt'); size = 3\n    except OSError: size = 4",
    ],
)
def test_a_file_that_is_appended_to_or_asked_about_counts(tmp_path, ask):
    source = lecture(ask, "text(f'# {size}')", top="import os, pathlib")
    course = Sandbox(tmp_path, {"a.py": source, "data.txt": "abc"})
    assert (course.build(), course.build(), course.titles()) == ({"a": "traced"}, {"a": "reused"}, {"a": "3"})
    course.write({"data.txt": "abcd", "other.txt": ""})
    assert (course.build(), course.titles()) == ({"a": "traced"}, {"a": "4"})


def test_a_lecture_that_makes_a_missing_file_is_reused_where_it_is_missing_again(tmp_path):
    body = "if not os.path.exists('made.txt'): open('made.txt', 'w').close(); text('# Made')"
    course = Sandbox(tmp_path, {"a.py": lecture(body, top="import os")})
    course.build()
    (tmp_path / "made.txt").unlink()
    assert (course.build(), course.titles()) == ({"a": "reused"}, {"a": "Made"})
    course.write({"made.txt": ""})
    assert (course.build(), course.titles()) == ({"a": "traced"}, {"a": "a"})
