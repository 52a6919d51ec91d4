"""Finds LaTeX in strings that are not raw, where Python reads `\\frac` as a form feed and "rac"."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# No ordinary text has a bell, a backspace, a form feed or a vertical tab before these letters.
_ALWAYS = (
    "alpha approx angle ast arg arccos arcsin arctan aleph beta begin bar big bigg bigl bigr bigcup bigcap "
    "binom boldsymbol bf bm bmod boxed bot bullet backslash frac forall frown flat vec vee vert vdots vdash "
    "varepsilon varphi vartheta varnothing"
)
# A tab or a line break is common, so these count only between dollar signs.
_IN_MATHS = (
    "times theta text textbf textit texttt textrm tau tan tanh to top tilde tfrac triangle tag therefore "
    "right rightarrow rho rangle rfloor rceil rm rvert nabla neq ne neg not notin nu nmid"
)
_COMMAND = rf"(?<!\\)(?:\\\\)*\\({'|'.join((*_ALWAYS.split(), *_IN_MATHS.split()))})(?![A-Za-z])"
_QUOTED = "|".join(
    [
        *(rf"{q * 3}(?:[^{q}\\]++|\\.|{q}(?!{q * 2}))*+{q * 3}" for q in "\"'"),
        *(rf"{q}(?:[^{q}\\\n]++|\\.)*+{q}" for q in "\"'"),
    ]
)
COMMENT_OR_STRING = rf"#[^\n]*|{_QUOTED}"
"""To be matched with `re.S`."""


def lost_backslashes(python: str) -> Iterator[tuple[int, str]]:
    """A line and a warning for each such string."""
    if "\\" not in python or not _may_hold_command(python):
        return
    for string in re.finditer(COMMENT_OR_STRING, python, re.S):
        prefix = python[max(0, string.start() - 3) : string.start()]
        if string[0][0] == "#" or re.search(r"(?i)(?<!\w)(?:f?r|rf|b|br|rb)$", prefix):
            continue
        for command in re.finditer(_COMMAND, string[0]):
            name, before = command[1], string[0][: command.start()]
            in_maths = len(re.findall(r"\$+", before)) % 2 == 1 and "$" in string[0][command.end() :]
            if in_maths or (name in _ALWAYS.split() and not re.search(r"[\w:]$", before)):
                line = python.count("\n", 0, string.start() + command.end()) + 1
                yield (
                    line,
                    f"`\\{name}` loses its backslash here, since Python reads `\\{name[0]}` as a control "
                    'character. Make it a raw string: r"…", or rf"…" with braces',
                )
                break


def _may_hold_command(python: str) -> bool:
    """Compiling the patterns costs more than this, and most lectures have only `\\n`."""
    names = {*_ALWAYS.split(), *_IN_MATHS.split()}
    return any(part[:length] in names for part in python.split("\\")[1:] for length in range(2, 12))
