"""edtrace's `text`, which also takes what is not a string."""

from __future__ import annotations

from lectrace.renderings import prose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.renderings.styles import Style


def text(
    message: str | float, style: Style | None = None, verbatim: bool = False, language: str | None = None
) -> None:
    """Show Markdown with `$maths$`; or, with `verbatim` or `language`, a code block."""
    prose.text(
        str(message) if isinstance(message, int | float | list) else message, style, verbatim, language
    )
