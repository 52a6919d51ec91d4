"""Keeps the code of a cell that is tagged for removal apart from the source that is published.

One line stands in its place, and runs it as a file of its own. So it has no statements, functions or line
numbers for a trace to hold.
"""

from __future__ import annotations

import _ast
import warnings

from lectrace._runtime import RUNTIME
from lectrace.tracing.program import syntax
from lectrace.tracing.program.cells import as_in_jupyter, has_ipython, prepare_cells, take_futures
from lectrace.tracing.program.imports import imports_in
from lectrace.tracing.program.source import REMOVED_FILE, restored
from lectrace.tracing.program.statements import TOP_LEVEL, Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

    from lectrace.tracing.program.source import Source

_STAND_IN = "# The code of this cell is not published."
_COROUTINE = 0x80


class RemovedCell:
    def __init__(self, fields: dict[str, Any], for_ipython: bool = False) -> None:
        """`fields` are those of a notebook of that one cell."""
        own = restored(fields)
        prepare_cells(own, for_ipython)
        tree = _parse(own)
        self.program = Program(own, tree, TOP_LEVEL)
        self.number = own.cells[0]["number"]
        self.declared_global = {name for f in self.program.functions for name in f.names.declared_global}
        self.flags = take_futures(tree)
        if tree.body:
            text = own.text.partition("\n")[2].strip()
            tree.body = as_in_jupyter(tree.body, own.cells[0], self.program, text, False)

    def compile(self, notebook: str) -> CodeType:
        file = f"{notebook}{REMOVED_FILE}{self.number}"
        with warnings.catch_warnings(action="ignore"):  # A SyntaxWarning would quote the code.
            code: CodeType = compile(self.program.tree, file, "exec", self.flags, dont_inherit=True)
        return code

    def needed_by(self, published: Source, start: int) -> str | None:
        """A name that it binds or may change, and that code after line `start` uses. `*` is any name."""
        touched = self.declared_global | _defined_in(self.program.tree)
        top = self.program.functions[0].names
        touched |= top.assigned | top.changed | top.called_on
        body = _parse(published).body
        if all(node.lineno < start or not _names_read(node) for node in body):
            return None
        # A later cell may call a function that an earlier one defines.
        for node in (node for node in body if node.lineno > start or type(node) in syntax.SCOPES):
            if needed := touched & {"*", *_names_read(node)}:
                return min(needed)
            if node.lineno > start and type(node) in (
                _ast.Assign,
                _ast.Import,
                _ast.ImportFrom,
                *syntax.SCOPES,
            ):
                targets = (getattr(target, "id", "") for target in getattr(node, "targets", ()))
                touched -= {*targets, *_defined_in(_ast.Module([node], []))}
        return None


def removed_cells(source: Source, for_ipython: bool = False) -> dict[int, RemovedCell]:
    """By the line that stands in for each."""
    return {line: RemovedCell(fields, for_ipython) for line, fields in source.removed.items()}


def join_removed(program: Program, flags: int) -> tuple[dict[int, RemovedCell], int]:
    """Gives a notebook's removed cells, and the flags that they and the notebook are compiled with."""
    removed = removed_cells(program.source, has_ipython())
    for cell in removed.values():
        # What it uses, such as `gc` or Numba, decides how the whole notebook must be traced.
        program.imports |= cell.program.imports
        flags |= cell.flags
    for cell in removed.values():
        cell.flags = flags
    return removed, flags


def set_aside(own: Source, source: Source, line: int, has_step: bool) -> tuple[str, str]:
    """Puts the cell of `own` at a line of `source`. Returns what readers see there, and what runs."""
    cell = RemovedCell(vars(own))
    source.removed[line] = vars(own)
    source.directives[line] = [("stepover", []), ("hide", [])] if has_step else [("invisible", [])]
    source.directives[line] += [("input", answers) for _, answers in cell.program.answers]
    source.warnings += [(line, message) for _, message in own.warnings]
    awaits = bool(cell.compile("").co_flags & _COROUTINE)
    return _STAND_IN, f"{'await ' * awaits}{RUNTIME!r}.run_removed({line});"


def _parse(source: Source) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return compile(source.python, "", "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)


def _names_read(node: Any) -> set[str]:
    """Those whose earlier value it may use."""
    parts = syntax.descendants([node])
    stored = [part.target for part in parts if type(part) in (_ast.For, _ast.comprehension)]
    own = _ids(syntax.descendants(stored)) | {part.arg for part in parts if type(part) is _ast.arg}
    updated = [part.target for part in parts if type(part) is _ast.AugAssign]
    return (
        _ids([*updated, *(part for part in parts if type(getattr(part, "ctx", None)) is not _ast.Store)])
        - own
    )


def _ids(parts: list[Any]) -> set[str]:
    return {part.id for part in parts if type(part) is _ast.Name}


def _defined_in(tree: Any) -> set[str]:
    """By `def`, `class` and `import`."""
    nodes = [node for block in syntax.own_blocks(tree) for node in block]
    imported = {one.bound for node in nodes for one in imports_in(node)}
    return imported | {node.name for node in nodes if type(node) in syntax.SCOPES}
