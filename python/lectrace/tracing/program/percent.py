"""Reads the cells of a Python file in Jupytext's "percent" format, where `# %%` starts each."""

from __future__ import annotations

import re

from lectrace.tracing.program import syntax
from lectrace.tracing.program.magics import scan
from lectrace.tracing.program.notebook import checked_cells

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lectrace.tracing.program.notebook import SavedCell

MARKER = re.compile(r"# ?%%(\s.*)?")
_HEADER = re.compile(r"(?:#.*\n){0,2}?# ?---[ \t]*\n(?:#.*\n)*?# ?jupyter:.*\n(?:#.*\n)*?# ?---[ \t]*\n")
# Jupytext adds one `#` to each line that looks like a magic or a shell command, even if it has one already.
_COMMENTED_MAGIC = re.compile(r"\s*(?:# ?)+(?:(?:\w+ *= *)?(?:%+[A-Za-z]|!)|\s*[?!]\s*[\w.~$\\/{]|\S*\?\s*$)")
_COMMENTED_COMMAND = re.compile(r"(?:# ?)+(?:cat|cd|cp|mv|rm|rmdir|mkdir|copy|echo|ls|ren)(?:\s*$|\s[^=,])")
_QUOTED = re.compile(r"""[rR]?(\"\"\"|''')\n?(.*?)\1""", re.S)


def has_header(text: str) -> bool:
    """Jupytext wrote it, so its author runs it in Jupyter."""
    return bool(_HEADER.match(text))


def kind_of(marker: str) -> str:
    return "markdown" if re.search(r"\[(markdown|md)\]", marker) else "raw" if "[raw]" in marker else "code"


def uncommented(lines: list[str]) -> list[str]:
    return [re.sub("^# ?", "", line) for line in lines]


def percent_cells(text: str) -> list[SavedCell]:
    """Empty if it has no marker between its statements."""
    header = _HEADER.match(text)
    text = text[header.end() :] if header else text
    statements = tree.body if (tree := syntax.parsed(text)) else ()
    within = {line for node in statements for line in range(syntax.first_line(node), node.end_lineno)}
    parts: list[tuple[str, list[str]]] = [("", [])]
    for number, line in enumerate(text.split("\n"), 1):
        if MARKER.fullmatch(line) and number not in within:
            parts.append((line, []))
        else:
            parts[-1][1].append(line)
    if len(parts) == 1:
        return []
    parts = parts if "".join(parts[0][1]).strip() else parts[1:]
    return checked_cells([_as_saved(marker, lines, bool(header)) for marker, lines in parts])


def _as_saved(marker: str, lines: list[str], is_jupytexts: bool) -> dict[str, Any]:
    """As Jupyter would save it. Jupytext turns whatever is not Python into comments."""
    kind, text = kind_of(marker), "\n".join(lines).strip("\n")
    if kind != "code":
        quoted = _QUOTED.fullmatch(text.rstrip())
        text = quoted[2] if quoted else "\n".join(uncommented(text.split("\n")))
    elif language := re.search(r'\blanguage="(\w+)"(?: magic_args="([^"]*)")?', marker):
        text = "\n".join([f"%%{language[1]} {language[2] or ''}".strip(), *uncommented(lines)])
    elif is_jupytexts:
        text = "\n".join(_with_magics(text.split("\n")))
    tags = re.search(r"""\btags["']?\s*[=:]\s*\[([^\]]*)""", marker)
    return {
        "cell_type": kind,
        "source": text,
        "metadata": {"tags": re.findall(r"[\w-]+", tags[1] if tags else "")},
    }


def _with_magics(lines: list[str]) -> Iterator[str]:
    quote, goes_on = "", False
    # Among lines of Python, `# copy the list` is surely a comment.
    has_commands = len(lines) == 1 or lines[0].startswith("# %%")
    for line in lines:
        is_magic = _COMMENTED_MAGIC.match(line) or (has_commands and _COMMENTED_COMMAND.match(line))
        if not quote and (goes_on or is_magic):
            yield re.sub(r"^(\s*)# ?", r"\1", line)
            goes_on = line.endswith("\\")
        else:
            yield line
            quote = scan(line, 0, quote)[1]
