"""Finds the imports that a lecture and its helpers begin with, which a spare process can do before a save."""

from __future__ import annotations

import ast
import builtins
import os
import re
import sys
import warnings
from collections.abc import Iterable
from importlib.machinery import PathFinder
from typing import NamedTuple

from lectrace.building import disk
from lectrace.tracing.job import Job
from lectrace.tracing.program import compiling, entry, imports, reading
from lectrace.tracing.program.cells import TOP_LEVEL_AWAIT, prepare_cells
from lectrace.tracing.program.source import NotebookError, Source

# With these a lecture can tell the order of imports or when garbage is collected, or has its own `sys.stdin`.
_TELLS = re.compile(
    rb"\b(gc|weakref|tracemalloc|getrefcount|__del__|__subclasses__|sys\b.*\bmodules)\b|@input"
)
_UNREADABLE = (OSError, SyntaxError, ValueError, RecursionError, MemoryError, NotebookError)
_PASSIVE_DIRECTIVES = {"hide", "invisible", "stepover", "state"}


class Preamble(NamedTuple):
    source: Source
    is_script: bool
    actions: tuple[str, ...]
    """Import statements, up to the last of an installed library."""
    files: dict[str, str]
    """The hash of each file that it was read from."""


def read_preamble(job: Job, helpers: Iterable[str]) -> Preamble | None:
    """None if the lecture does not compile. `helpers` are the files that its last run imported."""
    actions: list[str] = []
    files: dict[str, str] = {}
    folders = [os.path.dirname(os.path.join(job.root, job.path)), job.root]

    def read(path: str) -> bytes:
        return disk.read(os.path.join(job.root, path), links=True) or b""

    def parse(path: str) -> tuple[Source, ast.Module]:
        data = read(path)
        files[path] = disk.sha256(data)
        source = reading.read_source(data, path, job if path == job.path else None)
        prepare_cells(source, for_ipython=True)  # Or a magic would seem to do nothing.
        tree = compiling.parse(source, path)
        compile(tree, path, "exec", TOP_LEVEL_AWAIT if source.cells else 0, dont_inherit=True)
        return source, tree

    def follow(source: Source, tree: ast.Module, package: str) -> bool:
        """False once it has met a statement that could matter to a later import."""
        for node in tree.body:
            lines = range(node.lineno, node.lineno if _is_idle(node) else (node.end_lineno or 0) + 1)
            words = {word for line in lines for word, _ in source.directives.get(line, ())}
            cell, found = source.cell_at(node.lineno), imports.imports_in(node, package)
            is_plain = words <= _PASSIVE_DIRECTIVES and not (cell and "raises-exception" in cell["tags"])
            if not (is_plain and (found or _is_idle(node) or (cell and cell["kind"] == "markdown"))):
                return False
            for one in found:
                if one.package in (*imports.OUR_PACKAGES, "__future__", *["IPython"] * bool(source.cells)):
                    continue
                if not PathFinder.find_spec(one.package or ".", folders):
                    module, name = one.module, one.name
                    actions.append(f"from {module} import {name}" if name else f"import {module}")
                elif not follow_helpers(f"{one.module}.{one.name}" if one.name else one.module):
                    return False
        return True

    def follow_helpers(dotted: str) -> bool:
        """Each package on the way, and then the module."""
        parts, places = dotted.split("."), folders
        if PathFinder.find_spec(parts[0]):
            return False  # A library has the same name, and whoever imports it first decides which it is.
        for count in range(1, len(parts) + 1):
            if not (spec := PathFinder.find_spec(parts[count - 1], places)):
                break
            places = list(spec.submodule_search_locations or ())
            path = os.path.relpath(spec.origin, job.root).replace(os.sep, "/") if spec.origin else ""
            if not path.endswith(".py") or path == job.path:
                return False
            if path not in files and not follow(*parse(path), ".".join(parts[: count - (not places)])):
                return False
        return True

    # The spare compiles the lecture after the imports, too late for its warnings to come out as they should.
    with warnings.catch_warnings(record=True) as warned:
        try:
            source, tree = parse(job.path)
        except _UNREADABLE:
            return None
        try:
            PathFinder.invalidate_caches()
            # A member of a package begins with its package's `__init__.py`.
            if not (warned or os.path.exists(os.path.join(folders[0], "__init__.py"))):
                follow(source, tree, "")
        except _UNREADABLE:
            pass  # The run will stop at that helper.
    if any(map(_TELLS.search, (source.python.encode(), *map(read, {*helpers, *files} - {job.path})))):
        actions.clear()
    return Preamble(source, entry.is_script(source, tree, job), worthwhile(actions), files)


def worthwhile(actions: Iterable[str]) -> tuple[str, ...]:
    """The standard library alone is not worth a spare."""
    kept = list(dict.fromkeys(actions))
    while kept and re.split(r"[ .]", kept[-1])[1] in sys.stdlib_module_names:
        kept.pop()
    return tuple(kept)


def _is_idle(node: ast.stmt) -> bool:
    """A docstring, a constant, or a function whose definition runs nothing."""
    if isinstance(node, ast.FunctionDef):
        parts = (part for own in (node.args, node.returns or ast.Pass()) for part in ast.walk(own))
        looked_up = (part for part in parts if isinstance(part, ast.Name | ast.Attribute | ast.Call))
        return not node.decorator_list and all(getattr(one, "id", "") in vars(builtins) for one in looked_up)
    kinds = {type(part) for part in ast.walk(node)}
    return kinds <= {ast.Pass, ast.Expr, ast.Assign, ast.Constant, ast.Name, ast.Store}
