"""Makes a notebook's cells behave as they do in Jupyter, although they run as one script."""

from __future__ import annotations
import __future__

import _ast
import re
import warnings
from _bisect import bisect_right

from lectrace._runtime import RUNTIME
from lectrace.tracing.program import syntax
from lectrace.tracing.program.magics import MAGIC, with_magics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.source import Cell, Source
    from lectrace.tracing.program.statements import Program

TOP_LEVEL_AWAIT = _ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
# `ls -l` is both Python and a magic.
_MAY_BE_MAGIC = re.compile(r"[a-z_]+( +[-/%].*)?")


def has_ipython() -> bool:
    from importlib.util import find_spec

    spec = find_spec("IPython")
    return bool(spec and spec.origin)


def prepare_cells(source: Source, for_ipython: bool = False) -> None:
    """Magics become calls. A cell that does not compile fails when its turn comes, and may be meant to."""
    lines = with_magics(source.python, source.magics, for_ipython).split("\n")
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
    # Only a notebook that may ask IPython to show more values pays for that.
    shown, may_show_more = program.source.text.split("\n"), "ast_node_interactivity" in program.source.text
    for cell in program.source.cells:
        body = bodies.get(cell["number"], [])
        if body and cell["kind"] == "code":
            text = "\n".join(shown[cell["first"] - 1 : cell["last"]]).strip()
            body = as_in_jupyter(body, cell, program, text, may_show_more)
            last_statement = starts[bisect_right(starts, cell["last"]) - 1]
            body = [syntax.with_runtime(body, "cell", cell["first"], last_statement)]
            if {"remove-input", "remove-output"} & {*cell["tags"]}:
                body = [syntax.with_runtime(body, "removing", "remove-output" in cell["tags"])]
        program.tree.body += body
    return flags


def as_in_jupyter(body: list[Any], cell: Cell, program: Program, text: str, may_show_more: bool) -> list[Any]:
    """The statements of a cell, made to show their values and to leave to IPython what it reads otherwise."""
    source, last = program.source, body[-1]
    after = program.lines[(last.end_lineno or 0) - 1].encode()[last.end_col_offset :]
    is_silent = after.lstrip().startswith(b";") or (
        ("timeit", []) in source.directives.get(last.lineno, ()) and not _is_magic(last)
    )
    may_show_more &= not is_silent
    holder = _ast.Module(body, [])
    for block in syntax.own_blocks(holder) if may_show_more else [body[-1:]] * (not is_silent):
        for node in (node for node in block if type(node) is _ast.Expr):
            place = "last" if node is last else "other"
            node.value = syntax.call_runtime(node.lineno, "show_result", node.value, place)
    if may_show_more and (name := _assigned_name(last)):
        value = syntax.at(last.lineno, _ast.Name, name, _ast.Load())
        body = [*body, _call(last.lineno, "show_result", value, "assigned")]
    if any(
        target.strip() and cell["first"] <= first <= cell["last"] for first, _, target, _ in source.magics
    ):
        _assign_only_if_run(body)
    if len(body) == 1 and (type(last) is _ast.Raise or _MAY_BE_MAGIC.fullmatch(text)):
        line = last.lineno
        magic = _call(line, "show_result", syntax.call_runtime(line, MAGIC, text), "last")
        return [syntax.at(line, _ast.If, syntax.call_runtime(line, "is_magic", text), [magic], body)]
    return body


def _assign_only_if_run(block: list[Any]) -> None:
    """`files = !ls` must leave `files` as it is, where that line is not run."""
    for index, node in enumerate(block):
        if type(node) is _ast.Assign and _is_magic(node):
            test: Any = node.value
            test.func.attr, node.value = "has_run_magic", syntax.call_runtime(node.lineno, "magic_value")
            block[index] = syntax.at(node.lineno, _ast.If, test, [node], [])
        else:
            for inner in syntax.blocks(node):
                _assign_only_if_run(inner)


def _is_magic(node: Any) -> bool:
    callee: Any = getattr(getattr(node, "value", None), "func", None)
    return getattr(callee, "attr", "") == MAGIC and getattr(callee.value, "value", None) == RUNTIME


def _assigned_name(node: Any) -> str | None:
    targets = getattr(node, "targets", None) or [getattr(node, "target", None)]
    is_assignment = type(node) in (_ast.Assign, _ast.AugAssign, _ast.AnnAssign) and node.value
    return getattr(targets[0], "id", None) if is_assignment and len(targets) == 1 else None


def _call(line: int, name: str, *arguments: Any) -> Any:
    return syntax.at(line, _ast.Expr, syntax.call_runtime(line, name, *arguments))
