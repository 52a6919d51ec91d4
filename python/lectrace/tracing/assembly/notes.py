"""`notes = "omitted"`: takes a presenter's notes out of everything that is published."""

from __future__ import annotations

import ast
import re
import textwrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._format import TraceFile
    from lectrace.tracing.program.source import Source

_BLANK = "…"
TELLING_LENGTH = 12
"""A shorter line of a note could stand in any file by chance."""


def omit_notes(trace: TraceFile, sources: list[Source]) -> set[str]:
    """Returns the notes' texts."""
    renderings = trace["renderings"]
    secrets = {rendering["text"] for rendering in renderings if rendering["type"] == "note"} - {""}
    kept = [number for number, rendering in enumerate(renderings) if rendering["type"] != "note"]
    numbers = {old: new for new, old in enumerate(kept)}
    trace["renderings"] = [renderings[number] for number in kept]
    trace["outputs"] = [(step, line, numbers[old]) for step, line, old in trace["outputs"] if old in numbers]

    before = trace["source"].split("\n")
    after: list[str] = []
    hidden: set[int] = set()
    for source in sources:
        lines, alone = _shown_without_notes(source, secrets)
        hidden.update(line + len(after) for line in alone)
        after += lines
    errors: list[Any] = [
        error for error in (trace.get("error"), *renderings) if error and "traceback" in error
    ]
    trace["source"] = "\n".join(after)
    trace["values"] = [
        _BLANK if _is_note(value, secrets) or _starts_note(value, secrets, trace["source"]) else value
        for value in trace["values"]
    ]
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
    code = [(cell["first"], cell["last"]) for cell in source.cells if cell["kind"] == "code"]
    parts = code if source.cells else [(1, len(shown))]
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
        # A notebook's magics are shown though not run, and have no tree either.
        unrun = [i for i in range(first - 1, last) if python[i].strip() in ("", "pass") and shown[i].strip()]
        if any(re.search(r"\bnote\s*\(", shown[index]) for index in unrun if shown[index].lstrip()[0] != "#"):
            for index in unrun:
                shown[index] = ""
    return shown, hidden


def _is_note(value: object, secrets: set[str]) -> bool:
    return isinstance(value, str) and textwrap.dedent(value).strip() in secrets


def _starts_note(value: object, secrets: set[str], published: str) -> bool:
    """As it does while `+=` builds one."""
    text = textwrap.dedent(value).strip() if isinstance(value, str) else ""
    is_start = len(text) >= TELLING_LENGTH and any(secret.startswith(text) for secret in secrets)
    return is_start and text not in published


def without_notes(source: str, secrets: set[str]) -> tuple[list[str], set[int]]:
    """The lines, as many as before, and those that held nothing but a note."""
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    names = {"note"} | {n.asname for n in nodes if isinstance(n, ast.alias) and n.name == "note" and n.asname}
    calls, with_wrappers = _calls_of(nodes, names), names | _wrappers_of(nodes, names)
    arguments = _arguments_of(nodes, with_wrappers)
    # A note may also pass through a variable or any function, so literals that became one go too.
    literals: list[Any] = [
        n for n in nodes if isinstance(n, ast.Constant | ast.JoinedStr) and _makes_note(n, secrets)
    ]
    top = [
        part for n in tree.body if not isinstance(n, ast.FunctionDef | ast.ClassDef) for part in ast.walk(n)
    ]
    for scope in (top, *(list(ast.walk(n)) for n in nodes if isinstance(n, ast.FunctionDef))):
        literals += _texts_assigned(
            scope, {getattr(n, "id", "") for n in _arguments_of(scope, with_wrappers)}
        )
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


def _wrappers_of(nodes: list[ast.AST], names: set[str]) -> set[str]:
    """The functions that do nothing but call one of these."""
    found = set()
    for function in (node for node in nodes if isinstance(node, ast.FunctionDef)):
        body = function.body[ast.get_docstring(function) is not None :]
        if body and all(isinstance(n, ast.Expr | ast.Return) and _calls_of([n.value], names) for n in body):
            found.add(function.name)
    return found


def _calls_of(nodes: list[Any], names: set[str]) -> list[ast.Call]:
    return [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func).rpartition(".")[2] in names]


def _arguments_of(nodes: list[ast.AST], names: set[str]) -> list[ast.expr]:
    return [
        part for call in _calls_of(nodes, names) for part in (*call.args, *(k.value for k in call.keywords))
    ]


def _texts_assigned(nodes: list[ast.AST], names: set[str]) -> list[ast.expr]:
    assigned = [
        node.value
        for node in nodes
        if isinstance(node, ast.Assign | ast.AugAssign | ast.AnnAssign)
        for target in (node.targets if isinstance(node, ast.Assign) else [node.target])
        if isinstance(target, ast.Name) and target.id in names
    ]
    return [value for value in assigned if value and _is_text(value)]


def _is_text(node: ast.expr) -> bool:
    if isinstance(node, ast.BinOp):
        return _is_text(node.left) or _is_text(node.right)
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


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
