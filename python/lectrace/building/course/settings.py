"""`lectrace.toml`."""

from __future__ import annotations

import codecs
import os
import re

from lectrace._limits import Limits
from lectrace.building.errors import UsageError, nearest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.job import Notice

FILE = "lectrace.toml"
_MOST_DIGITS = 17  # A float holds no more.


class Settings:
    def __init__(self) -> None:
        # Not the folder's name: a course builds to the same bytes wherever it is checked out.
        self.title = "Lectures"
        self.lectures: list[str] = []
        self.scripts: list[str] = []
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

    def for_viewer(self) -> dict[str, Any]:
        """What the site's index passes on."""
        return {"title": self.title, "ahead": self.ahead, "digits": self.digits}

    def line_of(self, key: str) -> int:
        """Where a key or table is named; tomllib keeps no positions."""
        match = re.search(
            rf"""^(?:[^#\n]*[.,{{\[])?[ \t]*["']?{re.escape(key)}["']?\s*[=.\]]""", self.text, re.M
        )
        return self.text.count("\n", 0, match.start()) + 1 if match else 0

    def warn(self, key: str, message: str) -> None:
        self.warnings.append({"file": FILE, "line": self.line_of(key), "message": message})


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
        raise UsageError(
            "the settings belong under one line `[lectrace]`", FILE, settings.line_of("lectrace")
        )
    for key in document:
        settings.warn(key, f"`{key}` is ignored: settings belong under the line `[lectrace]`")
    settings.keys = list(table)
    for key, value in table.items():
        if key not in _READERS:
            guess = nearest(key, list(_READERS))
            advice = f"Did you mean `{guess}`?" if guess else f"The settings are {', '.join(_READERS)}"
            settings.warn(key, f"unknown setting `{key}`. {advice}")
            continue
        try:
            checked = _READERS[key](value)
        except ValueError as error:
            import json

            shown = json.dumps(value, ensure_ascii=False, default=str)
            raise UsageError(f"`{key}` must be {error}, not {shown}", FILE, settings.line_of(key)) from None
        setattr(settings.limits if hasattr(settings.limits, key) else settings, key, checked)
    return settings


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
    if any(glob.startswith("/") or glob[1:3] == ":/" for glob in globs):
        raise ValueError("relative to the course's folder")
    return globs


def _editable(value: object) -> bool | list[str]:
    if isinstance(value, bool):
        return value
    is_quoted_flag = isinstance(value, str) and value.strip().lower() in ("true", "false")
    if is_quoted_flag or not isinstance(value, str | list):
        raise ValueError('true, false, or a list of patterns such as ["week1/*.py"]')
    return read_globs(value)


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
