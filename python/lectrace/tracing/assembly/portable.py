"""Takes this machine and this run out of what a lecture produced, so that its trace is the same anywhere."""

from __future__ import annotations

import json
import os
import re
import sys

from lectrace.tracing.installation import HOME

# These are matched against JSON text.
_PATH_START = r"(?:(?<![\w/.-])|(?<=\\[nt])|(?<=file://))"
_SLASH_OR_END = r"(?:(/|(?:\\\\)+)|(?![\w.-]))"
_ADDRESS = r"(?<= at )0x[0-9a-fA-F]{5,16}\b"


def make_portable(text: str, root: str, addresses: set[str]) -> str:
    """`text` is JSON. Paths become relative to the course or their library, and `addresses` are numbered."""
    libraries = [entry for entry in sys.path if entry.endswith("-packages")]
    folders = [root, HOME, os.path.dirname(os.__file__), *libraries]
    spellings = {
        json.dumps(spelling)[1:-1]
        for folder in folders
        for spelling in (folder, folder.replace(os.sep, "/"), repr(folder)[1:-1])
        if os.path.dirname(folder) != folder
    }
    found = sorted((spelling for spelling in spellings if spelling in text), key=len, reverse=True)
    if found:
        pattern = f"{_PATH_START}(?:{'|'.join(map(re.escape, found))}){_SLASH_OR_END}"
        text = re.sub(pattern, lambda match: "" if match[1] else ".", text)
    if addresses:
        numbers: dict[str, int] = {}

        def number(match: re.Match[str]) -> str:
            return (
                f"0x{numbers.setdefault(match[0], len(numbers) + 1):04x}"
                if match[0] in addresses
                else match[0]
            )

        text = re.sub(_ADDRESS, number, text)
    return text
