"""`notes = "omitted"`: takes a presenter's notes out of everything that is published."""

from __future__ import annotations

import ast
import textwrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.source import Source

_BLANK = "…"


def omit_notes(trace: dict[str, Any], sources: list[Source]) -> set[str]:
    """Returns the notes' texts."""
    renderings = trace["renderings"]
    secrets = {rendering["text"] for rendering in renderings if rendering["type"] == "note"} - {""}
    kept = [number for number, rendering in enumerate(renderings) if rendering["type"] != "note"]
    numbers = {old: new for new, old in enumerate(kept)}
    trace["renderings"] = [renderings[number] for number in kept]
    trace["outputs"] = [(step, line, numbers[old]) for step, line, old in trace["outputs"] if old in numbers]
    trace["values"] = [_BLANK if _is_note(value, secrets) else value for value in trace["values"]]

    before = trace["source"].split("\n")
    after: list[str] = []
    hidden: set[int] = set()
    for source in sources:
        lines, alone = _shown_without_notes(source, secrets)
        hidden.update(line + len(after) for line in alone)
        after += lines
    errors = [error for error in (trace.get("error"), *renderings) if error and "traceback" in error]
    trace["source"] = "\n".join(after)
    trace["hidden"] = sorted({*trace["hidden"], *hidden})
    for number, (old, new) in enumerate(zip(before, after, strict=True), 1):
        if old == new:
            continue
        if str(number) in trace["cleaned"]:
            cleaned = trace["cleaned"][str(number)]
            old, new = cleaned, _recleaned(old, cleaned, new)
            trace["cleaned"][str(number)] = new
        for error in errors if old.strip() else ():
            error["traceback"] = error["traceback"].replace(
                f"    {old.strip()[:300]}\n", f"    {new.strip()}\n"
            )
    return secrets


def _shown_without_notes(source: Source, secrets: set[str]) -> tuple[list[str], set[int]]:
    """Part by part, so that one cell's mistake blanks no other."""
    shown, python = source.text.split("\n"), source.python.split("\n")
    parts = [cell[2:4] for cell in source.cells if cell[0] == "code"] if source.cells else [(1, len(shown))]
    hidden: set[int] = set()
    for first, last in parts:
        try:
            lines, alone = without_notes("\n".join(python[first - 1 : last]), secrets)
        except (SyntaxError, ValueError):  # With no tree, nothing tells notes from code.
            shown[first - 1 : last] = [""] * (last - first + 1)
            continue
        hidden.update(line + first - 1 for line in alone)
        for index, line in enumerate(lines, first - 1):
            if line != python[index]:
                shown[index] = line
    return shown, hidden


def _is_note(value: object, secrets: set[str]) -> bool:
    return isinstance(value, str) and textwrap.dedent(value).strip() in secrets


def without_notes(source: str, secrets: set[str]) -> tuple[list[str], set[int]]:
    """The lines, as many as before, and those that held nothing but a note."""
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    names = {"note"} | {n.asname for n in nodes if isinstance(n, ast.alias) and n.name == "note" and n.asname}
    calls = [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func).rpartition(".")[2] in names]
    arguments = [argument for call in calls for argument in (*call.args, *(k.value for k in call.keywords))]
    # A note may also pass through a variable or a wrapper, so literals that became one go too.
    literals = [n for n in nodes if isinstance(n, ast.Constant | ast.JoinedStr) and _makes_note(n, secrets)]
    inside = {id(part) for node in (*arguments, *literals) for part in ast.walk(node) if part is not node}
    doomed = {id(node): node for node in (*arguments, *literals) if id(node) not in inside}

    lines = [line.encode() for line in source.split("\n")]
    for node in sorted(doomed.values(), key=lambda node: (node.lineno, node.col_offset), reverse=True):
        first, last = node.lineno - 1, (node.end_lineno or node.lineno) - 1
        rest = lines[last][node.end_col_offset :]
        lines[first] = lines[first][: node.col_offset] + f'"{_BLANK}"'.encode() + rest
        lines[first + 1 : last + 1] = [b""] * (last - first)
    alone = [node for node in nodes if isinstance(node, ast.Expr) and node.value in calls]
    hidden = {line for node in alone for line in range(node.lineno, (node.end_lineno or 0) + 1)}
    shared = {node.lineno for node in nodes if isinstance(node, ast.stmt) and node not in alone}
    return [line.decode() for line in lines], hidden - shared


def _makes_note(node: ast.Constant | ast.JoinedStr, secrets: set[str]) -> bool:
    if isinstance(node, ast.Constant):
        return _is_note(node.value, secrets)
    words = [
        word for part in node.values if isinstance(part, ast.Constant) for word in str(part.value).split()
    ]
    return len(words) > 2 and any(all(word in secret for word in words) for secret in secrets)


def _recleaned(old: str, cleaned: str, new: str) -> str:
    """`new` ends in the comment of `old`, unless that has moved up to the note's first line."""
    same = next((i for i, (a, b) in enumerate(zip(old, cleaned, strict=False)) if a != b), len(cleaned))
    return new.removesuffix(old[same:]) + cleaned[same:] if new.endswith(old[same:]) else new
