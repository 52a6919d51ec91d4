"""Lists of patterns, in which `!pattern` leaves out what the earlier ones matched."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable


def choose(
    patterns: list[str],
    find: Callable[[str], Iterable[str]],
    warn: Callable[[str, str], None],
    start: Iterable[str] = (),
) -> tuple[set[str], set[str]]:
    """The paths that are chosen, and those that were left out. `warn` gets a pattern and a message."""
    chosen = set(start)
    left_out: set[str] = set()
    for pattern in patterns:
        if not pattern.startswith("!"):
            chosen.update(find(pattern))
            continue
        parts = [part for part in pattern[1:].split("/") if part not in ("", ".")]
        covered = {path for path in chosen if _covers(parts, path.split("/"))}
        if not covered:
            advice = "Check its spelling and letter case, and put it after the pattern that it narrows"
            warn(pattern, f"`{pattern}` leaves nothing out. {advice}")
        chosen -= covered
        left_out |= covered
    return chosen, left_out - chosen


def pattern_for(path: str) -> str:
    """A pattern that matches this file. As a rule that is its path, even with `[` or `*` in it."""
    if not path.isprintable() or "\\" in path:
        import glob

        path = "".join(c if c.isprintable() and c != "\\" else "?" for c in glob.escape(path))
    return f"./{path}" if path.startswith((" ", "!")) or path[1:3] == ":/" else path


def _covers(parts: list[str], names: list[str]) -> bool:
    """Whether a pattern matches a path or a folder above it.

    `Tree.match` would not do, since its `**` skips hidden and linked folders: `!**/answers.py` must also
    leave out what `linked/*.py` found.
    """
    from fnmatch import fnmatchcase

    if not parts or not names:
        return not parts
    if parts[0] == "**":
        return _covers(parts[1:], names) or _covers(parts, names[1:])
    return (names[0] == parts[0] or fnmatchcase(names[0], parts[0])) and _covers(parts[1:], names[1:])
