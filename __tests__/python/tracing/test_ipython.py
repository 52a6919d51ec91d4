"""Notebooks on the real IPython: its magics, what they may not do, and agreement with Jupyter."""

import os
import shutil

import pytest
from tracing.jupyter import outputs_in_jupyter, outputs_in_trace, run_in_jupyter
from tracing.kernels import notebook, outputs, run_cells, tagged, with_ipython, without_ipython
from tracing.lectures import ENV, ROOT, every_python, trace

NOTEBOOKS = ROOT / "__tests__/fixtures/jupyter"
SHELL = {"settings": {"shell": True}}
OUTSIDE = ["!touch made", "%%bash\ntouch made", "%%script sh\ntouch made", "%env", "%cat key.txt", "ls -l"]
OUTSIDE += [
    "%sx touch made",
    "%load key.txt",
    "%pycat key.txt",
    "%%capture\n!touch made",
    "%time !touch made",
]
OUTSIDE += ["get_ipython().system('touch made')", "%cd ..", "pwd", "tools.check??", "%psource tools.check"]
OUTSIDE += ["%pdoc tools.check", "get_ipython().system_raw('touch made')"]


def renderings(run):
    return [output for step in run.steps for output in step.get("output", [])]


@pytest.mark.parametrize("name", sorted(file.name for file in NOTEBOOKS.glob("*.ipynb")))
def test_each_cell_shows_what_it_shows_in_jupyter(tmp_path, monkeypatch, name):
    for folder in ("ours", "theirs"):
        shutil.copytree(NOTEBOOKS, tmp_path / folder)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "profiles"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    expected = outputs_in_jupyter(run_in_jupyter(tmp_path / "theirs" / name))
    run = trace(tmp_path / "ours", (NOTEBOOKS / name).read_bytes(), path=name)
    assert len(expected) > 5
    assert outputs_in_trace(run.trace) == expected
    assert run.warnings == []


@every_python
def test_magics_see_and_bind_the_variables_of_their_line(tmp_path, python):
    run = run_cells(
        tmp_path,
        "def measure(size):\n    found = %timeit -q -o -n1 -r2 size + 1\n    return found.repeat\nmeasure(3)",
        "%%capture heard\nclass Point: pass\npoint = Point()\nprint('noise')",
        "name = 'notes'",
        "%%writefile {name}.txt\nkept",
        "%time total = len(heard.stdout)",
        "%%time\nfor n in range(2):\n    total += n\ntotal",
        python=with_ipython(python),
    )
    shown = [(cell, text) for cell, kind, text in outputs(run) if kind == "result"]
    assert (shown, run.warnings) == ([(1, "2"), (6, "7")], [])
    assert list(run.last) == ["point", "heard", "name", "total", "n"]
    assert (tmp_path / "notes.txt").read_text() == "kept\n"


def test_the_steps_are_the_same_with_and_without_ipython(tmp_path):
    cells = [
        "%matplotlib inline\ndef f(n):\n    return n + 1",
        "%time a = f(1)\n%timeit -n1 -r1 f(2)\n!ls \\\n  -l\nb = f(a)",
        "%%time\nfor _ in range(2):\n    b = f(b)\nb",
        "%%timeit -n1 -r1\n# Once.\nf(1)",
        "%%bash\nls",
        "a",
    ]
    runs = [run_cells(tmp_path, *cells), run_cells(tmp_path, *cells, python=without_ipython())]
    ours, theirs = ([(s["cell"], s["line"], s["variables"]) for s in run.steps] for run in runs)
    assert ours == theirs


def test_timings_are_marked_and_the_timed_codes_own_output_is_not(tmp_path):
    run = run_cells(
        tmp_path,
        "%time print('own')",
        "%%time\nprint('own')\n1",
        "%timeit -o -n1 -r1 print('repeated')",
        "%prun sum([])",
        "%%time\nfor n in range(200):\n    pass",
    )
    assert [one["text"] for one in renderings(run) if "timing" not in one] == ["own\n", "own\n", "1"]
    timed = [one["text"] for one in renderings(run) if "timing" in one and one["text"].strip()]
    words = ["Wall time", "Wall time", "per loop", "<TimeitResult", "function calls", "being recorded"]
    assert [word in text for word, text in zip(words, timed, strict=True)] == [True] * 6
    assert "being recorded" not in timed[1]


