"""Compiles a source into code that is ready to be stepped."""

from __future__ import annotations

import _ast

from lectrace._runtime import with_runtime_object
from lectrace.tracing.program import syntax
from lectrace.tracing.program.gates import add_gates
from lectrace.tracing.program.line_map import map_lines
from lectrace.tracing.program.statements import TOP_LEVEL, Program
from lectrace.tracing.versions import LOCALS_ARE_A_SHARED_COPY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    from lectrace.tracing.program.removed import RemovedCell
    from lectrace.tracing.program.source import Source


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


def parse(source: Source, file: str) -> Any:
    return compile(source.python, file, "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)


def compile_entry(source: Source, file: str, runtime: object, may_be_script: bool) -> Compiled:
    """The file that the run starts in: at `main()`, or at its first line if it is a script or a notebook."""
    if source.cells:
        from lectrace.tracing.program.cells import postpone_syntax_errors

        postpone_syntax_errors(source)
    tree = parse(source, file)
    entry = TOP_LEVEL if is_script(source, tree, may_be_script) else "main"
    return _compile(source, file, tree, runtime, (entry, 0, 0))


def is_script(source: Source, tree: Any, may_be_script: bool) -> bool:
    return bool(source.cells) or (may_be_script and not _has_main(tree))


def compile_helper(source: Source, file: str, runtime: object, offset: int, first_function: int) -> Compiled:
    return _compile(source, file, parse(source, file), runtime, (None, offset, first_function))


def _compile(
    source: Source,
    file: str,
    tree: Any,
    runtime: object,
    role: tuple[str | None, int, int],
    gated: bool = True,
) -> Compiled:
    program = Program(source, tree, *role)
    if role[0] == "main":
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
        return _compile(source, file, parse(source, file), runtime, role, gated=False)
    return Compiled(program, with_runtime_object(code, runtime), off_in_libraries, removed)


def _has_main(tree: Any) -> bool:
    """Whether there is a `main` that can be called with no arguments, as a lecture's is."""
    nodes = [node for block in syntax.own_blocks(tree) for node in block]
    imports = [node for node in nodes if type(node) in (_ast.Import, _ast.ImportFrom)]
    modules = {getattr(node, "module", None) or node.names[0].name for node in imports}
    for node in nodes:
        if type(node) in syntax.FUNCTIONS and node.name == "main":
            given = node.args
            required = len(given.posonlyargs) + len(given.args) - len(given.defaults)
            if node.decorator_list or not (required or None in given.kw_defaults):
                return True
        elif type(node) is _ast.ImportFrom and any((a.asname or a.name) == "main" for a in node.names):
            return True
        elif type(node) is _ast.Assign and any(
            getattr(target, "id", "") == "main" for target in node.targets
        ):
            if modules & {"lectrace", "edtrace"}:
                return True
    return False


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


def calls_main(node: Any) -> bool:
    call: Any = node.value if type(node) is _ast.Expr else None
    while type(call) is _ast.Call and getattr(call.func, "attr", "") in ("run", "exit") and call.args:
        call = call.args[0]  # As in `asyncio.run(main())`.
    return type(call) is _ast.Call and type(call.func) is _ast.Name and call.func.id == "main"
