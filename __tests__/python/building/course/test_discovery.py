import pytest
from building.sandbox import Sandbox, lecture, posix_only
from hypothesis import given, settings
from hypothesis import strategies as st

from lectrace.building.course.discovery import find_lectures, order
from lectrace.building.course.folder import Options
from lectrace.building.course.opening import open_course
from lectrace.building.errors import UsageError

MAIN = "def main():\n    pass\n"


@pytest.fixture
def find(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def find(files, *paths, **flags):
        Sandbox(tmp_path, files)
        options = Options()
        vars(options).update(paths=list(paths), **flags)
        find.course = open_course(options)
        return find_lectures(find.course, find.course.tree())

    return find


@pytest.mark.parametrize(
    "source",
    [
        f"import lectrace\n{MAIN}",
        f"import os, edtrace as e\n{MAIN}",
        f"from edtrace.reference import Reference\nasync {MAIN}",
        "def main():\n\tfrom lectrace import text",
        "try:\n    import lectrace\nexcept ImportError:\n    pass\nif True:\n    def main(): pass\n",
        f'x = \'"""\'\nimport lectrace\n{MAIN}y = \'"""\'\n',
        f"import lectrace\r\n{MAIN}".encode("utf-16"),
        f"import lectrace\n{MAIN}".replace("\n", "\r").encode("utf-8-sig"),
        f"# coding: cp1252\nimport lectrace  # é\n{MAIN}".encode("cp1252"),
        # Broken files are lectures, so that their failure is reported.
        "import lectrace\ndf main():\n    pass\n",
        f"form lectrace import text\n{MAIN}",
        f"import lectrace  # é\n{MAIN}".encode("cp1252"),
        f"import lectrace\n{MAIN}".encode("utf-16-le"),
    ],
)
def test_is_a_lecture(find, source):
    assert find({"a.py": source}) == ["a.py"]


@pytest.mark.parametrize(
    "source",
    [
        "",
        MAIN,
        "from lectrace import text\n",
        f"# import lectrace\n{MAIN}",
        f'"""\nimport lectrace\n"""\n{MAIN}',
        f"import lectrace\nEXAMPLE = '''\n{MAIN}'''\n",
        f"import lectrace_extras\n{MAIN}",
        f"from .lectrace import text\n{MAIN}",
        "import lectrace\nclass App:\n    def main(self): pass\n",
        "import lectrace\ndef outer():\n    def main(): pass\n",
        "print 'a Python 2 script'  # from before lectrace\n",
    ],
)
def test_is_not_a_lecture(find, source):
    assert find({"a.py": source}) == []


def test_skips_helpers_hidden_files_environments_and_the_output(find):
    skipped = "_helper.py .#a.py .git/a.py node_modules/a.py any/lib/a.py conda/a.py out/a.py a.txt".split()
    files = dict.fromkeys([*skipped, "env/a.py", "lectrace/main.py", "folder.py/a.py"], lecture())
    files |= {"any/pyvenv.cfg": "", "conda/conda-meta/history": ""}
    assert find(files, output="out") == ["env/a.py", "folder.py/a.py", "lectrace/main.py"]


def test_orders_by_path_ignoring_case_with_numbers_as_numbers(find):
    paths = ["2.py", "10.py", "a.py", "a_more.py", "B.py", "week2/z.py", "Week10/a.py", "x².py"]
    assert find(dict.fromkeys(reversed(paths), lecture())) == paths


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(st.lists(st.text("aA019/_²", max_size=6), unique=True))
def test_order_does_not_depend_on_how_the_folder_was_listed(names):
    assert sorted(names, key=order) == sorted(names[1:] + names[:1], key=order)


def test_listed_files_need_only_main(find):
    files = {"w1/a.py": MAIN, "w1/util.py": "", "w1/_b.py": MAIN, "w2/x/[c].py": MAIN, "d.py": lecture()}
    assert find(files | {"lectrace.toml": "[lectrace]\nlectures = ['./w?/**/*.py']"}) == [
        "w1/a.py",
        "w2/x/[c].py",
    ]
    assert find({}, lectures=["w2/x/[c].py", "w1/util.py"]) == ["w1/util.py", "w2/x/[c].py"]
    assert find({}, "w1/a.py", "d.py", "./d.py") == ["d.py", "w1/a.py"]


def test_a_pattern_that_matches_nothing_is_pointed_out(find):
    assert find({"a.py": MAIN, "lectrace.toml": "[lectrace]\n\nlectures = ['a.py', 'A*.py']"}) == ["a.py"]
    [warning] = find.course.settings.warnings
    assert warning["line"] == 3 and "`A*.py` matches no lecture" in warning["message"]


def test_one_folder_is_the_root_and_several_are_parts_of_the_course(find, tmp_path):
    assert find(dict.fromkeys(["x/a.py", "y/a.py", "z/a.py"], lecture()), "x") == ["a.py"]
    assert find.course.root == str((tmp_path / "x").resolve())
    assert find({}, "x", "z") == ["x/a.py", "z/a.py"]
    assert find({}, "[xy]/*.py") == ["x/a.py", "y/a.py"]


def test_a_file_elsewhere_has_its_own_folder_as_the_root(find, tmp_path, monkeypatch):
    Sandbox(tmp_path, dict.fromkeys(["x/a.py", "y/b.py"], lecture()))
    monkeypatch.chdir(tmp_path / "y")
    assert find({}, "../x/a.py") == ["a.py"]
    with pytest.raises(UsageError, match="outside the working directory"):
        find({}, "../x/a.py", "b.py")


@pytest.mark.parametrize(
    ("path", "message"),
    [("intor.py", "Did you mean intro.py"), ("_b.py", "is a helper"), ("c.txt", r"must end in \.py")],
)
def test_a_wrong_file_is_refused(find, path, message):
    with pytest.raises(UsageError, match=message):
        find(dict.fromkeys(["intro.py", "_b.py", "c.txt"], lecture()), path)


def test_a_pattern_cannot_leave_the_course(find):
    with pytest.raises(UsageError, match="leads out of"):
        find({}, lectures=["../*.py"])


@posix_only
def test_follows_links_to_files_and_to_folders_only_when_a_pattern_names_them(find, tmp_path):
    Sandbox(tmp_path, {"real/a.py": lecture()})
    links = {"b.py": "real/a.py", "again": "real", "real/up": "..", "dead.py": "gone", "loop.py": "loop.py"}
    for name, target in links.items():
        (tmp_path / name).symlink_to(target)
    assert find({}) == ["b.py", "real/a.py"]
    assert find({}, lectures=["again/**/*.py"]) == ["again/a.py"]
