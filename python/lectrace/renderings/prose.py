"""`text` and `note`. Nearly every lecture loads this module, so it does without `textwrap` and `re`."""

from __future__ import annotations

from lectrace import _session
from lectrace._arguments import string
from lectrace.renderings.styles import styled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.renderings.styles import Style

_REMEDY = "Use an f-string, or inspect() to show a value."


def text(
    message: str, style: Style | None = None, verbatim: bool = False, language: str | None = None
) -> None:
    """Show Markdown with `$maths$`; or, with `verbatim` or `language`, a code block."""
    session = _session.current
    if session is None:
        return
    message = string("text", "message", message, _REMEDY)
    if verbatim or language:
        # Indented single lines are how edtrace's lectures build up a listing.
        rendering = code_block("text", _dedent(message) if "\n" in message else message, language)
    else:
        rendering = {"type": "text", "text": _dedent(message).strip()}
        if indent := _list_indent(message):
            rendering["indent"] = indent
    session.emit(styled("text", rendering, style))


def note(message: str) -> None:
    """Show a presenter's callout, in Markdown."""
    session = _session.current
    if session is not None:
        session.emit({"type": "note", "text": _dedent(string("note", "message", message, _REMEDY)).strip()})


def code_block(call: str, code: str, language: str | None) -> dict[str, object]:
    rendering: dict[str, object] = {"type": call, "text": code.rstrip().lstrip("\n"), "verbatim": True}
    if language:
        rendering["language"] = string(call, "language", language)
    return rendering


def _list_indent(message: str) -> int:
    """The columns before an opening list item, which nest it under the items of earlier calls."""
    item = message.lstrip(" \t")
    marker = item.partition(" ")[0]
    if marker in ("-", "*", "+") or (marker[:-1].isdigit() and marker[-1] in ".)"):
        return len(message[: len(message) - len(item)].expandtabs(4))
    return 0


def _dedent(message: str) -> str:
    if "\n" not in message:
        return message
    first, *later = message.split("\n")
    if first.strip() and later[-1].isspace():
        # The text starts on its opening quotes, so only the closing quotes show the code's margin.
        later = [line.removeprefix(later[-1]) for line in later]
    lines = [line if line.strip() else "" for line in (first, *later)]
    indents = [line[: len(line) - len(line.lstrip(" \t"))] for line in lines if line]
    margin = min(indents, key=len, default="")
    while not all(indent.startswith(margin) for indent in indents):
        margin = margin[:-1]
    return "\n".join(line[len(margin) :] for line in lines)
