"""Turns a lecture's source into a module whose `main` is ready to be stepped."""

from __future__ import annotations

import _ast
import sys

from lectrace.tracing.gates import add_gates
from lectrace.tracing.markers import map_lines
from lectrace.tracing.program import Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    from lectrace.tracing.directives import Directive


def compile_lecture(
    source: str, path: str, directives: dict[int, list[Directive]], gated: bool = True
) -> tuple[Program, CodeType, bool]:
    """Also returns whether the tracer may sleep through libraries."""
    program = Program(source, path, directives)
    # An unguarded `main()` would run the whole lecture once more, untraced.
    program.tree.body = [node for node in program.tree.body if not _calls_main(node)]
    map_lines(program)
    naps = gated and add_gates(program)
    try:
        return program, compile(program.tree, path, "exec", dont_inherit=True), naps
    except SyntaxError:
        if not gated:
            raise
        # Gates nest blocks deeper, and Python allows only so many.
        return compile_lecture(source, path, directives, gated=False)


def load_module(code: CodeType, name: str) -> dict[str, Any]:
    module = sys.modules[name] = type(sys)(name)
    module.__file__ = code.co_filename
    exec(code, vars(module))
    return vars(module)


def _calls_main(node: Any) -> bool:
    call = node.value if type(node) is _ast.Expr else None
    return type(call) is _ast.Call and type(call.func) is _ast.Name and call.func.id == "main"
