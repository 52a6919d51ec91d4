"""Compiles a source into code that is ready to be stepped."""

from __future__ import annotations

import _ast
from sys import getrecursionlimit, setrecursionlimit

from lectrace._runtime import with_runtime_object
from lectrace.tracing.program import syntax
from lectrace.tracing.program.entry import calls_main, is_script
from lectrace.tracing.program.gates import add_gates
from lectrace.tracing.program.line_map import map_lines
from lectrace.tracing.program.statements import TOP_LEVEL, Program
from lectrace.tracing.versions import LOCALS_ARE_A_SHARED_COPY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.program.removed import RemovedCell
    from lectrace.tracing.program.source import Source

_FRAMES_FOR_NESTING = 12_000
"""Each `elif` lies within the one before it. Python takes about 3,000, and we need three frames for each."""


class Compiled:
    def __init__(
        self, program: Program, code: CodeType, off_in_libraries: bool, removed: dict[int, RemovedCell]
    ) -> None:
        self.program = program
        self.code = code
        self.off_in_libraries = off_in_libraries
        """All its functions have gates, so tracing may be off wherever a library runs."""
        self.removed = removed
        """A notebook's removed code, by the line that stands in for it."""


class _RoomToNest:
    def __init__(self, file: str) -> None:
        self._file = file

    def __enter__(self) -> None:
        self._limit = getrecursionlimit()
        setrecursionlimit(self._limit + _FRAMES_FOR_NESTING)

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        setrecursionlimit(self._limit)
        if isinstance(error, RecursionError):
            message = "a chain of `elif`s or operators is too long for this Python to analyse. Split it up"
            raise SyntaxError(message, (self._file, 1, 0, None)) from None


def parse(source: Source, file: str) -> Any:
    return compile(source.python, file, "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)


def compile_entry(source: Source, file: str, runtime: object, job: Job) -> Compiled:
    """The file that the run starts in: at `main()`, or at its first line if it is a script or a notebook."""
    if source.cells:
        from lectrace.tracing.program.cells import has_ipython, prepare_cells

        prepare_cells(source, has_ipython())
    with _RoomToNest(file):
        tree = parse(source, file)
        entry = TOP_LEVEL if is_script(source, tree, job) else "main"
        return _compile(Program(source, tree, entry), file, runtime)


def compile_helper(source: Source, file: str, runtime: object, offset: int, first_function: int) -> Compiled:
    with _RoomToNest(file):
        return _compile(Program(source, parse(source, file), None, offset, first_function), file, runtime)


def _compile(program: Program, file: str, runtime: object, gated: bool = True) -> Compiled:
    source, tree = program.source, program.tree
    if program.entry == "main":
        # An unguarded `main()` would run the whole lecture once more, untraced.
        tree.body = [node for node in tree.body if not calls_main(node)]
    # Each step would refill the dict that `locals()` gave the lecture, even during a loop over it.
    if LOCALS_ARE_A_SHARED_COPY and program.identifiers & {"locals", "vars"}:
        _copy_locals(program)
    map_lines(program)
    flags = 0
    if source.cells:
        from lectrace.tracing.program.cells import wrap_cells

        flags = wrap_cells(program)
    removed: dict[int, RemovedCell] = {}
    if source.removed:
        from lectrace.tracing.program.removed import join_removed

        removed, flags = join_removed(program, flags)
    if program.expected_errors:
        _wrap_expected_errors(program)
    off_in_libraries = gated and add_gates(program)
    try:
        code = compile(tree, file, "exec", flags, dont_inherit=True)
    except SyntaxError:
        if not gated:
            raise
        # Gates nest blocks deeper, and Python allows only so many.
        afresh = Program(source, parse(source, file), program.entry, program.offset, program.first_function)
        return _compile(afresh, file, runtime, gated=False)
    return Compiled(program, with_runtime_object(code, runtime), off_in_libraries, removed)


def _wrap_expected_errors(program: Program) -> None:
    # Of `x = 1; x / 0` the last is meant, and of `for x in xs: 1 / x` the whole loop.
    by_line: dict[int, tuple[Any, int, list[str]]] = {}
    for node, statement, types in program.expected_errors:
        earlier = by_line.get(statement.last)
        if isinstance(node, _ast.stmt) and not (earlier and syntax.blocks(earlier[0])):
            by_line[statement.last] = (node, statement.trace_line, types)
    expected = {node: (line, *types) for node, line, types in by_line.values()}
    holders = [program.tree]
    for holder in holders:
        for block in syntax.blocks(holder):
            holders += block
            block[:] = [
                syntax.with_runtime([n], "raises", *expected[n]) if n in expected else n for n in block
            ]


def _copy_locals(program: Program) -> None:
    """In functions, `locals()` becomes `locals().copy()`."""
    statements = [node for f in program.functions if not f.is_top_level for node, _ in f.statements]
    for call in [part for node in statements for part in syntax.own_parts(node) if type(part) is _ast.Call]:
        if getattr(call.func, "id", "") in ("locals", "vars") and not call.args and not call.keywords:
            original = syntax.at(call.lineno, _ast.Call, call.func, [], [])
            call.func = syntax.at(call.lineno, _ast.Attribute, original, "copy", _ast.Load())
