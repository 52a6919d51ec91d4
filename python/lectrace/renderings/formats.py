"""Tells a media file's format and size from its content, since downloads often have no extension."""

from __future__ import annotations

import re
import struct

HEAD = 65_536
"""How much of a file `suffix_of` needs."""

IMAGES = {
    ".png": rb"\x89PNG\r\n",
    ".jpg": rb"\xff\xd8\xff",
    ".gif": rb"GIF8[79]a",
    ".webp": rb"RIFF....WEBP",
    ".avif": rb"....ftypavi[fs]",
    ".bmp": rb"BM....\0\0\0\0",
    ".ico": rb"\0\0\x01\0",
    ".svg": rb"(?:\xef\xbb\xbf)?(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE svg[^>\[]*(?:\[.*?\])?\s*>)*<svg[\s>]",
}
VIDEOS = {
    ".mov": rb"....(?:ftypqt|moov|mdat|wide)",
    ".mp4": rb"....ftyp",
    ".webm": rb"\x1a\x45\xdf\xa3",
    ".ogv": rb"OggS",
}

_PIXELS_PER = {b"": 1, b"px": 1, b"pt": 96 / 72, b"pc": 16, b"in": 96, b"cm": 96 / 2.54, b"mm": 96 / 25.4}


def suffix_of(head: bytes, formats: dict[str, bytes]) -> str | None:
    return next((suffix for suffix, mark in formats.items() if re.match(mark, head, re.DOTALL)), None)


def image_size(content: bytes, suffix: str) -> list[int] | None:
    """Width and height in pixels as a browser shows them, or None if the file does not say."""
    size: tuple[float, ...] = ()
    try:
        if suffix == ".png":
            size = struct.unpack_from(">II", content, 16)
        elif suffix == ".gif":
            size = struct.unpack_from("<HH", content, 6)
        elif suffix == ".jpg":
            size = _jpeg_size(content)
        elif suffix == ".webp":
            size = _webp_size(content)
        elif suffix == ".svg":
            size = _svg_size(content)
    except (struct.error, ValueError):
        return None
    return [round(side) for side in size] if size and all(1 <= side < 2**31 for side in size) else None


def _jpeg_size(content: bytes) -> tuple[int, int]:
    offset, turned = 2, False
    while True:
        marker, length = struct.unpack_from(">xBH", content, offset)
        if marker == 0xE1 and content.startswith(b"Exif\0\0", offset + 4):
            turned = _is_turned(content[offset + 10 : offset + 2 + length])
        elif 0xC0 <= marker <= 0xCF and marker not in (0xC4, 0xC8, 0xCC):
            height, width = struct.unpack_from(">HH", content, offset + 5)
            return (height, width) if turned else (width, height)
        offset += 1 if marker == 0xFF else 2 + length


def _is_turned(exif: bytes) -> bool:
    """Phones store portraits sideways, with an orientation (tag 0x112) from 5 to 8."""
    order = "<" if exif.startswith(b"II") else ">"
    (start,) = struct.unpack_from(f"{order}I", exif, 4)
    (entries,) = struct.unpack_from(f"{order}H", exif, start)
    tags = (struct.unpack_from(f"{order}H6xH", exif, start + 2 + 12 * index) for index in range(entries))
    return any(tag == 0x112 and value >= 5 for tag, value in tags)


def _webp_size(content: bytes) -> tuple[int, int]:
    if content[12:16] == b"VP8X":
        return int.from_bytes(content[24:27], "little") + 1, int.from_bytes(content[27:30], "little") + 1
    if content[12:16] == b"VP8L":
        (bits,) = struct.unpack_from("<I", content, 21)
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    width, height = struct.unpack_from("<HH", content, 26)
    return width & 0x3FFF, height & 0x3FFF


def _svg_size(content: bytes) -> tuple[float, ...]:
    tag = re.search(rb"<svg\s[^>]*", content)
    attributes = dict(re.findall(rb"""([\w:-]+)\s*=\s*["']([^"']*)""", tag[0] if tag else b""))
    lengths = [re.fullmatch(rb"([\d.]+)(\w*)", attributes.get(side, b"")) for side in (b"width", b"height")]
    size = [float(found[1]) * _PIXELS_PER[found[2]] for found in lengths if found and found[2] in _PIXELS_PER]
    if len(size) != 2:
        size = [float(number) for number in attributes.get(b"viewBox", b"").replace(b",", b" ").split()[2:]]
    return tuple(size) if len(size) == 2 else ()
