"""Notebooks run as Jupyter would run them, with IPython and without."""

import base64

import pytest
from tracing.kernels import SVG, either_kernel, notebook, outputs, run_cells, without_ipython
from tracing.lectures import every_python, trace

from lectrace.notebook.pretty import pretty
from lectrace.tracing.program.magics import without_magics

FAILED = {"outputs": [{"output_type": "error", "ename": "Any"}]}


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


@either_kernel
def test_values_show_in_their_richest_form(tmp_path, python):
    forms = {"html": "<b>bold</b>", "markdown": "*it*", "latex": "$x$", "svg": SVG}
    cells = [f"class A:\n    def _repr_{name}_(self): return {form!r}\nA()" for name, form in forms.items()]
    cells += [
        "class A:\n    def _repr_html_(self): return None\n    "
        "def __repr__(self): return 'plain'\ndisplay(A(), A)",
        "from IPython.display import *\nimport IPython.display\n"
        "IPython.display.display(Math('y'), SVG('dot.svg'), Code('n'), YouTubeVideo('id'))",
    ]
    run = run_cells(tmp_path, *cells, python=python, path="week/talk.ipynb", files={"week/dot.svg": SVG})
    assert [found[1:] for found in outputs(run)] == [
        *(("html", "<b>bold</b>"), ("text", "*it*"), ("text", "$x$"), ("image", None)),
        *(("result", "plain"), ("result", "__main__.A")),
        *(("text", "$\\displaystyle y$"), ("image", None), ("text", "n")),
        ("link", "https://www.youtube.com/watch?v=id"),
    ]


@either_kernel
def test_figures_appear_at_the_end_of_their_cell(tmp_path, python):
    run = run_cells(
        tmp_path,
        "import matplotlib.pyplot as plt\nwith plt.rc_context():\n  plt.plot([1, 2]); print('last');",
        python=python,
    )
    assert [(step["line"], o["type"]) for step in run.steps for o in step.get("output", [])] == [
        *((3, "stdout"), (3, "plot"))
    ]


@either_kernel
def test_a_figure_outlives_its_display_but_not_its_show(tmp_path, python):
    run = run_cells(
        tmp_path,
        "import matplotlib.pyplot as plt\nplt.plot([0, 1])\ndisplay(plt.gcf())\nprint(len(plt.gca().lines))",
        "plt.ion()\nplt.plot([0, 1])\nplt.show()\nprint(plt.get_fignums())",
        python=python,
    )
    assert outputs(run) == [
        *((1, "plot", None), (1, "stdout", "1\n"), (1, "plot", None)),
        *((2, "plot", None), (2, "stdout", "[]\n")),
    ]


@either_kernel
def test_clearing_and_updates_are_recorded(tmp_path, python):
    run = run_cells(
        tmp_path,
        "from IPython.display import clear_output\nclear_output()\nclear_output(wait=True)",
        "a, b = display(1, display_id=True), display(2, display_id='named')",
        "a.update(3)\ndisplay(4, display_id='named', update=True);",
        python=python,
    )
    assert [output for step in run.steps for output in step.get("output", [])] == [
        *({"type": "clear"}, {"type": "clear", "wait": True}),
        *({"type": "result", "text": str(n + 1), "display": n} for n in (0, 1)),
        *({"type": "result", "text": str(n + 3), "display": n, "update": True} for n in (0, 1)),
    ]


@either_kernel
def test_what_needs_scripts_says_so_unless_it_has_another_form(tmp_path, python):
    script = "<div id='a'></div><script>draw()</script>"
    bundles = [
        f"{ {'text/html': script} }, { {'application/vnd.plotly.v1+json': {}} }",
        {"application/vnd.jupyter.widget-view+json": {}, "text/plain": "Slider()"},
        {"text/html": "<input type=range oninput='draw()'>", "text/plain": "<HTML>"},
        {"text/html": f"<p>Still</p>{script}"},
        {"text/html": script, "image/svg+xml": SVG},
        {"text/html": "<link href='font'><style>h1 {color: red}</style><script>configure()</script>"},
    ]
    run = run_cells(tmp_path, *(f"display({bundle}, raw=True)" for bundle in bundles), python=python)
    assert [found[:2] for found in outputs(run)] == [
        *((cell, "notice") for cell in (1, 2, 3, 4)),
        *((4, "html"), (5, "image"), (6, "html")),
    ]
    assert [warning["cell"] for warning in run.outcome["warnings"]] == [1, 2, 3, 4, 6]


@either_kernel
def test_an_animation_has_its_frames(tmp_path, python):
    run = run_cells(
        tmp_path,
        "import matplotlib.pyplot as plt, matplotlib.animation as films\nfrom IPython.display import HTML",
        "figure = plt.figure(figsize=(1, 1))\nplt.close()\n"
        "HTML(films.FuncAnimation(figure, figure.suptitle, 3, interval=50).to_jshtml())  # @stepover",
        python=python,
    )
    [film] = run.trace["renderings"]
    assert (film["src"], film["interval"], run.warnings) == (film["frames"][0], 50, [])
    assert (len(film["frames"]), sorted(film["frames"])) == (3, run.outcome["media"])


