"""Imports point one way, as docs/architecture.md says, and never leave the standard library."""

import ast
import graphlib
import sys

import pytest
from tracing.lectures import ROOT

PACKAGE = ROOT / "python/lectrace"
MAY_IMPORT = {
    "values": set(),
    "remote": set(),
    "renderings": {"values", "remote"},
    "inspection": {"values", "renderings"},
    "notebook": {"values", "renderings"},
    "tracing": {"values", "renderings", "notebook", "remote"},
    "building": {"tracing", "remote"},
    "cli": {"building", "tracing"},
}


def imports_of(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def imports_in(folder):
    return [parts for file in folder.rglob("*.py") for parts in imports_of(file)]


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    used = {parts[1] for parts in imports_in(PACKAGE / layer) if parts[0] == "lectrace" and parts[1:]}
    assert used & MAY_IMPORT.keys() <= {layer, *MAY_IMPORT[layer]}


def test_the_package_imports_only_the_standard_library():
    assert {parts[0] for parts in imports_in(PACKAGE)} - sys.stdlib_module_names <= {"lectrace", "_typeshed"}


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
