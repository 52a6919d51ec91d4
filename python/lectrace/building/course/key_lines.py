"""Where each key of a TOML file stands. tomllib keeps no positions, so it reads one statement at a time."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator


def key_lines(text: str) -> dict[tuple[str, ...], int]:
    """The first line of each key and table in a valid file, by its full name."""
    lines: dict[tuple[str, ...], int] = {}
    header = statement = ""
    for number, line in enumerate(text.split("\n"), 1):
        may_end = not statement or any(mark in line for mark in ("]", "}", '"""', "'''"))
        statement += f"{line}\n"
        if not may_end:
            continue
        is_header = statement.lstrip().startswith("[")
        try:
            document = tomllib.loads(statement if is_header else header + statement)
        except tomllib.TOMLDecodeError:
            continue  # A list or a text goes on in the next line.
        for name in _names(document):
            lines.setdefault(name, number + 1 - statement.count("\n"))
        header, statement = statement if is_header else header, ""
    return lines


def _names(value: object) -> Iterator[tuple[str, ...]]:
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield (key,)
        yield from ((key, *rest) for rest in _names(inner))