def test_what_reaches_outside_python_is_marked_and_not_run(tmp_path, monkeypatch):
    monkeypatch.setitem(ENV, "COURSE_KEY", "hush")
    files = {"key.txt": "hush", "tools.py": "def check():\n    return 'hush'\n"}
    run = run_cells(tmp_path, "import tools\nfiles = 1", *OUTSIDE, "files = !ls", files=files)
    cells = list(range(2, len(OUTSIDE) + 3))
    assert [cell for cell, kind, _ in outputs(run) if kind == "notice"] == cells
    assert [one["cell"] for one in run.outcome["warnings"] if "`shell = true`" in one["message"]] == cells
    assert (run.last, "hush" in run.text, (tmp_path / "made").exists()) == ({"files": 1}, False, False)


def test_with_shell_such_lines_run(tmp_path):
    cells = [
        "word = 'a'",
        "!echo {word} $((6 * 7))",
        "def f(n):\n    said = !echo {n}\n    return said\nf(2)",
    ]
    run = run_cells(tmp_path, *cells, "%%sh\necho cell", "%env LEVEL=3", **SHELL)
    assert [text for *_, text in outputs(run)][1:] == ["['2']", "cell\n", "env: LEVEL=3\n"]
    assert (outputs(run)[0][2].endswith(" 42\n"), run.warnings) == (True, [])


def test_help_on_a_library_or_the_notebook_shows(tmp_path):
    run = run_cells(tmp_path, "import json\ndef own():\n    'Does little.'", "json.dumps?", "own??", "len?")
    words = ["Serialize", "def own():", "Return the number"]
    assert [word in text for word, (*_, text) in zip(words, outputs(run), strict=True)] == [True] * 3
    assert str(tmp_path) not in run.text


