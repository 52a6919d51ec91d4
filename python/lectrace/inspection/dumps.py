"""`inspect_bytes`."""

from __future__ import annotations

import struct

from lectrace._arguments import wrong
from lectrace.inspection.display import showing
from lectrace.inspection.notation import more
from lectrace.values.introspection import is_loaded_subclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Unpack

    from lectrace.inspection.options import Given

_ROW = 16
_EXPONENT_BITS = {2: 5, 4: 8, 8: 11}
"""Of an IEEE 754 float, by its size in bytes."""


def inspect_bytes(value: object, label: str = "", **options: Unpack[Given]) -> None:
    """Show a hex dump of a buffer, a string's UTF-8, an integer, or a float with its fields marked."""
    with showing("inspect_bytes", options) as display:
        content, encoding = _encoded(value)
        shown = bytes(content[: display.options.max_items * _ROW])
        length = len(content)
        title = ", ".join(filter(None, (type(value).__name__, encoding)))
        title = ": ".join(filter(None, (display.label(label), title)))
        block: dict[str, object] = {
            "kind": "bytes",
            "title": title,
            "hex": shown.hex().upper(),
            "length": length,
        }
        lines = [_row(offset, shown[offset : offset + _ROW]) for offset in range(0, len(shown), _ROW)]
        if length > len(shown):
            lines.append(more(length - len(shown)))
        if encoding.startswith("IEEE"):
            block["bits"] = fields = _float_fields(shown)
            lines += [f"{field['name']:8}  {field['bits']}  {field['meaning']}" for field in fields]
        display.add(block, f"{title} ({length:,} byte{'s' * (length != 1)})", *lines)


def _encoded(value: Any) -> tuple[bytes | memoryview, str]:
    """Numbers are big-endian, so that their bits read from the most significant on."""
    cls = type(value)
    if isinstance(value, str):
        return value.encode("utf-8", "surrogatepass"), "UTF-8"
    if isinstance(value, float):
        return struct.pack(">d", value), "IEEE 754, big-endian"
    if is_loaded_subclass(cls, "numpy", "float16", "float32"):
        return struct.pack(f">{value.dtype.char}", value), "IEEE 754, big-endian"
    if isinstance(value, int) or is_loaded_subclass(cls, "numpy", "integer"):
        number, signed = int(value), bool(value < 0)
        bits = (~number).bit_length() + 1 if signed else number.bit_length()
        size = getattr(value, "itemsize", max((bits + 7) // 8, 1))
        return number.to_bytes(size, "big", signed=signed), "two's complement, " * signed + "big-endian"
    try:
        view = memoryview(
            value.detach().cpu().numpy() if is_loaded_subclass(cls, "torch", "Tensor") else value
        )
    except (TypeError, ValueError):
        raise wrong("inspect_bytes", "value", "a buffer, a string, an integer or a float", value) from None
    if "O" in view.format:
        raise TypeError(
            "inspect_bytes(): an array of objects holds only their addresses. Use a numeric dtype."
        )
    return view.cast("B") if view.c_contiguous and view.nbytes else view.tobytes(), ""


def _row(offset: int, row: bytes) -> str:
    letters = "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)
    return f"{offset:08X}  {row.hex(' ').upper():{_ROW * 3 - 1}}  |{letters}|"


def _float_fields(content: bytes) -> list[dict[str, str]]:
    bits = f"{int.from_bytes(content, 'big'):0{len(content) * 8}b}"
    split = 1 + _EXPONENT_BITS[len(content)]
    sign, exponent, fraction = bits[0], bits[1:split], bits[split:]
    stored, bias, part = int(exponent, 2), 2 ** (split - 2) - 1, int(fraction, 2) / 2 ** len(fraction)
    if "0" not in exponent:
        scale, digits = "all ones", "not a number" if part else "infinity"
    elif stored:
        scale, digits = f"2^({stored} - {bias}) = 2^{stored - bias}", repr(1 + part)
    else:
        scale, digits = f"2^{1 - bias}" + (", subnormal" if part else ""), repr(part)
    return [
        {"name": "sign", "bits": sign, "meaning": "negative" if sign == "1" else "positive"},
        {"name": "exponent", "bits": exponent, "meaning": scale},
        {"name": "fraction", "bits": fraction, "meaning": digits},
    ]
