"""Notebooks run as Jupyter would run them, with neither Jupyter nor IPython."""

import base64
import json

import pytest
from tracing.lectures import every_python, trace

from lectrace.notebook.pretty import pretty
from lectrace.tracing.program.magics import without_magics

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>'
FAILED = {"outputs": [{"output_type": "error", "ename": "Any"}]}


def notebook(*cells, **fields):
    """A cell is its code, or a dict of its fields."""
    cells = [{"cell_type": "code", **({"source": cell} if isinstance(cell, str) else cell)} for cell in cells]
    return json.dumps({"nbformat": 4, "cells": cells, **fields}).encode()


def run_cells(tmp_path, *cells, path="talk.ipynb", **options):
    return trace(tmp_path, notebook(*cells), path=path, **options)


def outputs(run):
    return [(step["cell"], o["type"], o.get("text")) for step in run.steps for o in step.get("output", [])]


@every_python
def test_cells_show_their_last_value_and_may_be_meant_to_fail(tmp_path, python):
    run = run_cells(
        tmp_path,
        {"cell_type": "markdown", "source": ["# Sums\n", "\n", "Of $n$. # @hide"]},
        "x = 1; x + 1",
        "from __future__ import annotations\nglobal x\ndef f(a: Unknown): return a\nf(_ * 2)  # @stepover",
        "x;",
        {"cell_type": "raw", "source": "not run"},
        {"source": "print('before')\nx / 0\nprint('never')", **FAILED},
        {"source": "print(", "metadata": {"tags": ["raises-exception"]}},
        {"source": "  import asyncio\n  await asyncio.sleep(0, type(x))", **FAILED},
        python=python,
    )
    assert outputs(run) == [
        (1, "text", "# Sums\n\nOf $n$. # @hide"),
        (2, "result", "2"),
        (3, "result", "4"),
        (6, "stdout", "before\n"),
        (6, "error", "ZeroDivisionError: division by zero"),
        (7, "error", "SyntaxError: '(' was never closed"),
        (8, "result", "int"),
    ]
    assert (run.trace["title"], run.last) == ("Sums", {"x": 1})
    assert [(warning["cell"], warning["line"]) for warning in run.outcome["warnings"]] == [(8, 2)]


def test_a_failure_names_the_cell_and_its_line(tmp_path):
    run = run_cells(tmp_path, "def f():\n    return 1 / 0", "", "x = 1\nf()", fails=True)
    assert (run.error["file"], run.error["cell"], run.error["line"]) == ("talk.ipynb", 1, 2)
    assert run.error["traceback"].split("\n")[1:4] == [
        "  Cell 3, line 2",
        "    f()",
        "  Cell 1, line 2, in f",
    ]


def test_values_show_in_their_richest_form(tmp_path):
    forms = {"html": "<b>bold</b>", "markdown": "*it*", "latex": "$x$", "svg": SVG}
    cells = [f"class A:\n    def _repr_{name}_(self): return {form!r}\nA()" for name, form in forms.items()]
    cells += [
        "class A:\n    def _repr_html_(self): return None\n    "
        "def __repr__(self): return 'plain'\ndisplay(A(), A)",
        "from IPython.display import Math, Image\nimport IPython.display, sys\n"
        "IPython.display.display(Math('y'), Image('dot.svg'))\n'IPython' in sys.modules",
    ]
    run = run_cells(tmp_path, *cells, path="week/talk.ipynb", files={"week/dot.svg": SVG})
    assert [found[1:] for found in outputs(run)] == [
        *(("html", "<b>bold</b>"), ("text", "*it*"), ("text", "$x$"), ("image", None)),
        *(("result", "plain"), ("result", "__main__.A")),
        *(("text", "$\\displaystyle y$"), ("image", None), ("result", "False")),
    ]


def test_figures_appear_at_the_end_of_their_cell(tmp_path):
    run = run_cells(
        tmp_path,
        "import matplotlib.pyplot as plt\nwith plt.rc_context():\n  plt.plot([1, 2]); print('last');",
        "plt.figure();",
    )
    assert [(step["line"], o["type"]) for step in run.steps for o in step.get("output", [])] == [
        *((3, "stdout"), (3, "plot"))
    ]