@either_kernel
def test_to_display_with_a_known_id_updates_too(tmp_path, python):
    run = run_cells(tmp_path, "for n in (1, 2):\n    display(n, display_id='same');", python=python)
    found = [(one["text"], "update" in one) for step in run.steps for one in step.get("output", [])]
    assert found == [("1", False), ("2", True), ("2", False)]


def test_each_cell_may_print_up_to_the_limit(tmp_path):
    cells = ["print('a' * 12)", "import os\nos.write(1, b'b' * 11);", "print('c')"]
    run = run_cells(tmp_path, *cells, limits={"max_output": 10})
    assert outputs(run) == [
        *((1, "stdout", "a" * 10), (1, "stderr", "[… 3 more bytes were printed]\n")),
        *((2, "stdout", "b" * 10), (2, "stderr", "[… 1 more bytes were printed]\n")),
        (3, "stdout", "c\n"),
    ]


def test_warnings_and_doctests_count_lines_from_their_cell(tmp_path):
    run = run_cells(
        tmp_path,
        "import doctest, warnings",
        "def f():\n    '''\n    >>> 1\n    2\n    '''\nwarnings.warn('late')",
        "doctest.run_docstring_examples(f, {}, name='f')",
    )
    warned, reported = (text for *_, text in outputs(run))
    assert warned.startswith("Cell 2, line 6: UserWarning: late")
    assert 'File "__main__", line 3, in f' in reported


def test_a_styler_is_the_same_in_every_run(tmp_path):
    cell = "import pandas\npandas.DataFrame([[1, 2]]).style.highlight_max(axis=1)"
    first, second = (outputs(run_cells(tmp_path, cell)) for _ in range(2))
    assert (first, "yellow" in first[0][2]) == (second, True)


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
    ("cell", "python", "magics"),
    [
        ("%matplotlib inline", "pass", []),
        ("%time x = f(1)", "x = f(1)", [(0, 0, "", "%time x = f(1)")]),
        ("%time f(1,\n  2)", "f(1,\n  2)", []),
        ("if a:\n  t = %timeit -n 10 -r3 -x", "if a:\n  t = -x", [(1, 1, "  t = ", "%timeit -n 10 -r3 -x")]),
        ("%%timeit n = 0\nn += 1", "n = 0\nn += 1", [(0, 1, "", "%%timeit n = 0\nn += 1")]),
        ("%%time\nx", "\nx", []),
        ("\n%%bash\nls (", "\npass\n", [(1, 2, "", "%%bash\nls (")]),
        ("!ls \\\n  -l\nx", "pass\n\nx", [(0, 1, "", "!ls \\\n  -l")]),
        ("files = !ls", "pass", [(0, 0, "files = ", "!ls")]),
        ("np.add?\n??len", "pass\npass", [(0, 0, "", "np.add?"), (1, 1, "", "??len")]),
        ("x = (a\n%b\n!= c)  # why?", None, []),
        ("s = '''it's\n%time x\n!ls'''\ny = a \\\n%b", None, []),
        ("x = a %b", None, []),
    ],
)
def test_magics(cell, python, magics):
    assert without_magics(cell.split("\n")) == ((python or cell).split("\n"), magics)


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


def test_without_ipython_a_timed_statement_runs_once_and_is_marked(tmp_path):
    cells = ["def f():\n    return print(1) or 2", "%timeit f()  # @inspect f", "%%time\nf()"]
    run = run_cells(tmp_path, *cells, python=without_ipython())
    assert (run.printed, [step["cell"] for step in run.steps]) == ("1\n1\n", [1, 2, 3])
    shown = [found[:2] for found in outputs(run) if found[1] != "stdout"]
    assert shown == [(2, "notice"), (3, "result"), (3, "notice")]
    assert ["pip install ipython" in message for _, message in run.warnings] == [True, True]
    assert run.trace["cleaned"] == {"5": "%timeit f()"}


def test_without_ipython_strings_prompts_magics_and_failing_forms_are_handled(tmp_path):
    run = run_cells(
        tmp_path,
        "'first'",
        ">>> if True:\n...     files = {}\n>>> files",
        "files['all'] = !ls",
        "%%capture\nfiles = None",
        "class Broken(int):\n    def _repr_html_(self): raise KeyError\nBroken(3)  # @stepover",
        python=without_ipython(),
    )
    outside, unrun = "Not run: this reaches outside the notebook.", "Not run: this needs IPython."
    shown = [(cell, text) for cell, _, text in outputs(run)]
    assert (shown, run.last) == (
        [(1, "'first'"), (2, "{}"), (3, outside), (4, unrun), (5, "3")],
        {"files": {}},
    )
    assert [message.split()[0] for _, message in run.warnings] == [
        "`!ls`",
        "`%%capture`",
        "Broken._repr_html_",
    ]


@pytest.mark.parametrize("cell", ["from IPython.core.magic import Magics", "get_ipython()", "import tools"])
def test_what_only_ipython_has_says_to_install_it(tmp_path, cell):
    files = {"tools.py": "import IPython.lib"}
    run = run_cells(tmp_path, cell, python=without_ipython(), files=files, fails=True)
    assert "pip install ipython" in run.error["message"]


def test_omitted_notes_are_not_in_cells_that_do_not_run(tmp_path):
    run = run_cells(tmp_path, "%%capture\nnote(\n'whisper')", "%time 1", notes="omitted")
    assert "whisper" not in run.text
    assert "%time 1" in run.text
