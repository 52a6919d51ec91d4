"""A listed Python file with `# %%` cells is a notebook."""

import jupytext
import nbformat
import pytest
from tracing.kernels import either_kernel, outputs, run_cells
from tracing.lectures import trace

from lectrace.tracing.program.percent import percent_cells

LISTED = {"may_be_script": True, "settings": {"listed": True}}
HEADER = "# --- \n# jupyter:\n#   jupytext:\n#     formats: ipynb,py:percent\n# ---\n\n"


@either_kernel
def test_a_students_download_runs_as_its_notebook_did(tmp_path, python):
    cells = [{"cell_type": "markdown", "source": "# Sums\n\nOf $n$."}, "n = 2\n!ls\nn + 1", "%%time\nn = 3;"]
    saved = run_cells(tmp_path, *cells, python=python)
    again = trace(tmp_path, saved.trace["source"], python, **LISTED)
    for run in (saved, again):
        run.trace["renderings"] = [one for one in run.trace["renderings"] if "timing" not in one]
    assert {**again.trace, "path": "", "files": []} == {**saved.trace, "path": "", "files": []}


def test_jupytexts_comments_tags_and_folder_count(tmp_path):
    text = HEADER + (
        '# %% [markdown]\n"""\n# Title\n"""\n\n'
        '# %% Key tags=["remove-cell"]\nkey = 1729\n\n'
        "# %% [raw]\n# unseen\n\n"
        "#%%\n# %%capture\nprint('noise')\n\n"
        '# %% language="bash"\n# ls\n\n'
        "# %%\n# A comment?  No!\nopen('beside.txt').read()\n"
    )
    run = trace(tmp_path, text, path="week/talk.py", files={"week/beside.txt": "here"}, **LISTED)
    assert [found[:2] for found in outputs(run)] == [(1, "text"), (5, "notice"), (6, "result")]
    assert (run.trace["title"], "1729" in run.text, "unseen" in run.text) == ("Title", False, False)
    assert "week/talk.py" in run.outcome["files"]


def test_what_jupytext_writes_is_read_back():
    cells = [
        "s = '''\n# %time no\n# !x\n'''\n# %time commented",
        "%%writefile w.sh\n#!/bin/sh\necho hi",
        "?len",
    ]
    cells += [
        "! echo spaced",
        "ls -l",
        "%time z = 1 + \\\n  2",
        "if s:\n    t = %timeit -o 1",
        "len??",
        "%%bash\nls",
    ]
    saved = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    saved.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    assert [cell["text"] for cell in percent_cells(jupytext.writes(saved, "py:percent"))] == cells


def test_an_editors_file_keeps_its_folder_and_its_comments(tmp_path):
    text = "import sys\n# %%\n# !ls\nopen('data.txt').read()\n"
    run = trace(tmp_path, text, path="week/talk.py", files={"data.txt": "root"}, **LISTED)
    assert outputs(run) == [(2, "result", "'root'")]


@pytest.mark.parametrize(
    "text",
    [
        "s = '''\n# %%\n'''\n",
        "for n in (1, 2):\n    pass\n# %%\n    pass\n",
        "# %%time\nn = 1\n",
        "import lectrace\n# %%\ndef main():\n    pass\n",
        f"{HEADER}# %%\nimport lectrace\ndef main():\n    pass\n",
    ],
)
def test_other_files_stay_what_they_are(tmp_path, text):
    assert trace(tmp_path, text, **LISTED).trace["cells"] == []


def test_stepin_leaves_out_a_module_with_removed_cells(tmp_path):
    files = {"marks.py": '# %% tags=["remove-cell"]\ndef check(n): return n == 1729\n'}
    settings = {"listed": True, "stepin": ["marks.py"]}
    run = trace(
        tmp_path, "import marks\nmarks.check(1)\n", files=files, may_be_script=True, settings=settings
    )
    assert "1729" not in run.text
