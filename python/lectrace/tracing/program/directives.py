"""Finds the directives in a lecture's comments."""

from __future__ import annotations

import re
from keyword import iskeyword

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    Directive = tuple[str, list[str]]

KNOWN = ("inspect", "clear", "stepover", "hide", "invisible", "state", "animate")

_WORD = r"(?<![^\s#,;(])@([^\W\d]\w*)"
_NAME = r"[\s,]*([^\W\d]\w*(?:\.[^\W\d]\w*)*)(?=[\s,#)]|[.;:]?$|[.;:]\s)"
_EXPRESSION = r"[\s,]+([^\W\d][\w.]*[\[(]\S*)"
_TITLE = rf".*?(?=\s+#|[\s,]*{_WORD}|$)"


class Comments:
    def __init__(self, source: str) -> None:
        self.directives: dict[int, list[Directive]] = {}
        self.cleaned: dict[int, str] = {}
        """Each line that has directives, without them."""
        self.warnings: list[tuple[int, str]] = []
        lines = source.split("\n")
        for line, column, comment in _comments(source, lines):
            directives, prose, warnings = parse(comment)
            self.warnings += [(line, warning) for warning in warnings]
            if directives:
                self.directives[line] = directives
                self.cleaned[line] = (lines[line - 1][:column] + prose).rstrip()


def parse(comment: str) -> tuple[list[Directive], str, list[str]]:
    """A comment's directives, the comment that is left, and warnings."""
    directives: list[Directive] = []
    warnings = []
    prose = []
    position = 0
    for match in re.finditer(_WORD, comment):
        word, end = match[1], match.end()
        arguments: list[str] = []
        if word not in KNOWN:
            warnings.append(f"unknown directive @{word}. The nearest is @{_nearest(word)}")
            continue
        if word == "state":
            title = re.compile(_TITLE).match(comment, end)
            arguments, end = ([title[0].strip()], title.end()) if title else ([""], end)
            if not arguments[0]:
                warnings.append("@state needs a chapter name, as in `@state Setting up`")
                continue
        elif word in ("inspect", "clear"):
            end += comment.startswith(":", end)
            while (name := re.compile(_NAME).match(comment, end)) and not iskeyword(name[1]):
                arguments.append(name[1])
                end = name.end()
            if wrong := re.compile(_EXPRESSION).match(comment, end):
                warnings.append(
                    f"@{word} takes names and attribute paths, not `{wrong[1]}`. Assign it to a name"
                )
                if not arguments:  # It must not pass for a bare `@inspect`, which shows everything.
                    continue
        directives.append((word, arguments))
        prose.append(comment[position : match.start()])
        position = end
    parts = (part.strip(" \t#,;") for part in (*prose, comment[position:]))
    left = " ".join(part for part in parts if part.strip(".:")).replace("( )", "").strip()
    return directives, f"# {left}" if left else "", warnings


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


def _nearest(word: str) -> str:
    import difflib

    return difflib.get_close_matches(word.lower(), KNOWN, 1, 0)[0]
