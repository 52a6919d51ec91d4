"""A script runs as Python runs it, with what the settings give it."""

import subprocess
import sys

import pytest
from tracing.kernels import outputs, run_cells
from tracing.lectures import every_python, trace


def script(folder, source, *python, path="talk.py", files=None, fails=False, **settings):
    options = {"may_be_script": True, "path": path, "files": files, "fails": fails}
    return trace(folder, source, *python, settings={"listed": True, **settings}, **options)


@pytest.mark.parametrize(
    ("top", "call", "start"),
    [
        ("", "if __name__ == '__main__':\n    raise SystemExit(main())", "<module>"),
        ("", "try: print(main())\nfinally: pass", "<module>"),
        ("", "", "main"),
        ("import lectrace", "main()", "main"),
    ],
)
def test_it_starts_at_its_first_line_if_it_calls_main_itself(tmp_path, top, call, start):
    assert script(tmp_path, f"{top}\ndef main():\n    x = 1\n{call}").steps[0]["stack"] == [start]


@every_python
@pytest.mark.parametrize("line", ["from . import cell", "import ds.lists.cell as cell", "import cell"])
def test_a_member_of_a_package(tmp_path, python, line):
    files = {
        "src/ds/__init__.py": "print('ds')",
        "src/ds/lists/__init__.py": "",
        "src/ds/lists/cell.py": "N = 3",
    }
    source = f"{line}\nprint(__name__, __package__, cell.N)"
    run = script(tmp_path, source, python, path="src/ds/lists/chain.py", files=files)
    assert run.printed == "ds\n__main__ ds.lists 3\n"


@pytest.mark.parametrize("use", ["open('marks.txt')", "os.path.exists('marks.txt')", "os.listdir('data')"])
def test_a_file_that_is_missed_beside_it_gets_a_warning(tmp_path, use):
    source = f"import os\ntry: print(bool({use}))\nexcept OSError: print(False)"
    options = {"path": "week/a.py", "files": {"week/marks.txt": "", "week/data/x": ""}}
    missed, found = script(tmp_path, source, **options), script(tmp_path, source, run_in="folder", **options)
    assert [(line, "run_in" in message) for line, message in missed.warnings] == [(2, True)]
    assert (missed.printed, found.printed, found.warnings) == ("False\n", "True\n", [])


def test_answers_feed_input_and_standard_input(tmp_path):
    source = "import sys\na = input()\nb = input()  # @input own\nc = sys.stdin.read()\nd = sys.argv[1:]"
    run = script(tmp_path, source, input=["1", "2", "3"], args=["-v"])
    assert (run.last, run.warnings) == ({"a": "1", "b": "own", "c": "2\n3\n", "d": ["-v"]}, [])


@every_python
@pytest.mark.parametrize("ask", ["input('Age? ')", "getpass.getpass('Age? ')"])
def test_a_question_without_an_answer_stops_the_run(tmp_path, python, ask):
    handler = "except: print('caught')" if "input" in ask else "except ValueError: pass"
    source = f"import getpass\nname = input()\nwhile True:\n    try: age = {ask}\n    {handler}\n"
    run = script(tmp_path, source, python, input=["Ada"])
    assert (run.trace["waits"], run.lines[-1] >= 4, "caught" in run.printed) == (True, True, False)
    assert ["`input = " in message for _, message in run.warnings] == [True]
    assert run.outcome["reusable"] and "lectrace.toml" not in run.text


def test_a_script_that_names_eoferror_gets_it(tmp_path):
    run = script(tmp_path, "try: input()\nexcept EOFError: print('done')")
    assert (run.printed, "waits" in run.trace, run.warnings) == ("done\n", False, [])


def test_a_notebook_waits_too_and_with_raises_any_cell_may_fail(tmp_path):
    run = run_cells(tmp_path, "1 / 0", "print(", "2", "input('Who? ')", "3", settings={"raises": True})
    assert [output[:2] for output in outputs(run)] == [
        (1, "error"),
        (2, "error"),
        (3, "result"),
        (4, "stdout"),
    ]
    assert run.trace["waits"] and len(run.warnings) == 1


@pytest.mark.parametrize("source", ["if True print(1)", "import no_such_package", "raise SystemExit(2)"])
def test_an_expected_error_shows_as_python_words_it_and_is_no_failure(tmp_path, source):
    run = script(tmp_path, source, raises=True)
    assert (run.trace["mayFail"], run.trace["error"]["line"], run.outcome["reusable"]) == (True, 1, True)
    plain = subprocess.run([sys.executable, "talk.py"], cwd=tmp_path, capture_output=True, text=True)
    assert plain.returncode == 2 or plain.stderr.endswith(f": {run.trace['error']['message']}\n")


def test_stepin_publishes_only_the_modules_that_it_is_given(tmp_path):
    files = {"pile.py": "import key\ndef put(): return key.get()", "key.py": "def get(): return len('zebra')"}
    run = script(tmp_path, "import pile\npile.put()", files=files, stepin=["pile.py"])
    assert [file["path"] for file in run.trace["files"]] == ["talk.py", "pile.py"]
    assert "zebra" not in run.text
