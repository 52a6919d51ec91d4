"""Finds the directives in a lecture's comments."""

from __future__ import annotations

import re
from keyword import iskeyword

from lectrace._format import PICTURES, VIEWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    Directive = tuple[str, list[str]]
    # The arguments (None if the directive cannot be used), where they end, and a warning or "".
    Parsed = tuple[list[str] | None, int, str]

_WORD = r"(?<![^\s#,;(])@([^\W\d]\w*)"
_NAME = r"[\s,]*([^\W\d]\w*(?:\.[^\W\d]\w*)*)(?=[\s,#)]|[.;:]?$|[.;:]\s)"
_EXPRESSION = r"[\s,]+([^\W\d][\w.]*[\[(]\S*)"
_TITLE = rf".*?(?=\s+#|[\s,]*{_WORD}|$)"
_ANSWER = r"""\s+((?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\])+)"""

# On a line of its own, `# @raises ValueError` documents a function.
_NEED_A_STATEMENT = ("input", "raises", "predict", "stepin", "passes")


class Comments:
    def __init__(self, source: str) -> None:
        self.directives: dict[int, list[Directive]] = {}
        self.cleaned: dict[int, str] = {}
        """Each line that has directives, without them."""
        self.warnings: list[tuple[int, str]] = []
        lines = source.split("\n")
        for line, column, comment in _comments(source, lines):
            code = lines[line - 1][:column]
            directives, prose, warnings = parse(comment, () if code.strip() else _NEED_A_STATEMENT)
            self.warnings += [(line, warning) for warning in warnings]
            if directives:
                self.directives[line] = directives
                self.cleaned[line] = (code + prose).rstrip()


def parse(comment: str, ignored: tuple[str, ...] = ()) -> tuple[list[Directive], str, list[str]]:
    """A comment's directives, the comment that is left, and warnings."""
    directives: list[Directive] = []
    warnings = []
    prose = []
    position = 0
    for match in re.finditer(_WORD, comment):
        word = match[1]
        if match.start() < position or word in ignored:
            continue
        if word not in _PARSERS:
            if meant := _misspelt(word):
                warnings.append(f"unknown directive @{word}. The nearest is @{meant}")
            continue
        arguments, end, warning = _PARSERS[word](word, comment, match.end())
        if warning:
            warnings.append(warning)
        if arguments is not None:
            directives.append((word, arguments))
            prose.append(comment[position : match.start()])
            position = end
    parts = (part.strip(" \t#,;") for part in (*prose, comment[position:]))
    left = " ".join(part for part in parts if part.strip(".:")).replace("( )", "").strip()
    return directives, f"# {left}" if left else "", warnings


def _bare(word: str, comment: str, end: int) -> Parsed:
    return [], end, ""


def _title(word: str, comment: str, end: int) -> Parsed:
    title = re.compile(_TITLE).match(comment, end)
    if title and title[0].strip():
        return [title[0].strip()], title.end(), ""
    return None, end, "@state needs a chapter name, as in `@state Setting up`"


def _take_names(comment: str, end: int, wanted: Callable[[list[str], str], bool]) -> tuple[list[str], int]:
    names: list[str] = []
    end += comment.startswith(":", end)
    while (
        (name := re.compile(_NAME).match(comment, end)) and not iskeyword(name[1]) and wanted(names, name[1])
    ):
        names.append(name[1])
        end = name.end()
    return names, end


def _variables(word: str, comment: str, end: int) -> Parsed:
    names, end = _take_names(comment, end, lambda names, _: word != "predict" or not names)
    if wrong := re.compile(_EXPRESSION).match(comment, end):
        # It must not pass for the bare directive, which means something else.
        warning = f"@{word} takes names and attribute paths, not `{wrong[1]}`. Assign it to a name"
        return names or None, end, warning
    return names, end, ""


def _error_types(word: str, comment: str, end: int) -> Parsed:
    """A word in lower case starts the prose, unless it is one like `re.error`."""
    names, end = _take_names(
        comment, end, lambda names, name: not names and (name[0].isupper() or "." in name)
    )
    return names, end, ""


def _view(word: str, comment: str, end: int) -> Parsed:
    words, after = _take_names(
        comment, end, lambda names, name: not names or names[1:] == [] and name in VIEWS
    )
    if len(words) == 2 or words[:1] and words[0] in (*PICTURES, "off"):
        return words, after, ""
    given = " ".join(_take_names(comment, end, lambda names, _: len(names) < 2)[0])
    warning = (
        f"`{f'@view {given}'.strip()}` names no picture. Write `@view calls`, `@view memory`, `@view off`, "
        f"or a variable and one of {', '.join(VIEWS)}"
    )
    return None, end, warning


def _count(word: str, comment: str, end: int) -> Parsed:
    if count := re.compile(r":?\s*(\d{1,9})(?![\w]|[.,]\d)").match(comment, end):
        return [count[1]], count.end(), ""
    return None, end, "@passes needs a whole number, as in `@passes 3`"


def _answers(word: str, comment: str, end: int) -> Parsed:
    import shlex

    answers: list[str] = []
    while (answer := re.compile(_ANSWER).match(comment, end)) and answer[1][0] != "#":
        if answer[1][0] == "@" and answer[1][1:] in _PARSERS:
            break
        answers += shlex.split(answer[1])
        end = answer.end()
    if comment[end:].lstrip()[:1] in ("'", '"', "\\"):
        return None, end, "@input has a quote that is never closed. Write an answer like it's as \"it's\""
    if not answers:
        return None, end, '@input needs the answers, as in `@input 5 "New Town"`. An empty line is ""'
    return answers, end, ""


_PARSERS: dict[str, Callable[[str, str, int], Parsed]] = {
    **dict.fromkeys(("inspect", "clear", "predict"), _variables),
    **dict.fromkeys(("stepover", "stepin", "hide", "invisible", "animate"), _bare),
    "state": _title,
    "input": _answers,
    "raises": _error_types,
    "view": _view,
    "passes": _count,
}
KNOWN = tuple(_PARSERS)


def _comments(source: str, lines: list[str]) -> Iterator[tuple[int, int, str]]:
    """Real comments that hold an `@`."""
    suspects = [number for number, text in enumerate(lines, 1) if "@" in text.partition("#")[2]]
    if not suspects:
        return
    import io
    import tokenize

    try:
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            if token.start[0] > suspects[-1]:
                return
            if token.type == tokenize.COMMENT and "@" in token.string:
                yield *token.start, token.string
    except (tokenize.TokenError, SyntaxError):
        return  # Compiling the lecture reports this, and better.


def _misspelt(word: str) -> str | None:
    """The directive that a slip or two would turn into this word. `@property` and `@author` are prose."""
    word = word.lower()
    if word in ("inspector", "pass", "passed", "parses", "classes"):  # Our own decorator, and plain words.
        return None
    slips, nearest = min((_slips(word, known), known) for known in KNOWN)
    if slips <= (1 if len(nearest) <= 5 else 2):
        return nearest
    return next((known for known in KNOWN if len(word) >= 4 and known.startswith(word)), None)


def _slips(a: str, b: str) -> int:
    """Letters added, dropped, replaced or swapped."""
    rows = [list(range(len(b) + 1))]
    for i, letter in enumerate(a, 1):
        row = [i]
        for j, other in enumerate(b, 1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (letter != other)))
            if i > 1 and j > 1 and letter == b[j - 2] and other == a[i - 2]:
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
