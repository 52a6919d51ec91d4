"""Imports point one way, as docs/architecture.md says, and never leave the standard library."""

import ast
import graphlib
import re
import sys

import pytest
from tracing.lectures import ROOT

PACKAGE = ROOT / "python/lectrace"
_PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
_ROWS = [row.split("|") for row in _PAGE.split("| Folder under `python")[1].split("\n\n")[0].split("\n")[2:]]
LAYERS = {row[1].strip(" `"): set(re.findall(r"`(.*?)`", row[3])) for row in _ROWS}


def imports_of(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def imports_in(folder):
    return [parts for file in folder.rglob("*.py") for parts in imports_of(file)]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_just_what_the_architecture_page_says(layer):
    paths = {"/".join(parts[1:]) + "/" for parts in imports_in(PACKAGE / layer) if parts[0] == "lectrace"}
    used = {other for other in LAYERS if any(path.startswith(f"{other}/") for path in paths)}
    assert used - {layer} == LAYERS[layer]


def test_that_page_has_every_folder_once():
    packages = [*PACKAGE.glob("*/__init__.py"), *PACKAGE.glob("tracing/*/__init__.py")]
    folders = {file.parent.relative_to(PACKAGE).as_posix() for file in packages} - {"tracing"}
    assert (set(LAYERS), len(_ROWS)) == (folders, len(folders))


def test_the_package_imports_only_the_standard_library():
    """But for the part that runs only where IPython is installed."""
    for file in PACKAGE.rglob("*.py"):
        optional = {"IPython", "traitlets"} if file.parent == PACKAGE / "notebook/shell" else set()
        names = {parts[0] for parts in imports_of(file)} - sys.stdlib_module_names
        assert names <= {"lectrace", "_typeshed", *optional}, file


def import_graph():
    """Late imports and those for type checking count too: they tie modules together just as much."""
    files = {
        ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): file
        for file in PACKAGE.parent.rglob("*.py")
    }
    graph = {}
    for module, file in files.items():
        names = (".".join(parts) for parts in imports_of(file))
        used = {name if name in files else name.rpartition(".")[0] for name in names} & files.keys()
        # Python loads a module's own packages first in any case.
        graph[module] = {name for name in used if not module.startswith(f"{name}.")}
    return graph


def test_no_modules_import_each_other():
    graph = import_graph()
    assert "lectrace.tracing.recording.switch" in graph["lectrace.tracing.recording.stepper"]
    graphlib.TopologicalSorter(graph).prepare()  # Raises CycleError, which names the modules.


@pytest.mark.parametrize("part", ["tracing/program", "tracing/recording", "values"])
def test_the_recorder_leaves_processes_and_signals_to_its_host(part):
    used = {name for parts in imports_in(PACKAGE / part) for name in parts}
    assert not used & {"hosting", "signal", "_signal", "subprocess", "fcntl", "faulthandler", "_exit"}
