"""An editable lecture brings the packages that its run loaded, and no others."""

import json
import os
import shutil

import pytest
from building.sandbox import ENVIRONMENT, PROJECT, Sandbox, lecture

from lectrace.building import disk
from lectrace.building.editing.runtime import CORE, LOCK

# Small libraries under names that Pyodide has, and `absent`, which it has not.
LIBRARIES = {
    "sitecustomize.py": "import pluggy",
    "pluggy.py": "",
    "mpmath.py": "",
    "six.py": "",
    "toolz/__init__.py": (
        "import importlib, importlib.util\n"
        "importlib.util.find_spec('six')\n"
        "def plot(): importlib.import_module('mpmath')\n"
        "def speed_up():\n    try: import absent\n    except ImportError: pass\n"
    ),
    "absent.py": "import six",
}


@pytest.fixture(scope="module")
def mirror(tmp_path_factory):
    """Pyodide with its own lock file. The builder never opens a wheel, so each holds only its name."""
    folder, package = tmp_path_factory.mktemp("mirror"), PROJECT / "node_modules/pyodide"
    for name in CORE:
        shutil.copy(package / name, folder)
    lock = json.loads((package / LOCK).read_bytes())
    for name, entry in lock["packages"].items():
        (folder / entry["file_name"]).write_text(name)
        entry["sha256"] = disk.sha256(name.encode())
    (folder / LOCK).write_text(json.dumps(lock))
    return folder


def course_of(tmp_path, files):
    return Sandbox(tmp_path / "course", {"lectrace.toml": "[lectrace]\neditable = true\n"} | files)


def with_libraries(tmp_path):
    folder = Sandbox(tmp_path / "site-packages", LIBRARIES).root
    return {"PYTHONPATH": f"{ENVIRONMENT['PYTHONPATH']}{os.pathsep}{folder}"}


def packages_of(course):
    projects = {name: course.site / entry["editing"]["project"] for name, entry in course.entries().items()}
    return {name: set(json.loads(file.read_bytes())["lock"]["packages"]) for name, file in projects.items()}


def test_a_plot_of_a_data_frame_brings_matplotlib_also_from_the_cache(tmp_path, mirror):
    files = {
        "plot.py": lecture("pandas.DataFrame({'a': [1, 2]}).plot()", top="import pandas"),
        "table.py": lecture("pandas.DataFrame({'a': [1, 2]}).sum()", top="import pandas"),
    }
    course = course_of(tmp_path, files)
    for status in ("traced", "reused"):
        assert course.build("--runtime", mirror)["plot"] == status
        packages = packages_of(course)
        assert {"pandas", "matplotlib", "pillow"} <= packages["plot"]
        assert packages["table"] == {"pandas", "numpy", "python-dateutil", "pytz", "six"}
        shutil.rmtree(course.site)


def test_only_what_a_browser_would_load_comes_along(tmp_path, mirror):
    files = {
        "idle.py": lecture(top="import toolz"),
        "lazy.py": lecture("toolz.plot()  # @stepover", top="import toolz"),
        "fails.py": lecture("toolz.plot()", "1 / 0", top="import toolz"),
        "by_name.py": lecture("__import__('mp' + 'math')"),
        "incidental.py": lecture("toolz.speed_up()", top="import toolz"),
        "six/named_alike.py": lecture(top="import six"),
        "own/helped.py": lecture(top="import mpmath"),
        "own/mpmath.py": "",
    }
    course = course_of(tmp_path, files)
    assert course.report("--runtime", mirror, env=with_libraries(tmp_path), status=1)["warnings"] == []
    assert packages_of(course) == {
        "idle": {"toolz"},
        "lazy": {"toolz", "mpmath"},
        "fails": {"toolz", "mpmath"},
        "by_name": {"mpmath"},
        "incidental": {"toolz"},
        "six/named_alike": {"six"},
        "own/helped": set(),
    }


def test_a_loaded_package_that_cannot_be_had_is_a_warning_and_leaves_editing(tmp_path):
    course = course_of(tmp_path, {"a.py": lecture("__import__('mpmath')")})
    (warning,) = course.report(env=with_libraries(tmp_path))["warnings"]
    assert "a.py may fail in a browser: its run loaded mpmath, which could not be had" in warning["message"]
    assert packages_of(course) == {"a": set()}
