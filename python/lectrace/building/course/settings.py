"""`lectrace.toml`."""

from __future__ import annotations

import codecs
import os
import re
import sys

from lectrace._limits import Limits
from lectrace.building.errors import UsageError, nearest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.job import Notice

FILE = "lectrace.toml"
_TABLE = '[lectrace.files."week1/ask.py"]'
_MOST_DIGITS = 17  # A float holds no more.


class Settings:
    def __init__(self) -> None:
        # Not the folder's name: a course builds to the same bytes wherever it is checked out.
        self.title = "Lectures"
        self.lectures: list[str] = []
        self.scripts: list[str] = []
        self.run_in = "root"
        self.files: dict[str, dict[str, Any]] = {}
        """The tables by their patterns, in the file's order."""
        self.editable: bool | list[str] = False
        self.output = "_site"
        self.depends: list[str] = []
        self.notes: str | None = None
        self.ahead = "hidden"
        self.digits: int | str = 4
        self.limits = Limits()
        self.warnings: list[Notice] = []
        self.text = ""
        self.keys: list[str] = []
        """Those that the file sets."""
        self._lines: dict[tuple[str, ...], int] = {}

    def for_viewer(self) -> dict[str, Any]:
        """What the site's index passes on."""
        return {"title": self.title, "ahead": self.ahead, "digits": self.digits}

    def line_of(self, *name: str, item: str = "", top: tuple[str, ...] = ("lectrace",)) -> int:
        """Where a key or table is named, or where its list has that item."""
        from lectrace.building.course.key_lines import key_lines

        self._lines = self._lines or key_lines(self.text)
        first = self._lines.get((*top, *name), 0)
        if item and first:
            end = min((line for line in self._lines.values() if line > first), default=sys.maxsize)
            for number, line in enumerate(self.text.split("\n")[first - 1 : end - 1], first):
                if (f'"{item}"' in line or f"'{item}'" in line) and not line.lstrip().startswith("#"):
                    return number
        return first

    def warn(self, name: tuple[str, ...], message: str, item: str = "") -> None:
        self.warnings.append({"file": FILE, "line": self.line_of(*name, item=item), "message": message})


def read_settings(root: str) -> Settings:
    settings = Settings()
    try:
        with open(os.path.join(root, FILE), "rb") as file:
            settings.text = _decode(file.read())
    except FileNotFoundError:
        return settings
    except OSError as error:
        raise UsageError(f"cannot be read: {error.strerror}", FILE) from None

    document = _parse(settings.text)
    table = document.pop("lectrace", {})
    if not isinstance(table, dict):
        raise UsageError("the settings belong under one line `[lectrace]`", FILE, settings.line_of())
    for key in document:
        message = f"`{key}` is ignored: settings belong under the line `[lectrace]`"
        if key == "files":
            message = f"`files` is ignored: write `{_TABLE}`"
        settings.warnings.append({"file": FILE, "line": settings.line_of(key, top=()), "message": message})
    settings.keys = list(table)
    for key, value in _read_table(settings, (), table, _READERS).items():
        setattr(settings.limits if hasattr(settings.limits, key) else settings, key, value)
    settings.files = dict(_read_file_table(settings, *pair) for pair in settings.files.items())
    return settings


def _read_table(
    settings: Settings,
    name: tuple[str, ...],
    table: dict[str, Any],
    readers: dict[str, Callable[[object], object]],
) -> dict[str, Any]:
    checked = {}
    for key, value in table.items():
        if key not in readers:
            guess = nearest(key, list(readers))
            advice = f"Did you mean `{guess}`?" if guess else f"The settings are {', '.join(readers)}"
            if key in _FILE_READERS:
                advice = f"It belongs under a line such as `{_TABLE}`"
            settings.warn((*name, key), f"unknown setting `{key}`. {advice}")
            continue
        try:
            checked[key] = readers[key](value)
        except ValueError as error:
            import json

            shown = json.dumps(value, ensure_ascii=False, default=str)
            line = settings.line_of(*name, key)
            raise UsageError(f"`{key}` must be {error}, not {shown}", FILE, line) from None
    return checked


def _read_file_table(settings: Settings, pattern: str, table: object) -> tuple[str, dict[str, Any]]:
    name = ("files", pattern)
    # Without quotes, TOML reads `files.ask.py` as a table `py` in a table `ask`.
    if not isinstance(table, dict) or any(isinstance(value, dict) for value in table.values()):
        message = f"`files.{pattern}` needs a whole pattern in quotes, as in `{_TABLE}`"
        raise UsageError(message, FILE, settings.line_of(*name))
    if not pattern.strip() or pattern.startswith("/") or ".." in pattern.split("/") or "\\" in pattern:
        message = f"the pattern `{pattern}` must be a path within the course's folder, with forward slashes"
        raise UsageError(message, FILE, settings.line_of(*name))
    # A warning would not do: to ignore `notes` or `scripts` here could publish what was meant to be private.
    for key in filter(_READERS.__contains__, table):
        message = f"`{key}` is a setting of the whole course. Move it up, to just under `[lectrace]`"
        raise UsageError(message, FILE, settings.line_of(*name, key))
    return pattern, _read_table(settings, name, table, _FILE_READERS)