def test_installers_never_run(tmp_path, monkeypatch):
    for name in ("pip", "pip3", "conda", "apt-get", "uv", "python"):
        (tmp_path / name).write_text("#!/bin/sh\ntouch made\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setitem(ENV, "PATH", f"{tmp_path}{os.pathsep}{ENV['PATH']}")
    monkeypatch.setitem(ENV, "PIP_NO_INDEX", "1")
    lines = ["%pip install x", "pip install x", "!pip3 -q install x", "!{tool} install x", "%conda install x"]
    lines += ["!python -m pip install x", "%%bash\napt-get -y install x", "%%capture\n!uv add x"]
    run = run_cells(tmp_path, "tool = 'pip'", *lines, "%run -m pip install x", "!echo pip installs", **SHELL)
    assert [text for *_, text in outputs(run)] == ["Not run: this installs packages."] * 9 + [
        "pip installs\n"
    ]
    assert not (tmp_path / "made").exists()


def test_a_magic_that_is_unknown_or_fails_costs_only_its_line(tmp_path):
    run = run_cells(tmp_path, "%sql select\n%load_ext absent\n%run absent.py\n%debug\nn = 1")
    assert ([kind for _, kind, _ in outputs(run)], run.last) == (["notice"] * 4, {"n": 1})
    assert [line for line, _ in run.warnings] == [1, 2, 3, 4]
    assert run_cells(tmp_path, "%time 1 / 0", fails=True).error["type"] == "ZeroDivisionError"


def test_an_error_that_a_magic_catches_shows_with_a_warning(tmp_path):
    files = {"broken.py": "secret = 1 / 0\n"}
    run = run_cells(tmp_path, "%run broken.py", tagged("%%capture\n[][1]", "raises-exception"), files=files)
    assert [(cell, kind) for cell, kind, _ in outputs(run)] == [(1, "error"), (2, "error")]
    assert ([one["cell"] for one in run.outcome["warnings"]], "secret" in run.text) == ([1], False)


def test_listings_and_history_hold_nothing_that_is_removed(tmp_path):
    hidden = tagged("key = 1729\ndef check(): return 1729", "remove-cell")
    quiet = tagged("%%capture\ndef mark(n): return 1729 / n", "remove-cell")
    asking = ["%whos", "print(In)", "%history", "check??", "mark??", tagged("mark(0)", "raises-exception")]
    run = run_cells(tmp_path, hidden, quiet, "mine = 1", *asking)
    assert ("mine" in run.printed, "1729" in run.text) == (True, False)


def test_removed_results_and_what_is_brought_along_stay_private(tmp_path):
    files = {"keys.py": "TOKEN = 'hush'", "set up.ipynb": notebook(tagged("print('hush')", "remove-cell"))}
    cells = [tagged("'hush'", "remove-cell"), "1", "Out", "%run keys.py\n%whos", '%run "set up.ipynb"']
    run = run_cells(tmp_path, *cells, files=files)
    assert [kind for _, kind, _ in outputs(run)] == ["result", "result", "stdout", "notice"]
    assert (outputs(run)[1][2], run.last, "hush" in run.text) == ("{2: 1}", {}, False)


def test_timed_code_that_ran_without_ipython_still_runs(tmp_path):
    inside = "def f(n):\n    %time a, b = dict(x=n), n == 1\n    return a, b\nf(2)"
    run = run_cells(tmp_path, inside, "# Too late for a cell magic.\n%%time\nw = 1")
    assert [found[1:] for found in outputs(run)][1] == ("result", "({'x': 2}, False)")
    assert ([kind for _, kind, _ in outputs(run)], run.last) == (["stdout", "result", "notice"], {"w": 1})


def test_a_widget_clears_only_itself(tmp_path):
    cell = "print('kept')\nwith ipywidgets.Output():\n    clear_output()\nclear_output(wait=True)"
    run = run_cells(tmp_path, "import ipywidgets\nfrom IPython.display import clear_output", cell)
    assert renderings(run) == [{"type": "stdout", "text": "kept\n"}, {"type": "clear", "wait": True}]


def test_a_users_profile_has_no_effect(tmp_path, monkeypatch):
    profile = tmp_path / "home/profile_default"
    (profile / "startup").mkdir(parents=True)
    (profile / "startup/a.py").write_text("print('from the profile')")
    (profile / "ipython_config.py").write_text("c.InteractiveShell.ast_node_interactivity = 'all'")
    monkeypatch.setitem(ENV, "IPYTHONDIR", str(profile.parent))
    before = sorted(profile.parent.rglob("*"))
    assert outputs(run_cells(tmp_path, "1\n2")) == [(1, "result", "2")]
    assert sorted(profile.parent.rglob("*")) == before


def test_a_captured_figure_is_not_published(tmp_path):
    run = run_cells(tmp_path, "import matplotlib.pyplot as plt", "%%capture\nplt.plot([1])\nplt.show()")
    assert (outputs(run), run.outcome["media"]) == ([], [])


def test_figures_show_whatever_backend_the_notebook_asks_for(tmp_path):
    start = "import matplotlib, matplotlib.pyplot as plt"
    ways = [
        "%matplotlib qt",
        "get_ipython().run_line_magic('matplotlib', 'notebook')",
        "matplotlib.use('Agg')",
    ]
    run = run_cells(tmp_path, start, *(f"{way}\nplt.plot([1]);" for way in ways))
    assert [found[:2] for found in outputs(run)] == [(2, "plot"), (3, "plot"), (4, "plot")]


def test_an_ipython_that_does_not_start_gives_way_to_the_stand_in(tmp_path, monkeypatch):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/traitlets.py").write_text("raise ImportError('damaged')")
    monkeypatch.setitem(ENV, "PYTHONPATH", f"{ENV['PYTHONPATH']}{os.pathsep}{tmp_path / 'broken'}")
    run = run_cells(tmp_path / "course", "1 + 1")
    assert (outputs(run), "IPython does not start" in run.warnings[0][1]) == ([(1, "result", "2")], True)


@pytest.mark.parametrize(
    ("cell", "is_needed"),
    [
        (
            "%matplotlib inline\nimport matplotlib.pyplot as plt, pandas\nplt.plot([1])\ndisplay(1)\n!ls",
            False,
        ),
        ("%time 1", True),
        ("from IPython.display import Audio", True),
        ("get_ipython()", True),
    ],
)
def test_a_browser_is_to_get_ipython_only_if_the_notebook_needs_it(tmp_path, cell, is_needed):
    names = {name for pair in run_cells(tmp_path, cell).outcome["libraries"] for name in pair}
    assert names & {"IPython", "matplotlib_inline", "traitlets"} == ({"IPython"} if is_needed else set())
