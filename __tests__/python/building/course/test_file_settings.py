"""`!pattern`, `run_in` and the tables of single files."""

import json

import pytest
from building.sandbox import Sandbox, lecture

from lectrace.building.course.discovery import find_lectures
from lectrace.building.course.folder import Options
from lectrace.building.course.opening import Course
from lectrace.building.errors import UsageError

FILES = {
    "talk.py": lecture(),
    "a.py": "x = 1\n",
    "week/b.py": "x = 1\n",
    "week/_own.py": "",
    "exam/key.py": "x = 1\n",
    "exam/review.py": lecture(),
}


@pytest.fixture
def opened(tmp_path):
    def open_with(text, named=(), lectures=None, **files):
        Sandbox(tmp_path, {**FILES, **files, "lectrace.toml": f"[lectrace]\n{text}"})
        options = Options()
        options.lectures = lectures
        return Course(str(tmp_path), list(named), options)

    return open_with


def found(course):
    return " ".join(find_lectures(course, course.tree()))


def warnings(course):
    found(course)
    course.match_patterns(course.tree())
    return {warning["line"]: warning["message"] for warning in course.settings.warnings}


@pytest.mark.parametrize(
    ("text", "flags", "paths"),
    [
        ('scripts = ["**/*.py", "!exam"]', None, "a.py talk.py week/b.py"),
        ('scripts = [".", "!exam/**", "!**/b.py", "exam/key.py"]', None, "a.py exam/key.py talk.py"),
        ('scripts = ["exam", "!exam/"]\nlectures = ["exam"]', None, "exam/review.py"),
        ('lectures = ["**/*.py", "!./exam/*"]', None, "talk.py"),
        ('lectures = ["!exam"]', None, "talk.py"),
        ("", ["!talk.py"], "exam/review.py"),
        ('lectures = ["talk.py"]', ["!talk.py"], ""),
    ],
)
def test_a_pattern_with_a_bang_leaves_files_out(opened, text, flags, paths):
    course = opened(text, lectures=flags)
    assert (found(course), course.settings.warnings) == (paths, [])


def test_leaving_out_reaches_into_a_hidden_folder(opened):
    course = opened('scripts = [".old/*.py", "!**/key.py"]', **{".old/key.py": "", ".old/c.py": ""})
    assert found(course) == ".old/c.py exam/review.py talk.py"


def test_a_lecture_that_is_left_out_but_listed_as_a_script_gets_a_warning(opened):
    assert "`scripts` publishes it" in warnings(opened('lectures = ["!talk.py"]\nscripts = ["*.py"]'))[0]


def test_the_later_key_wins_and_defaults_are_left_out(opened):
    text = """scripts = ["week"]
        run_in = "folder"
        [lectrace.files."**/*.py"]
        input = ["Ada", 19, 1.5]
        raises = true
        [lectrace.files.week]
        raises = false
        args = [3]"""
    course = opened(text, named=["a.py"])
    shared = {"input": ["Ada", "19", "1.5"], "run_in": "folder"}
    assert course.job("a.py").settings == shared | {"raises": True}
    assert course.job("week/b.py").settings == shared | {"listed": True, "args": ["3"]}


def test_stepin_names_only_modules_that_are_public_with_their_notes(opened):
    text = 'scripts = ["**/*.py", "!week"]\nfiles."**".stepin = true'
    course = opened(text, **{"exam/lectrace.toml": '[lectrace]\nnotes = "omitted"'})
    assert course.job("a.py").settings["stepin"] == ["talk.py"]
    assert course.job("exam/key.py").settings["stepin"] == ["a.py", "exam/review.py", "talk.py"]


def test_each_warning_has_its_own_line(opened):
    text = """scripts = [
          "*.py",
          "!exma",
        ]
        raises = true
        [lectrace.files."a.py"]
        input = ['''
        [lectrace.files."b.py"]
        ''']
        [lectrace.files."b.py"]
        inptu = [1]"""
    assert warnings(opened(text)) == {
        4: "`!exma` leaves nothing out. Check its spelling and letter case, and put it after the pattern "
        "that it narrows",
        6: 'unknown setting `raises`. It belongs under a line such as `[lectrace.files."week1/ask.py"]`',
        11: "`b.py` matches no file, as patterns start at the root. Write `week/b.py`",
        12: "unknown setting `inptu`. Did you mean `input`?",
    }


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('[lectrace.files."b.py"]\nraises = "yes"', "5: `raises` must be true or false"),
        ('[lectrace.files."b.py"]\nargs = "-n 3"', "5: `args` must be a list"),
        ('[lectrace.files."b.py"]\ninput = [true]', "5: `input` must be a list"),
        ('[lectrace.files."b.py"]\nnotes = "omitted"', "5: `notes` is a setting of the whole course"),
        ("[lectrace.files.b.py]\nraises = true", "4: `files.b` needs a whole pattern in quotes"),
        ("[lectrace.files.week/b.py]", "4: .* A pattern needs quotes"),
        ('[lectrace.files."../b.py"]', "4: .* within the course's folder"),
        ('[lectrace.files."a.py"]', "4: .* Move its keys to the first table"),
    ],
)
def test_a_wrong_table_is_refused_with_its_line(opened, lines, message):
    with pytest.raises(UsageError, match=f"^lectrace.toml:{message}"):
        opened(f'[lectrace.files."a.py"]\nraises = true\n{lines}')


def test_a_files_settings_retrace_that_file_alone(tmp_path):
    textbook = "def main():\n    x = 1\nmain()\n"
    course = Sandbox(tmp_path, {"talk.py": lecture(), "a.py": "x = 1", "book.py": textbook})
    course.build("talk.py", "a.py", "book.py")
    course.write({"lectrace.toml": '[lectrace]\nscripts = ["*.py"]'})
    assert course.stale() == ["book"]
    course.write({"lectrace.toml": '[lectrace]\nscripts = ["a.py"]\nfiles."a.py".args = [1]'})
    assert course.stale() == ["a"]


def test_a_browser_gets_the_files_settings_and_no_other_files_name(tmp_path):
    text = """[lectrace]
        scripts = ["*.py"]
        editable = ["*.py", "!other.py"]
        [lectrace.files."a.py"]
        input = ["Ada"]
        args = ["-v"]
        stepin = true"""
    course = Sandbox(tmp_path, {"lectrace.toml": text, "a.py": "name = 'Ada'", "other.py": "x = 1"})
    course.build()
    entries = course.entries()
    assert "editing" not in entries["other"]
    project = json.loads((course.site / entries["a"]["editing"]["project"]).read_bytes())
    assert project["settings"] == {"listed": True, "input": ["Ada"], "args": ["-v"], "stepin": []}
