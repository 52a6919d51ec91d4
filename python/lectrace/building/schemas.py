"""Checks on JSON that we wrote but others may have touched: cache entries and downloaded sites."""

from __future__ import annotations

import json
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

TRACE_PATH = re.compile(r"traces/[0-9a-f]{16,64}\.json")
MEDIA_PATH = re.compile(r"media/[0-9a-f]{12,64}(\.[0-9A-Za-z_+-]+)?")
EDITING_PATH = re.compile(r"editing/[0-9a-f]{24}\.[a-z0-9]+")
FAILURE = {"type": str, "message": str, "file": str, "line": int, "traceback": str}


def parse(data: bytes | None, schema: object) -> Any:
    """None unless the data is JSON of that schema."""
    try:
        value = json.loads(data or b"")
    except (ValueError, RecursionError):
        return None
    return value if fits(value, schema) else None


def fits(value: object, schema: object) -> bool:
    """A schema is a type, a pattern, `[item]`, `{key: schema}`, `{str: schema}`, None, or a tuple of them."""
    if isinstance(schema, tuple):
        return any(fits(value, choice) for choice in schema)
    if isinstance(schema, list):
        return isinstance(value, list) and all(fits(item, schema[0]) for item in value)
    if isinstance(schema, dict):
        if not isinstance(value, dict):
            return False
        if str in schema:
            return all(fits(item, schema[str]) for item in value.values())
        return all(fits(value.get(key), inner) for key, inner in schema.items())
    if isinstance(schema, re.Pattern):
        return isinstance(value, str) and schema.fullmatch(value) is not None
    return value is None if schema is None else type(value) is schema


def is_named_by(path: str, digest: str | None) -> bool:
    """Whether a trace's or media file's name is the start of that SHA-256."""
    return digest is not None and digest.startswith(path.rpartition("/")[2].partition(".")[0])
