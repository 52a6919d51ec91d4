"""Reading a Python file as its author saved it."""

from __future__ import annotations

import codecs


def is_python(path: str) -> bool:
    return path.lower().endswith(".py")


def is_notebook(path: str) -> bool:
    return path.lower().endswith(".ipynb")


def has_removal_tags(data: bytes, path: str) -> bool:
    """Whether it may be a notebook, or a file of `# %%` cells, that must not be published whole."""
    if not (is_notebook(path) or (is_python(path) and b"%%" in data)) or b"remove" not in data:
        return False
    import re

    return bool(re.search(rb"""["']remove[-_](cell|input|output)["']""", data))


def decode(data: bytes, path: str) -> str:
    """The text, with `\\n` line ends. Raises `SyntaxError` at the line that cannot be read."""
    encoding = _encoding(data, path)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        message = (
            f"byte 0x{error.object[error.start]:02X} is not valid {encoding.removesuffix('-sig')}. "
            "Save the file as UTF-8, or name its encoding in the first line, such as `# coding: cp1252`"
        )
        raise SyntaxError(message, (path, error.object.count(b"\n", 0, error.start) + 1, 0, None)) from None
    if "\0" in text:
        message = "the file holds NUL bytes, as UTF-16 without a byte-order mark does. Save it as UTF-8"
        raise SyntaxError(message, (path, 1, 0, None))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes, path: str) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:1000].splitlines(keepends=True)[:2]
    if not any(b"coding" in line for line in head):
        return "utf-8-sig"
    import tokenize

    try:
        return tokenize.detect_encoding(iter(head).__next__)[0]
    except SyntaxError as error:
        raise SyntaxError(f"{error.msg}. Save the file as UTF-8", (path, 1, 0, None)) from None
