"""Imports point one way, as docs/architecture.md says, and never leave the standard library."""

import ast
import sys

import pytest
from tracing.lectures import ROOT

PACKAGE = ROOT / "python/lectrace"
MAY_IMPORT = {
    "values": set(),
    "remote": set(),
    "renderings": {"values", "remote"},
    "inspection": {"values", "renderings"},
    "tracing": {"values"},
    "building": {"tracing"},
    "cli": {"building", "tracing"},
}


def imports_in(folder):
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    used = {parts[1] for parts in imports_in(PACKAGE / layer) if parts[0] == "lectrace" and parts[1:]}
    assert used & MAY_IMPORT.keys() <= {layer, *MAY_IMPORT[layer]}


def test_the_package_imports_only_the_standard_library():
    assert {parts[0] for parts in imports_in(PACKAGE)} - sys.stdlib_module_names <= {"lectrace", "_typeshed"}
