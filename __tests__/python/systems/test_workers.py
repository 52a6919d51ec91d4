"""A notebook's worker processes, which are spawned on Windows and macOS, and on Linux from Python 3.14."""

import multiprocessing
import sys

import pytest
from tracing.kernels import run_cells
from tracing.lectures import every_python

SPAWNED = [method for method in multiprocessing.get_all_start_methods() if method != "fork"]
OPTIONS = {"files": {"tools.py": "def cube(n):\n    return n**3\n"}, "limits": {"timeout": 60}}
OWN = "def square(n):\n    return n * n"


def mapping(function, method=None):
    choice = f"multiprocessing.set_start_method({method!r})\n" if method else ""
    pool = f"with multiprocessing.Pool(1) as pool:\n    print(pool.map({function}, [2, 3]))"
    return f"import multiprocessing, tools\n{choice}{pool}"


@every_python
@pytest.mark.parametrize("method", SPAWNED)
def test_spawned_workers_run_what_they_can_import(tmp_path, python, method):
    assert run_cells(tmp_path, mapping("tools.cube", method), python=python, **OPTIONS).printed == "[8, 27]\n"


@every_python
@pytest.mark.skipif(sys.platform != "linux", reason="only there is it safe to fork")
def test_on_linux_workers_have_the_notebooks_own_functions(tmp_path, python):
    assert run_cells(tmp_path, OWN, mapping("square"), python=python, **OPTIONS).printed == "[4, 9]\n"


@every_python
@pytest.mark.parametrize(
    "start",
    [
        mapping("square", "spawn"),
        "import multiprocessing\nmultiprocessing.get_context('spawn').Process(target=square).start()",
    ],
    ids=["pool", "process"],
)
def test_a_function_that_a_spawned_worker_cannot_get_fails_at_once(tmp_path, python, start):
    error = run_cells(tmp_path, OWN, start, python=python, fails=True, **OPTIONS).error
    assert (error["type"], error["cell"]) == ("PicklingError", 2)
    assert "`square`" in error["message"] and "Move it to a .py file" in error["message"]


def test_a_data_loader_has_workers(tmp_path):
    pytest.importorskip("torch")
    loader = "DataLoader(range(4), 2, num_workers=1, multiprocessing_context='spawn')"
    cell = f"from torch.utils.data import DataLoader\nprint([batch.tolist() for batch in {loader}])"
    assert run_cells(tmp_path, cell, **OPTIONS).printed == "[[0, 1], [2, 3]]\n"
