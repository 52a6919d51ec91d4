import ast
import importlib
import inspect
import pkgutil
import subprocess
import sys

import pytest
from renderings.course import PYTHON

import edtrace
import lectrace

REFERENCE = "title authors organization date url description notes"
SHARED = {
    "text": "message style verbatim",
    "note": "message",
    "image": "url style width",
    "video": "url style width",
    "link": "arg style",
    "plot": "spec",
    "system_text": "command",
    "url_reference": "url",
}
LECTRACE = SHARED | {
    "text": "message style verbatim language",
    "system_text": "command timeout language",
    "table": "rows headers caption style head tail",
}
EDTRACE = SHARED | {"graph": "spec style", "make_graph": "nodes edges layout stylesheet width height"}

# The parameters that lectrace 1.1.30 and edtrace 0.1.20 take, in order.
PEERS = {
    "lectrace": LECTRACE | {"Reference": REFERENCE},
    "lectrace.renderings": LECTRACE,
    "lectrace.reference": {"Reference": REFERENCE},
    "lectrace.arxiv": {"is_arxiv_url": "url", "fetch_reference": "url"},
    "lectrace.files": {"download": "url dest timeout", "cached": "url prefix", "relativize": "path"},
    "edtrace": EDTRACE | {"Reference": REFERENCE},
    "edtrace.execute_util": EDTRACE | {"is_url": "url", "remove_ansi_escape_sequences": "text"},
    "edtrace.reference": {"Reference": REFERENCE},
    "edtrace.arxiv_util": {"canonicalize": "text", "is_arxiv_link": "url", "arxiv_reference": "url"},
    "edtrace.file_util": {"download_file": "url filename", "cached": "url prefix", "relativize": "path"},
}


def fresh(code):
    command = [sys.executable, "-B", "-S", "-E", "-c", code]
    return subprocess.run(command, cwd=PYTHON, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.parametrize("module", PEERS)
def test_calls_take_the_peers_parameters_in_their_order(module):
    for name, parameters in PEERS[module].items():
        ours = list(inspect.signature(getattr(importlib.import_module(module), name)).parameters)
        assert ours[: len(parameters.split())] == parameters.split(), name


@pytest.mark.parametrize("package", ["lectrace", "edtrace"])
def test_text_and_note_import_nothing_from_the_standard_library(package):
    loaded = fresh(
        f"import sys; s = {{*sys.modules}}; from {package} import text, note; print(*{{*sys.modules}} - s)"
    )
    assert {name for name in loaded if not name.startswith(("lectrace", "edtrace"))} <= {"__future__"}
    assert "lectrace.renderings.prose" in loaded
    assert not [name for name in loaded if "inspection" in name or "values" in name]


def test_the_common_calls_leave_heavy_modules_until_they_are_used():
    loaded = fresh("from lectrace import image, link, plot, table; import sys; print(*sys.modules)")
    assert not {"re", "typing", "dataclasses", "subprocess", "urllib"} & set(loaded)


@pytest.mark.parametrize("package", [lectrace, lectrace.renderings, edtrace])
def test_type_checkers_see_exactly_what_is_exported(package):
    guard = next(node for node in ast.parse(inspect.getsource(package)).body if isinstance(node, ast.If))
    declared = {alias.name: statement.module for statement in guard.body for alias in statement.names}
    assert sorted(declared) == sorted(package.__all__)
    for name, home in declared.items():
        assert getattr(package, name) is getattr(importlib.import_module(home), name)
        assert name in dir(package)


@pytest.mark.parametrize("package", [lectrace, lectrace.renderings, edtrace])
def test_no_submodule_can_shadow_an_export(package):
    assert not {module.name for module in pkgutil.iter_modules(package.__path__)} & set(package.__all__)


def test_submodules_are_reachable_from_a_bare_import():
    code = (
        "import edtrace, lectrace; print(edtrace.file_util.cached.__name__, lectrace.files.download.__name__)"
    )
    assert fresh(code) == ["cached", "download"]


def test_an_unknown_name_is_an_import_error():
    with pytest.raises(ImportError, match="cannot import name 'txet'"):
        from lectrace import txet  # noqa: F401


def test_a_star_import_keeps_the_standard_inspect_working(course):
    body = "text(str(inspect.signature(divmod))); inspect(1)"
    assert course.trace(body, imports="import inspect; from lectrace import *").texts == ["(x, y, /)", "1"]


def test_renderings_do_nothing_in_a_plain_script(course, web):
    body = f"""
        text("a"), note("b"), table([[1]]), plot({{}}), graph(make_graph([], [])), link(main)
        image("missing.png"), image("{web.base}/a.png"), video("{web.base}/a.mp4")
        system_text([sys.executable, "-c", "open('ran', 'w')"])
        link("https://arxiv.org/abs/1706.03762")
        print(url_reference("https://arxiv.org/abs/1706.03762").title)
    """
    above = f"import sys, lectrace.arxiv; lectrace.arxiv._PAGES = '{web.base}/abs/'"
    assert course.script(body, above) == "None\n"
    assert web.requests == []
    assert [file.name for file in course.root.iterdir()] == ["lecture.py"]
