"""Makes a notebook's cells behave as they do in Jupyter, although they run as one script."""

from __future__ import annotations
import __future__

import _ast
import warnings
from _bisect import bisect_right

from lectrace.tracing.program import syntax

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.source import Source
    from lectrace.tracing.program.statements import Program

TOP_LEVEL_AWAIT = _ast.PyCF_ALLOW_TOP_LEVEL_AWAIT


def postpone_syntax_errors(source: Source) -> None:
    """A cell that does not compile fails when its turn comes, and may be meant to."""
    lines = source.python.split("\n")
    for cell in source.cells:
        if cell["kind"] != "code":
            continue
        first, last = cell["first"], cell["last"]
        try:
            with warnings.catch_warnings(action="ignore"):
                compile("\n".join(lines[first - 1 : last]), "", "exec", TOP_LEVEL_AWAIT, dont_inherit=True)
        except SyntaxError as error:
            lines[first - 1 : last] = [""] * (last - first + 1)
            line = min(first + (error.lineno or 1) - 1, last)
            lines[line - 1] = f"raise {type(error).__name__}({error.msg!r})"
    source.python = "\n".join(lines)


def take_futures(tree: Any) -> int:
    """Takes out what Python allows only at the start of a file, and returns the flags to compile with."""
    flags = TOP_LEVEL_AWAIT
    for block in syntax.own_blocks(tree):
        for index, node in enumerate(block):
            if syntax.is_future_import(node) and "annotations" in (alias.name for alias in node.names):
                flags |= __future__.annotations.compiler_flag
            if syntax.is_future_import(node) or type(node) is _ast.Global:
                block[index] = syntax.at(node.lineno, _ast.Pass)
    return flags


def wrap_cells(program: Program) -> int:
    """Returns the flags to compile with."""
    flags = take_futures(program.tree)
    bodies: dict[int, list[Any]] = {}
    cell = program.source.cells[-1]
    for node in reversed(program.tree.body):
        # A statement on a made-up line announces the one after it.
        cell = program.source.cell_at(node.lineno) or cell
        bodies.setdefault(cell["number"], []).insert(0, node)
    program.tree.body, starts = [], sorted(line for line, _, _ in program.spans)
    for cell in program.source.cells:
        body = bodies.get(cell["number"], [])
        if body and cell["kind"] == "code":
            show_last_value(body[-1], program)
            last_statement = starts[bisect_right(starts, cell["last"]) - 1]
            body = [syntax.with_runtime(body, "cell", last_statement, "raises-exception" in cell["tags"])]
            if {"remove-input", "remove-output"} & {*cell["tags"]}:
                body = [syntax.with_runtime(body, "removing", "remove-output" in cell["tags"])]
        program.tree.body += body
    return flags


def show_last_value(node: Any, program: Program) -> None:
    if type(node) is _ast.Expr and ("timeit", []) not in program.source.directives.get(node.lineno, ()):
        after = program.lines[(node.end_lineno or 0) - 1].encode()[node.end_col_offset :]
        if not after.lstrip().startswith(b";"):
            node.value = syntax.call_runtime(node.lineno, "show_result", node.value)
