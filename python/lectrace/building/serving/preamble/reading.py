"""Reads a lecture's preamble: follows its imports into helpers, and lists those of libraries."""

from __future__ import annotations

import ast
import os
import re
import sys
import warnings
from collections.abc import Iterable
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from typing import TYPE_CHECKING, NamedTuple

from lectrace.building import disk
from lectrace.building.serving.preamble.scope import Binding, EndOfPreamble, Scope, require
from lectrace.building.serving.preamble.statements import Visit, follow, follow_main
from lectrace.tracing.hosting.preloading import STEPPED
from lectrace.tracing.program import compiling
from lectrace.tracing.program.cells import TOP_LEVEL_AWAIT, postpone_syntax_errors
from lectrace.tracing.program.reading import read_source
from lectrace.tracing.program.source import NotebookError, Source

if TYPE_CHECKING:
    from lectrace.tracing.hosting.preloading import Action
    from lectrace.tracing.job import Job, Outcome

# With these a lecture can tell the order of imports or when garbage is collected, or has its own `sys.stdin`.
_TELLS = re.compile(
    rb"\b(gc|weakref|tracemalloc|getrefcount|__del__|__subclasses__|sys\.modules|sys import [^#\n]*modules)\b"
    rb"|@input"
)
_UNREADABLE = (OSError, SyntaxError, ValueError, RecursionError, MemoryError, NotebookError)


class Preamble(NamedTuple):
    source: Source
    is_script: bool
    actions: tuple[Action, ...]
    stops: list[int]
    """The numbers of actions after which an installed library has just been imported."""
    files: dict[str, str]
    """The hash of each file that it was read from."""
    lines: dict[tuple[str, int], int]
    """By file and line, how many actions come before."""

    def cut(self, most: int) -> Preamble:
        """The standard library alone is not worth a spare."""
        return self._replace(actions=self.actions[: max(stop for stop in (0, *self.stops) if stop <= most)])

    def holds_for(self, outcome: Outcome) -> bool:
        """False if the run failed before all these actions were due, or a file was saved again meanwhile."""
        if error := outcome["error"]:
            cell = next((cell for cell in self.source.cells if cell["number"] == error.get("cell")), None)
            place = (error["file"], error["line"] + (cell["first"] - 1 if cell else 0))
            if self.lines.get(place, len(self.actions)) < len(self.actions):
                return False
        return all(outcome["files"].get(path, digest) == digest for path, digest in self.files.items())


def read_preamble(job: Job, helpers: Iterable[str]) -> Preamble | None:
    """None if the lecture does not compile. `helpers` are the files that its last run imported."""
    reader = _Reader(job)
    # The spare compiles the lecture after the imports, too late for its warnings to come out as they should.
    with warnings.catch_warnings(record=True) as warned:
        try:
            source, tree = reader.parse(job.path)
        except _UNREADABLE:
            return None
        is_script = compiling.is_script(source, tree, job.may_be_script)
        if not warned:
            reader.follow_lecture(source, tree, is_script)
    others = {path for path in (*helpers, *reader.files) if path != job.path}
    texts = (disk.read(os.path.join(job.root, path), links=True) or b"" for path in others)
    tells = any(map(_TELLS.search, (source.python.encode(), *texts)))
    actions = () if tells else tuple(reader.actions)
    return Preamble(source, is_script, actions, reader.stops, reader.files, reader.lines)


