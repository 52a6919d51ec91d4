"""Turns a notebook's cell into plain Python, line for line."""

from __future__ import annotations

import re

_TOKEN = re.compile(r"""\\.?|\"\"\"|'''|["'#()\[\]{}]""")
_ASSIGNED = r"""(?:[\w.,\s\[\]()*]|(?<=\[)(?:"[^"]*"|'[^']*')(?=\]))+?=\s*"""
_TIMED = re.compile(rf"({_ASSIGNED})?%(?:time|timeit)(?:\s+-(?:[nrp]\s*\d+|[tcqo]+)(?=\s|$))*(?:\s+|$)(.*)")
_MAGIC = re.compile(rf"(?:{_ASSIGNED})?(%+[A-Za-z_]\w*|!)")
_HELP = re.compile(r"\?.*|[\w.*%\[\]]+\?\??")


def without_magics(lines: list[str]) -> tuple[list[str], list[tuple[int, str]]]:
    """Also a warning, with its line's index, for each line that is left out."""
    start = next(index for index, line in enumerate(lines) if line.strip())
    # Jupyter lets a whole cell be indented.
    margin = lines[start][: len(lines[start]) - len(lines[start].lstrip(" \t"))]
    python = [line.removeprefix(margin) for line in lines]
    if python[start].startswith(">>> "):  # Jupyter drops the prompts of a pasted session.
        python = [re.sub(r"^(>>>|\.\.\.)( |$)", "", line) for line in python]
    if cell_magic := re.match(r"%%(\w+)", python[start]):
        if cell_magic[1] not in ("time", "timeit"):
            warning = f"`{cell_magic[0]}` needs Jupyter, so this cell is shown but not run"
            return ["pass" * (index == start) for index in range(len(lines))], [(start, warning)]
        python[start] = python[start][1:]

    warnings = []
    depth, quote, continued, in_magic = 0, "", False, False
    for index, line in enumerate(python):
        if in_magic:
            python[index], in_magic = "", line.endswith("\\")
            continue
        if not (depth or quote or continued):
            code = line.lstrip()
            replacement, left_out = _translate(code)
            line = python[index] = line[: len(line) - len(code)] + replacement
            if left_out:
                warnings.append((index, f"`{left_out}` needs Jupyter, so this line is shown but not run"))
                in_magic = code.endswith("\\")
        depth, quote, continued = _scan(line, depth, quote)
    return python, warnings


def timed_lines(lines: list[str], python: list[str]) -> dict[int, str]:
    """`time` or `timeit` for the index of each line under one, given what `without_magics` made of them."""
    found = {}
    for index, line in enumerate(lines):
        magic = re.search(r"(%%?)(timeit|time)\b", line) if line.strip() != python[index].strip() else None
        if magic and magic[1] == "%%":
            return dict.fromkeys(range(len(lines)), magic[2])
        if magic:
            found[index] = magic[2]
    return found


def _translate(code: str) -> tuple[str, str]:
    """What runs in the line's place, and what to call the line if that is not the line's own work."""
    if timed := _TIMED.fullmatch(code):
        statement = timed[2] if timed[2].strip()[:1] not in ("", "#") else ""
        return (timed[1] or "") + statement if statement else "", ""
    if re.match(r"%matplotlib\b", code):
        return "pass", ""
    if magic := _MAGIC.match(code):
        return "pass", magic[1] if magic[1] != "!" else f"!{' '.join(code.partition('!')[2].split()[:1])}"[
            :40
        ]
    asked = code.partition("#")[0].strip()
    return ("pass", asked[:40]) if _HELP.fullmatch(asked) else (code, "")


def _scan(line: str, depth: int, quote: str) -> tuple[int, str, bool]:
    """Open brackets, the open string, and whether a backslash continues the line. A magic starts in none."""
    continued = False
    position = 0
    while token := _TOKEN.search(line, position):
        text, position = token[0], token.end()
        continued = text == "\\"
        if quote:
            if text.startswith(quote):
                position, quote = token.start() + len(quote), ""
        elif text == "#":
            break
        elif text[0] in "\"'":
            quote = text
        elif text[0] != "\\":
            depth = max(0, depth + (1 if text in "([{" else -1))
    return depth, quote if len(quote) == 3 or continued else "", continued
