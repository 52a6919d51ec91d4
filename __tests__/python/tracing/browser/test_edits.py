import pytest

from lectrace._source import decode
from lectrace.tracing.browser.edits import as_file, read_notebook
from lectrace.tracing.program.notebook import source_of_cells


def saved(number, text, *tags, kind="code", attachments=None):
    return {"kind": kind, "number": number, "text": text, "tags": [*tags], "attachments": attachments or {}}


SAVED = [
    saved(1, "# Title\n\n%% of it  \n![](attachment:a.png)", kind="markdown", attachments={"a.png": "AAAA"}),
    saved(3, "%matplotlib inline\nx = 1\n# %% only a comment\ny = 2"),
    saved(4, "numbers = [1, 2]\nprint(numbers[2])", "raises-exception"),
    saved(5, "print(x)"),
]
ORIGINAL = source_of_cells(SAVED, "a.ipynb")


def cells_after(old, new):
    """Each cell's number, and a star if it is meant to fail."""
    assert old in ORIGINAL.text
    source, _ = read_notebook(ORIGINAL.text.replace(old, new), "a.ipynb", SAVED)
    return " ".join(f"{cell['number']}{'*' * ('raises-exception' in cell['tags'])}" for cell in source.cells)


def test_an_unedited_notebook_is_read_back_as_it_was():
    source, starts = read_notebook(ORIGINAL.text, "a.ipynb", SAVED)
    assert vars(source) == vars(ORIGINAL)
    assert starts == {cell["number"]: cell["first"] for cell in ORIGINAL.cells}


@pytest.mark.parametrize(
    ("old", "new", "cells"),
    [
        ("numbers[2]", "numbers[7]", "1 3 4* 5"),
        ("numbers = [1, 2]\nprint(numbers[2])", "1 / 0", "1 3 4* 5"),
        ("numbers = [1, 2]", "z = 0\n# %%\nnumbers = [1, 2, 3]", "1 3 6 4* 5"),
        ("# %%\nnumbers = [1, 2]\nprint(numbers[2])\n", "", "1 3 5"),
        ("# %% [markdown]", "import math\n#%%\n\n# %% [markdown]", "6 1 3 4* 5"),
        ("x = 1\n", "x = 1\nw = 0\n", "1 3 4* 5"),
        (ORIGINAL.text, "", "6"),
    ],
)
def test_cells_keep_their_numbers_and_whether_they_are_meant_to_fail(old, new, cells):
    assert cells_after(old, new) == cells


def test_a_skipped_cell_runs_once_the_reader_has_changed_it():
    cells = [saved(1, "rate = ...", "skip-execution")]
    assert "rate" not in read_notebook("# %%\nrate = ...", "a.ipynb", cells)[0].python
    assert "rate = 2" in read_notebook("# %%\nrate = 2", "a.ipynb", cells)[0].python


def test_lines_are_counted_in_the_editors_text_and_attachments_stay():
    text = "\n\n" + ORIGINAL.text.replace("# Title", "# Other").replace("y = 2", "y = 2\n\n\n")
    source, starts = read_notebook(text, "a.ipynb", SAVED)
    assert text.split("\n")[starts[5] - 1] == "print(x)"
    assert "AAAA" in source.python and "# Other" in source.python


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("x = 'é☃'", "x = 'é☃'"),
        ("#!python\n# coding: latin-1\nx = 'é'", "#!python\n# coding: latin-1\nx = 'é'"),
        ("# coding: latin-1\nx = '☃'", "# coding: utf-8\nx = '☃'"),
        ("# coding: lati\nx = 1", "# coding: utf-8\nx = 1"),
    ],
)
def test_a_file_holds_the_text_whatever_encoding_it_names(text, read):
    assert decode(as_file(text), "a.py") == read
