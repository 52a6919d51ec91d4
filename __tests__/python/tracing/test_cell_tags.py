"""The tags that remove, hide and skip a notebook's cells."""

import json

import pytest
from tracing.kernels import SVG, outputs, run_cells, tagged
from tracing.lectures import every_python


def published(run):
    return run.text + json.dumps(run.outcome)


@every_python
@pytest.mark.parametrize("inspect_all", [False, True])
def test_a_removed_cell_runs_and_leaves_nothing_in_the_trace(tmp_path, python, inspect_all):
    private = f"""!pip install secret
import os
from lectrace import note, text
from IPython.display import SVG
key = {{"q1": 1729}}  # @state Secret @inspect key
def secret_rule(secret_part, bucket=["secret"]):
    global later
    later = "secret too"
    return secret_part is 1
check = secret_rule
text("# Secret"), note("secret"), os.write(1, b"secret"), display(SVG({SVG!r})), double(1729)
"secret"
"""
    run = run_cells(
        tmp_path,
        tagged("# Secret title", "remove_cell", kind="markdown"),
        "def double(n):\n    return 2 * n\nprint('before')",
        tagged(private, "remove-cell"),
        tagged("A secret", "remove-input", kind="markdown"),
        "def size():\n    return len(key) + len(later)\n"
        "check(0)  # @view memory\ntotal = size()\nprint(total)",
        python=python,
        inspect_all=inspect_all,
    )
    assert "secret" not in published(run).lower() and "1729" not in published(run)
    assert outputs(run) == [(2, "stdout", "before\n"), (5, "stdout", "11\n")]
    assert {step["cell"] for step in run.steps} == {2, 5}
    assert (run.trace["names"], run.trace["title"], run.outcome["media"]) == (["total"], "talk", [])
    assert [warning["cell"] for warning in run.outcome["warnings"]] == [3]


@every_python
def test_input_and_output_are_removed_apart(tmp_path, python):
    run = run_cells(
        tmp_path,
        tagged(
            "import asyncio\nsecret = await asyncio.sleep(0, 6)\nprint('shown')\nsecret * 7", "remove-input"
        ),
        tagged("def say(n):\n    print('noi' + 'sy' * n)\nsay(500)\n'noi' + 'sy'", "remove_output"),
        tagged("print('noi' + 'sy')\n1 / 0", "remove-output", "raises-exception"),
        tagged("secret / 0", "remove-input", "raises-exception"),
        "say(0)",
        python=python,
        limits={"max_output": 100},
    )
    assert outputs(run) == [
        (1, "stdout", "shown\n"),
        (1, "result", "42"),
        (4, "error", "ZeroDivisionError: division by zero"),
        (2, "stdout", "noi\n"),
    ]
    assert "secret" not in published(run) and "noisy" not in published(run) and not run.warnings


def test_a_name_shows_once_published_code_has_bound_it(tmp_path):
    run = run_cells(
        tmp_path,
        "count = 1",
        tagged("answer, size, count = 1729, 10, 2", "remove-cell"),
        "pass\nanswer = abs(-1)\nsize = 10",
    )
    assert [step["variables"] for step in run.steps] == [
        {"count": 1},
        {},
        {"answer": 1},
        {"answer": 1, "size": 10},
    ]


def test_a_failing_cell_gives_its_line_and_only_the_output_that_is_not_removed(tmp_path):
    failing = "a = 6\nassert a == 0, f'expected {a * 7}'"
    error = run_cells(tmp_path, tagged(failing, "remove-input"), fails=True).error
    assert (error["line"], error["message"]) == (2, "expected 42")
    run = run_cells(tmp_path, tagged(failing, "remove-output", "raises-exception"))
    assert "AssertionError" in run.text and "expected 42" not in published(run)


def test_a_removed_cell_may_read_input_import_futures_and_define_a_repr(tmp_path):
    code = "from __future__ import annotations\nname = input('Who? ')  # @input Ada\n"
    code += "class Pupil:\n    def __repr__(self):\n        return f'Pupil {name}'"
    run = run_cells(tmp_path, tagged(code, "remove-cell"), "def f(a: Unknown): ...\npupil = Pupil()\npupil")
    assert outputs(run) == [(2, "result", "Pupil Ada")] and not run.warnings


@pytest.mark.parametrize(
    ("code", "kind"), [("assert 0, 'secret'", "AssertionError"), ("print('secret' 1)", "SyntaxError")]
)
def test_a_removed_cell_that_fails_gives_only_its_place(tmp_path, code, kind):
    run = run_cells(tmp_path, "x = 1", tagged(f"y = 2\n\n{code}", "remove-cell"), fails=True)
    assert (run.error["type"], run.error["cell"], run.error["line"]) == (kind, 2, 3)
    assert "secret" not in published(run)


def test_tracebacks_and_warnings_quote_no_removed_code(tmp_path):
    code = "import warnings\ndef secret(): return warnings.warn('old') or 1 / 0\ndef check(): secret()"
    run = run_cells(tmp_path, tagged(code, "remove-cell"), "check()", fails=True)
    assert (run.error["cell"], run.error["message"]) == (2, "division by zero")
    assert "UserWarning: old" in run.text and "secret" not in published(run)


def test_a_run_that_is_stopped_in_removed_code_shows_none_of_its_names(tmp_path):
    cells = tagged("key = 1729\nwhile True: pass", "remove-input"), "key = 0"
    run = run_cells(tmp_path, *cells, limits={"timeout": 1}, fails=True)
    assert run.error["type"] == "Timeout" and "1729" not in published(run)


def test_hidden_cells_keep_their_steps_and_skipped_ones_have_none(tmp_path):
    run = run_cells(
        tmp_path,
        tagged("A hint", "hide_cell", kind="markdown"),
        tagged("x = 1", "hide-cell", "other"),
        tagged("x = (", "skip_execution", "hide-input"),
        tagged("x = 'secret'", "skip-execution", "remove-cell"),
        tagged("print(x)", "hide-output"),
    )
    assert [(step["cell"], step["variables"]) for step in run.steps] == [
        (1, {}),
        (2, {"x": 1}),
        (5, {"x": 1}),
    ]
    assert {cell["number"]: cell["tags"] for cell in run.trace["cells"]} == {
        1: ["hide-input"],
        2: ["hide-input", "hide-output"],
        3: ["hide-input", "skip-execution"],
        5: ["hide-output"],
    }
    assert "x = (" in run.trace["source"] and "secret" not in published(run)
