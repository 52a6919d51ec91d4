"""Turns a lecture's `style`, written as for React, into CSS properties."""

from __future__ import annotations

from lectrace._arguments import wrong

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any, TypeAlias

    Style: TypeAlias = Mapping[str, str | float | None]

_UNITLESS = frozenset(
    "animation-iteration-count aspect-ratio column-count columns fill-opacity flex flex-grow flex-shrink "
    "font-weight grid-area grid-column grid-column-end grid-column-start grid-row grid-row-end "
    "grid-row-start line-clamp -webkit-line-clamp line-height opacity order orphans scale stroke-opacity "
    "tab-size widows z-index zoom".split()
)


def styled(call: str, rendering: dict[str, Any], style: Style | None, width: object = None) -> dict[str, Any]:
    """`rendering` with its `style`, if it has any. `width` beats the style's own."""
    css = {}
    if style:
        if not hasattr(style, "items"):
            raise wrong(call, "style", "a dict", style, 'Write it as style={"color": "red"}.')
        for key, value in style.items():
            if not isinstance(key, str):
                raise wrong(call, "each key of style", "a string", key)
            if value is not None:
                name = _hyphenated(key)
                css[name] = _with_unit(call, f"style[{key!r}]", name, value)
    if width is not None:
        css["width"] = _with_unit(call, "width", "width", width)
    if css:
        rendering["style"] = css
    return rendering


def _hyphenated(key: str) -> str:
    if "-" in key:
        return key
    return "".join(f"-{letter.lower()}" if letter.isupper() else letter for letter in key)


def _with_unit(call: str, argument: str, name: str, value: object) -> str:
    if isinstance(value, str):
        number = value.strip()
        if not number.replace(".", "", 1).isdecimal():
            return number
    elif hasattr(value, "__float__") and not isinstance(value, bool):
        number = f"{float(value):.10g}"
    else:
        raise wrong(call, argument, "a number or a string", value)
    return number if name in _UNITLESS or name.startswith("--") else f"{number}px"