def test_images_in_markdown_are_copied_into_the_site(tmp_path):
    text = "![a](attachment:my%20dot.svg) <img src='fig/dot.svg'> "
    text += "`![b](fig/dot.svg)` ![c](gone.png) ![d](key.txt)"
    attachments = {"my dot.svg": {"image/svg+xml": base64.b64encode(SVG.encode()).decode()}}
    cell = {"cell_type": "markdown", "source": text, "attachments": attachments}
    run = run_cells(tmp_path, cell, files={"fig/dot.svg": SVG, "key.txt": "secret"})
    [media] = run.outcome["media"]
    assert (
        outputs(run)[0][2]
        == f'![a]({media}) <img src="{media}"> `![b](fig/dot.svg)` ![c](gone.png) ![d](key.txt)'
    )
    assert ["gone.png" in run.warnings[0][1], "key.txt" in run.warnings[1][1]] == [True, True]


@pytest.mark.parametrize(
    ("cell", "python", "warned"),
    [
        ("%matplotlib inline", "pass", []),
        ("%time x = f(1)", "x = f(1)", []),
        ("if a:\n    %timeit -n 10 -r3 -q -x", "if a:\n    -x", []),
        ("%%timeit total = 0\ntotal += 1", "total = 0\ntotal += 1", []),
        ("%%time\nx", "\nx", []),
        ("%%bash\nls (", "pass\n", ["%%bash"]),
        ("!pip install \\\n  numpy\nx", "pass\n\nx", ["!pip"]),
        ("files = !ls\n%load_ext x", "pass\npass", ["!ls", "%load_ext"]),
        ("np.add?\n??len", "pass\npass", ["np.add?", "??len"]),
        ("x = (a\n%b\n!= c)  # why?", None, []),
        ("s = '''it's\n%time x\n!ls'''\ny = a \\\n%b", None, []),
        ("x = a %b", None, []),
    ],
)
def test_magics(cell, python, warned):
    lines, warnings = without_magics(cell.split("\n"))
    assert "\n".join(lines) == (python or cell)
    assert [message.split("`")[1] for _, message in warnings] == warned


def test_plain_text_is_laid_out_as_in_jupyter():
    assert pretty({"b", "a"}) == "{'a', 'b'}"
    assert pretty([(1,), float, {}]) == "[(1,), float, {}]"
    assert pretty({"k": ["x" * 40] * 2}) == f"{{'k': ['{'x' * 40}',\n  '{'x' * 40}']}}"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (notebook("x")[:-9], "not valid JSON"),
        (b'{\n<<<<<<< HEAD\n"cells": []}', "merge conflict"),
        (b"[1]", "not a notebook"),
        (notebook("x", nbformat=3), "format 3"),
        (notebook("x", metadata={"kernelspec": {"name": "ir", "language": "R"}}), "kernel is for R"),
        (notebook({"source": 5}), "cell 1 lacks"),
        (notebook(), "no code"),
        (notebook("'é'").replace(b"\\u00e9", b"\xe9"), "0xE9"),
    ],
)
def test_what_is_no_python_notebook_is_refused(tmp_path, data, words):
    error = trace(tmp_path, data, path="talk.ipynb", fails=True).error
    assert (error["type"], words in error["message"]) == ("NotebookError", True), error["message"]


def test_a_timed_statement_runs_once_and_is_stepped_over(tmp_path):
    run = run_cells(
        tmp_path, "def f():\n    return print(1) or 2", "%timeit f()  # @inspect f", "%%time\nf()"
    )
    assert (run.printed, [step["cell"] for step in run.steps]) == ("1\n1\n", [1, 2, 3])
    assert [step["cell"] for step in run.steps if step.get("output", [])[1:]] == [3]
    assert run.trace["cleaned"] == {"5": "%timeit f()"}


def test_lone_strings_prompts_handles_and_failing_forms_do_as_in_jupyter(tmp_path):
    run = run_cells(
        tmp_path,
        "'first'",
        ">>> if True:\n...     files = {}\n>>> files",
        "files['all'] = !ls",
        "display(1, display_id=True).update(2)",
        "class Broken(int):\n    def _repr_html_(self): raise KeyError\nBroken(3)  # @stepover",
    )
    shown = [(cell, text) for cell, _, text in outputs(run)]
    assert shown == [(1, "'first'"), (2, "{}"), (4, "1"), (4, "2"), (5, "3")]
    assert [message.split()[0] for _, message in run.warnings] == ["`!ls`", "Broken._repr_html_"]


def test_an_import_of_ipythons_other_parts_says_what_is_offered(tmp_path):
    run = run_cells(tmp_path, "from IPython.core.interactiveshell import InteractiveShell", fails=True)
    assert "Only the parts of IPython that display things" in run.error["message"]


def test_omitted_notes_are_not_in_cells_that_do_not_run(tmp_path):
    run = run_cells(tmp_path, "%%capture\nnote(\n'whisper')", "%time 1", notes="omitted")
    assert "whisper" not in run.text
    assert "%time 1" in run.text
