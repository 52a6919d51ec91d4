"""Which scripts and notebooks a course publishes."""

import json

from building.sandbox import Sandbox, lecture
from tracing.kernels import notebook

FILES = {
    "talk.py": lecture(),
    "loose.py": "x = 1\n",
    "week/sums.ipynb": notebook("1 + 1"),
    "week/_own.py": "",
}


def test_only_the_scripts_setting_or_a_name_publishes_them(tmp_path):
    course = Sandbox(tmp_path, FILES)
    assert list(course.build()) == list(course.build("--lectures", "**/*")) == ["talk"]
    assert course.build("week/sums.ipynb", "loose.py") == {"loose": "traced", "week/sums": "traced"}
    course.write({"lectrace.toml": '[lectrace]\nlectures = ["loose.py"]'})
    assert course.report(status=1)["lectures"][0]["error"]["type"] == "NoMain"
    course.write({"lectrace.toml": '[lectrace]\nscripts = ["*.py", "week"]'})
    assert course.build() == {"loose": "reused", "talk": "reused", "week/sums": "reused"}


def test_what_jupyter_saves_beside_the_cells_is_no_change(tmp_path):
    course = Sandbox(tmp_path, {"lectrace.toml": '[lectrace]\nscripts = "*.ipynb"', "a.ipynb": notebook("1")})
    assert course.build() == {"a": "traced"}
    saved = {"source": ["1"], "execution_count": 7, "outputs": [{"output_type": "stream", "text": "1"}]}
    course.write({"a.ipynb": json.dumps(json.loads(notebook(saved, metadata={"toc": 1})), indent=1)})
    assert course.build() == {"a": "reused"}
    course.write({"a.ipynb": notebook("2")})
    assert course.build() == {"a": "traced"}


def test_a_folder_of_scripts_is_told_how_to_include_them(tmp_path):
    course = Sandbox(tmp_path, {name: FILES[name] for name in ("loose.py", "week/sums.ipynb")})
    assert 'scripts = ["**/*.ipynb", "*.py"]' in course.refuses("build")


def test_a_script_and_a_notebook_may_not_share_an_id(tmp_path):
    course = Sandbox(tmp_path, {"a.py": "x = 1", "a.ipynb": notebook("1")})
    assert "a.ipynb and a.py would both be" in course.refuses("build", "a.py", "a.ipynb")


def test_a_notebooks_error_is_printed_with_its_cell(tmp_path):
    course = Sandbox(tmp_path, {"a.ipynb": notebook("1", "pass\n1 / 0")})
    assert "a.ipynb, cell 2, line 2: ZeroDivisionError" in course.run("build", "a.ipynb", status=1).stderr


def test_build_and_run_agree_on_which_files_have_a_main(tmp_path):
    go = "import lectrace\ndef go():\n    x = 1\n"
    files = {
        "assigned.py": f"{go}main = go\n",
        "defaults.py": "import lectrace\ndef main(argv=None):\n    x = 1\n",
        "arguments.py": "import lectrace\ndef main(argv):\n    x = 1\n",
    }
    course = Sandbox(tmp_path, files)
    starts = {name: json.loads(course.run("run", name, "--steps").stdout.split("\n")[0]) for name in files}
    assert [step["stack"] for step in starts.values()] == [["go"], ["main"], ["<module>"]]
    report = course.report()
    assert [row["id"] for row in report["lectures"]] == ["assigned", "defaults"]
    assert [(w["file"], "needs arguments" in w["message"]) for w in report["warnings"]] == [
        ("arguments.py", True)
    ]
