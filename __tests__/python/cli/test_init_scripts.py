"""`lectrace init --scripts`."""

import tomllib

import pytest
from building.sandbox import Sandbox, lecture
from tracing.kernels import notebook


def settings_of(course):
    return tomllib.loads((course.root / "lectrace.toml").read_text("utf-8"))["lectrace"]


def test_it_lists_the_teaching_material_and_runs_none_of_it(tmp_path):
    files = {
        "hello.py": "open('ran', 'w')",
        "week/solution_1.py": "",
        "week/test_hello.py": "",
        "sums [1].py": "",
        "sums [1].ipynb": notebook("1"),
        "ds/__init__.py": "",
        "ds/chain.py": "",
        "lib/bs4/__init__.py": '__version__ = "4"',
        "lib/bs4/element.py": "",
    }
    course = Sandbox(tmp_path, files)
    said = course.run("init", "--scripts").stdout
    assert "4 files will be public" in said and "private by their names: week/solution_1.py\n" in said
    assert not (tmp_path / "ran").exists()
    assert settings_of(course).items() >= {"run_in": "folder", "max_steps": 10000, "timeout": 60}.items()
    report = course.report("--dry-run")
    assert [row["path"] for row in report["lectures"]] == [
        "ds/chain.py",
        "hello.py",
        "sums [1].ipynb",
        "week/solution_1.py",
    ]
    assert report["warnings"] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "old",
    [
        '[lectrace]  # Mine\r\ntimeout = 5\r\n[lectrace.files."a.py"]\r\nraises = true',
        '[lectrace.files."a.py"]\nraises = true',
        "# Mine\n[lectrace]",
    ],
)
def test_an_existing_file_only_gains_lines(tmp_path, old, encoding):
    course = Sandbox(tmp_path, {"a.py": "", "lectrace.toml": old.encode(encoding)})
    course.run("init", "--scripts")
    new = (tmp_path / "lectrace.toml").read_bytes().decode(encoding)
    assert set(old.splitlines()) < set(new.splitlines())
    expected = {"scripts": ["*.py"], "timeout": 60} | tomllib.loads(old)["lectrace"]
    assert tomllib.loads(new)["lectrace"].items() >= expected.items()


def test_a_choice_of_scripts_is_never_widened(tmp_path):
    old = '[lectrace]\nscripts = ["a.py"]\n'
    course = Sandbox(tmp_path, {"a.py": "", "b.py": "", "lectrace.toml": old})
    assert "1 file will be public" in course.run("init", "--scripts").stdout
    assert (tmp_path / "lectrace.toml").read_text() == old


def test_lectures_keep_their_limits_and_unlisted_ones_stay_private(tmp_path):
    files = {"a.py": "", "talk.py": lecture(), "next.py": lecture()}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": '[lectrace]\nlectures = ["talk.py"]\n'})
    course.run("init", "--scripts")
    assert course.stale() == ["a", "talk"]
    assert "max_steps" not in settings_of(course)


def test_an_empty_folder_is_left_empty(tmp_path):
    assert "no scripts or notebooks" in Sandbox(tmp_path).refuses("init", "--scripts")
    assert not list(tmp_path.iterdir())
