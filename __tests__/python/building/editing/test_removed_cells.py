"""What a notebook removes is in none of the files that a build or an export writes."""

import pytest
from building.sandbox import contents, lecture
from tracing.kernels import notebook
from tracing.test_cell_tags import tagged

FILES = {
    "lectrace.toml": '[lectrace]\neditable = true\nscripts = ["*.ipynb"]\n',
    "marked.ipynb": notebook(
        tagged("The zebra lemma", "remove-cell", kind="markdown"),
        "def solve():\n    return 42",
        tagged("import math\nfor i in [1]: guess = len('zebra lemma')", "remove-input"),
        "import math\nguess = solve()\nfor i in [2]: print(i, guess, math.pi)",
        tagged("assert solve() != 'zebra lemma'", "remove-cell"),
    ),
    "needs.ipynb": notebook(tagged("def rule(): return 'zebra lemma'", "remove-cell"), "len(rule())"),
    "reads.ipynb": notebook("x = 1", tagged("open('key.txt').read()", "remove-cell")),
    "opens.py": lecture("open('needs.ipynb').close()"),
    "key.txt": "zebra lemma",
}


def test_the_editor_gets_no_removed_code_and_is_refused_where_it_would_need_some(course):
    said = course.run("build").stderr
    course.run("export", "--from-site", "_site", "-o", "_site/one.html")
    assert [name for name, entry in course.entries().items() if "editing" in entry] == ["marked"]
    assert not [path for path, data in contents(course.site).items() if b"zebra lemma" in data]
    for reason in ("other cells need `rule`", "it reads key.txt", "it reads needs.ipynb"):
        assert reason in said


@pytest.mark.parametrize(
    ("tag", "stale"), [("hide-input", ["needs"]), ("remove_cell", ["needs"]), ("slide", [])]
)
def test_a_tag_that_we_honour_makes_the_trace_stale(course, tag, stale):
    first = tagged("def rule(): return 'zebra lemma'", "remove-cell")
    course.write({"needs.ipynb": notebook(first, tagged("len(rule())", tag))})
    assert [name for name in course.stale() if name != "opens"] == stale
