"""Maps line events to statements, also where several statements share a line."""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Function, Program, Statement


def map_lines(program: Program) -> None:
    """Fill each function's `by_line`.

    Python reports lines, not statements. So a statement that shares its line (`a = 1; b = 2`, or
    `for x in xs: n += x`) is announced by a `pass` on a made-up line past the end of the file.
    """
    for function in program.functions:
        owners: dict[int, list[Statement]] = {}
        for node, statement in function.statements:
            for line in range(syntax.first_line(node), statement.last + 1):
                owners.setdefault(line, []).append(statement)
        function.by_line = {line: found[0] for line, found in owners.items() if len(found) == 1}
        sharing = {statement for found in owners.values() if len(found) > 1 for statement in found}
        if sharing:
            _announce(function, sharing, len(program.lines) + 1)


def _announce(function: Function, sharing: set[Statement], past_end: int) -> None:
    made_up = {}
    for node, statement in function.statements:
        if statement not in sharing:
            continue
        if isinstance(node, _ast.stmt):
            made_up[node] = past_end + statement.order
            function.by_line[made_up[node]] = statement
        else:  # Nothing can stand before an `except` or `case`, but it is always first on its line.
            function.by_line[statement.last] = statement
    for holder in (function.node, *(node for node, statement in function.statements if not statement.whole)):
        if holder is not function.node and type(holder) in syntax.SCOPES:
            continue
        for block in syntax.blocks(holder):
            retest = made_up.get(holder) if type(holder) in syntax.LOOPS and block is holder.body else None
            block[:] = _with_announcements(block, made_up, retest)
        if holder in made_up and type(holder) in syntax.WITHS:
            leaving = [syntax.at(made_up[holder], _ast.Pass)]
            holder.body = [syntax.at(holder.body[-1].lineno, _ast.Try, holder.body, [], [], leaving)]


def _with_announcements(block: list[Any], made_up: dict[Any, int], retest: int | None) -> list[Any]:
    result = []
    for node in block:
        if node in made_up:
            result.append(syntax.at(made_up[node], _ast.Pass))
        if retest and type(node) is _ast.Continue:
            result.append(syntax.at(retest, _ast.Pass))
        result.append(node)
    return [*result, syntax.at(retest, _ast.Pass)] if retest else result
