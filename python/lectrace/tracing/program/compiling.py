"""Compiles a lecture's source into code that is ready to be stepped."""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax
from lectrace.tracing.program.gates import add_gates
from lectrace.tracing.program.line_map import map_lines
from lectrace.tracing.program.statements import Program
from lectrace.tracing.versions import LOCALS_ARE_A_SHARED_COPY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    from lectrace.tracing.program.directives import Directive


def compile_lecture(
    source: str, path: str, directives: dict[int, list[Directive]], gated: bool = True
) -> tuple[Program, CodeType, bool]:
    """Also returns whether tracing may be off in libraries."""
    program = Program(source, path, directives)
    # An unguarded `main()` would run the whole lecture once more, untraced.
    program.tree.body = [node for node in program.tree.body if not _calls_main(node)]
    # Each step would refill the dict that `locals()` gave the lecture, even during a loop over it.
    if LOCALS_ARE_A_SHARED_COPY and program.identifiers & {"locals", "vars"}:
        _copy_locals(program)
    map_lines(program)
    off_in_libraries = gated and add_gates(program)
    try:
        return program, compile(program.tree, path, "exec", dont_inherit=True), off_in_libraries
    except SyntaxError:
        if not gated:
            raise
        # Gates nest blocks deeper, and Python allows only so many.
        return compile_lecture(source, path, directives, gated=False)


def _copy_locals(program: Program) -> None:
    """In functions, `locals()` becomes `locals().copy()`."""
    statements = [node for function in program.functions for node, _ in function.statements]
    for call in [part for node in statements for part in syntax.own_parts(node) if type(part) is _ast.Call]:
        if getattr(call.func, "id", "") in ("locals", "vars") and not call.args and not call.keywords:
            original = syntax.at(call.lineno, _ast.Call, call.func, [], [])
            call.func = syntax.at(call.lineno, _ast.Attribute, original, "copy", _ast.Load())


def _calls_main(node: Any) -> bool:
    call: Any = node.value if type(node) is _ast.Expr else None
    while type(call) is _ast.Call and getattr(call.func, "attr", "") in ("run", "exit") and call.args:
        call = call.args[0]  # As in `asyncio.run(main())`.
    return type(call) is _ast.Call and type(call.func) is _ast.Name and call.func.id == "main"
