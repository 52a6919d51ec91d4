"""Finds the magics in a notebook's cell, and puts Python in their place, line for line."""

from __future__ import annotations

import re

from lectrace._runtime import RUNTIME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lectrace.tracing.program.source import Magic

MAGIC = "magic"

_TOKEN = re.compile(r"""\\.?|\"\"\"|'''|["'#()\[\]{}]""")
_ASSIGNED = r"""(?:[\w.,\s\[\]()*]|(?<=\[)(?:"[^"]*"|'[^']*')(?=\]))+?=\s*"""
_TIMED = re.compile(rf"({_ASSIGNED})?%(?:time|timeit)(?:\s+-(?:[nrp]\s*\d+|[tcqo]+)(?=\s|$))*(?:\s+|$)(.*)")
_MAGIC = re.compile(rf"(?:{_ASSIGNED})?(%+[A-Za-z_]\w*|!)")
_HELP = re.compile(r"\?.*|[\w.*%\[\]]+\?\??")


def without_magics(lines: list[str]) -> tuple[list[str], list[Magic]]:
    """What runs without IPython, and the magics that this leaves out or runs as plain code."""
    start = next(index for index, line in enumerate(lines) if line.strip())
    # Jupyter lets a whole cell be indented.
    margin = lines[start][: len(lines[start]) - len(lines[start].lstrip(" \t"))]
    python = [line.removeprefix(margin) for line in lines]
    if python[start].startswith(">>> "):  # Jupyter drops the prompts of a pasted session.
        python = [re.sub(r"^(>>>|\.\.\.)( |$)", "", line) for line in python]
    magics: list[Magic] = []
    if cell_magic := re.match(r"%%(\w+)", python[start]):
        whole = "\n".join(python[start:])
        if cell_magic[1] not in ("time", "timeit"):
            return ["pass" * (i == start) for i in range(len(lines))], [(start, len(lines) - 1, "", whole)]
        python[start] = python[start][1:]

    depth, quote, continued, index = 0, "", False, 0
    while index < len(python):
        line, last = python[index], index
        if not (depth or quote or continued) and (found := _translate(code := line.lstrip())):
            replacement, target = found
            while python[last].endswith("\\") and last + 1 < len(python):
                last += 1
            indent, text = line.removesuffix(code), "\n".join([code, *python[index + 1 : last + 1]])
            line = python[index] = indent + replacement
            if replacement == "pass":
                python[index + 1 : last + 1] = [""] * (last - index)
            # IPython takes no magic that goes on in brackets.
            is_whole = replacement == "pass" or last > index or scan(line, 0, "")[:2] == (0, "")
            if is_whole and not (cell_magic and index == start) and not code.startswith("%matplotlib"):
                magics.append((index, last, indent + target, text.removeprefix(target)))
        depth, quote, continued = scan(line, depth, quote)
        index += 1
    if cell_magic and cell_magic[1] == "timeit":
        first = next((i for i, line in enumerate(python) if line.strip()[:1] not in ("", "#")), start)
        magics.insert(0, (first, len(lines) - 1, "", whole))
    return python, magics


def with_magics(python: str, magics: Iterable[Magic], for_ipython: bool) -> str:
    """Puts a call of the kernel in the place of each. Without IPython, what is timed stays plain code."""
    lines, done = python.split("\n"), 0
    for first, last, target, text in magics:
        if first > done and (for_ipython or not is_timed(text)):
            if target.isspace():
                target, text = _with_target_outside(target, text)
            # As `!!ls` does, `files = !ls` gives the lines instead of printing them.
            text = re.sub("^!+", "!!", text) if target.strip() else text
            call = f"{target}{RUNTIME!r}.{MAGIC}({text!r}" + "\n" * (last - first) + ")"
            lines[first - 1 : last], done = call.split("\n"), last
    return "\n".join(lines)


def _with_target_outside(indent: str, magic: str) -> tuple[str, str]:
    """IPython cannot assign to a function's local, so `%time x = f()` becomes `x = %time f()`."""
    found = re.fullmatch(r"%time +([\w, ]+= *)(?!=|[\w, ]+=[^=])([^;]+)", magic)
    return (indent + found[1], f"%time {found[2]}") if found else (indent, magic)


def is_timed(magic: str) -> bool:
    return bool(re.match(r"%%?time(it)?\b", magic))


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


def _translate(code: str) -> tuple[str, str] | None:
    """For a magic: what runs in its place, and its target, such as `files = `."""
    if timed := _TIMED.fullmatch(code):
        statement = timed[2] if timed[2].strip()[:1] not in ("", "#") else ""
        return (timed[1] or "") + statement if statement else "", timed[1] or ""
    if magic := _MAGIC.match(code):
        return "pass", code[: magic.start(1)]
    return ("pass", "") if _HELP.fullmatch(code.partition("#")[0].strip()) else None


def scan(line: str, depth: int, quote: str) -> tuple[int, str, bool]:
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