class _Reader:
    def __init__(self, job: Job) -> None:
        self.actions: list[Action] = []
        self.stops: list[int] = []
        self.files: dict[str, str] = {}
        self.lines: dict[tuple[str, int], int] = {}
        self._root = job.root
        self._lecture = os.path.normpath(os.path.join(job.root, job.path))
        self._ours = {"lectrace", "edtrace", "__future__"}
        self._helpers: dict[str, tuple[str | None, dict[str, Binding]]] = {}
        """By name, its folder if it is a package, and its globals."""

    def parse(self, path: str) -> tuple[Source, ast.Module]:
        with open(os.path.join(self._root, path), "rb") as file:
            data = file.read()
        self.files[path] = disk.sha256(data)
        source = read_source(data, path)
        if source.cells:
            postpone_syntax_errors(source)
        tree = compiling.parse(source, path)
        compile(tree, path, "exec", TOP_LEVEL_AWAIT if source.cells else 0, dont_inherit=True)
        return source, tree

    def follow_lecture(self, source: Source, tree: ast.Module, is_script: bool) -> None:
        if source.cells:
            self._ours.add("IPython")
        scope = Scope(source, None, STEPPED if is_script else "", _evaluates_annotations(tree), self._add)
        body = [node for node in tree.body if is_script or not compiling.calls_main(node)]
        try:
            self._visit(follow(body, scope, is_script))
            if not is_script:
                self._visit(follow_main(tree, scope))
        except (EndOfPreamble, *_UNREADABLE):
            pass

    def _visit(self, visits: Iterable[Visit]) -> None:
        for node, lines, scope in visits:
            for line in lines:
                self.lines.setdefault((scope.source.path, line), len(self.actions))
            if isinstance(node, ast.Import):
                for alias in node.names:
                    self._import(alias, scope)
            elif isinstance(node, ast.ImportFrom):
                self._import_from(node, scope)

    def _import(self, alias: ast.alias, scope: Scope) -> None:
        top = alias.name.partition(".")[0]
        module, binding = alias.name if alias.asname else top, Binding()
        if top in self._ours:
            binding = Binding(module)
        elif not self._load_helper(alias.name, scope.role):
            self._add(f"import {alias.name}{' as _' * bool(alias.asname)}", scope.role, top)
            binding = Binding(module, f"import {module} as _")
        scope.bind(alias.asname or top, binding)

    def _import_from(self, node: ast.ImportFrom, scope: Scope) -> None:
        parents = (scope.package or "").split(".")
        require(not node.level or (scope.package and node.level <= len(parents)))
        base = parents[: len(parents) - node.level + 1] if node.level else []
        module = ".".join(filter(None, (*base, node.module)))
        top = module.partition(".")[0]
        is_helper = top not in self._ours and self._load_helper(module, scope.role)
        for alias in node.names:
            name, binding = alias.name, Binding(f"{module}.{alias.name}")
            if is_helper:
                binding = self._take_from_helper(module, name, scope.role)
            elif top not in self._ours:
                binding = binding._replace(origin=f"from {module} import {name}{' as _' * (name != '*')}")
                self._add(binding.origin, scope.role, top)
            if name != "*":
                scope.bind(alias.asname or name, binding)
            elif module in ("lectrace", "edtrace"):
                scope.names.update({name: Binding(f"{module}.{name}") for name in ("text", "note")})
            else:
                scope.forget_all()

    def _take_from_helper(self, module: str, name: str, role: str) -> Binding:
        folder, names = self._helpers[module]
        if name == "*":
            require(not folder)  # It may import submodules.
        elif name not in names:
            require("*" not in names and self._load_helper(f"{module}.{name}", role))
        return names.get(name, Binding())

    def _load_helper(self, module: str, role: str) -> bool:
        """Follows the module if it is the course's. False if it is a library."""
        if module in self._helpers:
            return True
        parent, _, name = module.rpartition(".")
        if parent and not self._load_helper(parent, role):
            return False
        folders = [self._helpers[parent][0]] if parent else [os.path.dirname(self._lecture), self._root]
        places = [os.path.join(folder, name) for folder in dict.fromkeys(folders) if folder]
        file, folder = _find_module(places)
        if not file:
            bare = [place for place in places if os.path.isdir(place)]
            if not parent and (not bare or self._is_installed(name)):
                return False
            require(len(bare) == 1)
            self._helpers[module] = bare[0], {}
            return True
        require(file.endswith(".py") and file != self._lecture)
        require(parent or not self._is_installed(name))  # Whoever imports it first decides which it is.
        source, tree = self.parse(os.path.relpath(file, self._root).replace(os.sep, "/"))
        source.directives = {}  # They count only after a `@stepin`, which ends the preamble.
        scope = Scope(source, module if folder else parent, role, _evaluates_annotations(tree), self._add)
        self._helpers[module] = folder, scope.names
        self._visit(follow(tree.body, scope, False))
        return True

    def _is_installed(self, name: str) -> bool:
        own = (self._root, os.path.dirname(self._lecture))
        spec = PathFinder.find_spec(name, [entry for entry in sys.path if os.path.realpath(entry) not in own])
        return name in sys.stdlib_module_names or bool(spec and spec.origin)

    def _add(self, text: str, role: str, package: str = "") -> None:
        # A variable of the environment may have had another value in between.
        if (text, role) not in self.actions or "os.environ" in text:
            self.actions.append((text, role))
            if package and package not in sys.stdlib_module_names:
                self.stops.append(len(self.actions))


def _find_module(places: list[str]) -> tuple[str, str | None]:
    """Its file, in the order of Python's own search, and its folder if it is a package."""
    for place in places:
        for stem, folder in ((os.path.join(place, "__init__"), place), (place, None)):
            for suffix in (*EXTENSION_SUFFIXES, ".py", ".pyc"):
                if os.path.isfile(stem + suffix):
                    return stem + suffix, folder
    return "", None


def _evaluates_annotations(tree: ast.Module) -> bool:
    futures = (node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__")
    return sys.version_info < (3, 14) and not any(a.name == "annotations" for f in futures for a in f.names)