def quoted(text: str) -> str:
    """JSON's strings are TOML's and YAML's too, except that those two forbid a bare DEL."""
    import json

    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        byte = error.object[error.start]
        message = (
            f"byte 0x{byte:02X} is not valid {encoding.removesuffix('-sig').upper()}. Save the file as UTF-8"
        )
        raise UsageError(message, FILE, error.object.count(b"\n", 0, error.start) + 1) from None
    if "\0" in text:
        raise UsageError("holds NUL bytes, as UTF-16 without a byte-order mark does. Save it as UTF-8", FILE)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _parse(text: str) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        reason, _, position = str(error).partition(" (at ")
        lines = text.rstrip("\n").split("\n")
        match = re.match(r"line (\d+)", position)
        number = min(int(match[1]), len(lines)) if match else len(lines)
        line = lines[number - 1]
        if "\xa0" in line:
            advice = ". Replace the no-break space with an ordinary one"
        elif any(quote in line for quote in "“”‘’"):
            advice = '. Use straight quotes (")'
        elif "twice" in reason:
            advice = ". Move its keys to the first table of that name"
        elif line.lstrip().startswith("[lectrace.files.") and '"' not in line:
            advice = f". A pattern needs quotes, as in `{_TABLE}`"
        elif "\\" in line:
            advice = ". Write paths with forward slashes"
        elif reason == "Invalid value":
            advice = '. Text needs "quotes"'
        else:
            advice = ""
        raise UsageError(f"{reason} in `{line.strip(' ')}`{advice}", FILE, number) from None


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError("some text in quotes")
    return value.strip()


def _path(value: object) -> str:
    path = _text(value).replace("\\", "/")
    # In TOML, "docs\new" holds a line break.
    if any(character < " " for character in path):
        raise ValueError("a path with forward slashes")
    return path


def read_globs(value: object) -> list[str]:
    try:
        globs = [_path(item) for item in (value if isinstance(value, list) else [value])]
    except ValueError:
        raise ValueError('a list of patterns with forward slashes, such as ["week1/*.py"]') from None
    for path in (glob.removeprefix("!") for glob in globs):
        if not path or path.startswith("/") or path[1:3] == ":/":
            raise ValueError(
                "relative to the course's folder" if path else "written with a pattern after `!`"
            )
    return globs


def _editable(value: object) -> bool | list[str]:
    if isinstance(value, bool):
        return value
    is_quoted_flag = isinstance(value, str) and value.strip().lower() in ("true", "false")
    if is_quoted_flag or not isinstance(value, str | list):
        raise ValueError('true, false, or a list of patterns such as ["week1/*.py"]')
    return read_globs(value)


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false, without quotes")
    return value


def _words(value: object) -> list[str]:
    if not isinstance(value, list) or any(type(item) not in (str, int, float) for item in value):
        raise ValueError('a list of texts in quotes or numbers, such as ["Ada", 19]')
    return [str(item) for item in value]


def _tables(value: object) -> object:
    if not isinstance(value, dict):
        raise ValueError(f"tables that start with a line such as `{_TABLE}`")
    return value


def _one_of(*choices: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if not isinstance(value, str) or value.strip().lower() not in choices:
            raise ValueError(", ".join(f'"{choice}"' for choice in choices[:-1]) + f' or "{choices[-1]}"')
        return value.strip().lower()

    return read


def _digits(value: object) -> int | str:
    if isinstance(value, str) and value.strip().lower() == "all":
        return "all"
    if type(value) is not int or not 0 <= value <= _MOST_DIGITS:
        raise ValueError(f'a whole number from 0 to {_MOST_DIGITS}, or "all"')
    return value


def read_count(value: object) -> int:
    if type(value) is float and value.is_integer():
        value = int(value)
    if type(value) is not int or not 0 < value < 2**53:
        raise ValueError("a whole number from 1 up")
    return value


def read_seconds(value: object) -> float:
    # The upper bound keeps clear of what the systems' timers can hold.
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 1_000_000:
        raise ValueError("a number of seconds above 0 and at most 1000000")
    return value


_READERS: dict[str, Callable[[object], object]] = {
    "title": _text,
    "lectures": read_globs,
    "scripts": read_globs,
    "run_in": _one_of("root", "folder"),
    "files": _tables,
    "editable": _editable,
    "output": _path,
    "depends": read_globs,
    "notes": _one_of("shown", "hidden", "omitted"),
    "ahead": _one_of("hidden", "dimmed"),
    "digits": _digits,
    "max_items": read_count,
    "max_cells": read_count,
    "max_string": read_count,
    "max_output": read_count,
    "max_steps": read_count,
    "timeout": read_seconds,
}
_FILE_READERS: dict[str, Callable[[object], object]] = {
    "input": lambda value: _words(value if isinstance(value, list) else [value]),
    "args": _words,
    "raises": _flag,
    "stepin": _flag,
    "shell": _flag,
}
