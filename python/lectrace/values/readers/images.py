"""Thumbnails of image-shaped arrays and tensors, and PIL images."""

from __future__ import annotations

import sys
from binascii import b2a_base64
from io import BytesIO
from math import prod

from lectrace.values.reading import Reading, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits

    # Images, height, width and channels.
    Shape = tuple[int, int, int, int]

_SIDE = 112
_LEAST_SIDE = 8
_IMAGES = 4
# Each change stores a thumbnail. Those of one shape get coarser past the first, and stop at the second.
_BYTES_OF_A_SHAPE = (600_000, 1_200_000)
_BYTES_IN_ALL = 6_000_000
_AVERAGED_UP_TO = 1_000_000

_spent: dict[Shape, int] = {}


def image_shape(shape: list[int]) -> tuple[Shape, bool] | None:
    """Also whether the channels come before the rows. `src/viewer/model/arrays/images.ts` is its twin."""
    if not 2 <= len(shape) <= 4:
        return None
    last = len(shape) > 2 and shape[-1] in (1, 3, 4)
    first = not last and len(shape) > 2 and shape[-3] in (1, 3, 4)
    *outer, height, width = shape[:-1] if last else shape
    channels = shape[-1] if last else outer.pop() if first else 1
    if min(height, width) < (2 if last and channels == 3 else _LEAST_SIDE):
        return None
    return (prod(outer), height, width, channels), first


def sampler(shape: list[int]) -> tuple[Callable[[Any], Any], Shape] | None:
    """A function that takes a thumbnail's cells from an array or tensor, and the whole's shape as images."""
    found = image_shape(shape)
    if found is None or not (side := _side_for(found[0])):
        return None
    whole, channels_first = found
    _, height, width, channels = whole
    stride = -(-max(height, width) // side)
    if height // stride == 0 or width // stride == 0:
        return None
    # Two batch axes are as in feature maps, of which those of the first image are taken.
    nested = len(shape) == 4 and not channels_first and shape[-1] != channels
    rows_at = -3 if shape[-1] == channels and not channels_first else -2

    def sample(array: Any) -> Any:
        array = array[0] if nested else array
        if rows_at == -2:
            array = array.swapaxes(-3, -2).swapaxes(-2, -1) if channels_first else array[..., None]
        array = array[None] if array.ndim == 3 else array
        return array[:_IMAGES, ::stride, ::stride]

    return sample, whole


def thumbnail(cells: Any, whole: Shape, dtype: str, as_bytes: Callable[[Any], bytes]) -> dict[str, Any]:
    """`cells` are a sample, as floats. `as_bytes` takes levels from 0 to 255."""
    finite = cells[abs(cells) < float("inf")]
    least, most = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    usual = 255 if dtype.endswith("uint8") and most > 1 else 1 if least >= 0 and most <= 1 else 0
    black, white = (0, usual) if usual else (least, most)
    levels = ((cells - black) * (255 / ((white - black) or 1))).clip(0, 255).round()
    levels[levels != levels] = 0
    stored = _stored(list(cells.shape), as_bytes(levels), whole)
    return stored if usual else {**stored, "range": [repr(black), repr(white)]}


def read_image(obj: Any, limits: Limits) -> Reading:
    """A PIL image."""
    cls, (width, height) = type(obj), obj.size
    text = f"<{cls.__module__}.{cls.__name__} image mode={obj.mode} size={width}x{height}>"
    details: dict[str, Any] = {"text": text, "notes": [obj.mode, f"{width}×{height}"]}
    channels = 4 if "A" in obj.mode or "transparency" in obj.info else 1 if obj.mode[:1] in "1LIF" else 3
    whole = (1, height, width, channels)
    side = _side_for(whole)

    def state() -> tuple[Any, ...]:
        unread = bool(getattr(obj, "tile", None))
        return obj.mode, obj.size, obj.tell(), unread, None if unread else _reduced(obj, side, channels)

    seen = state()
    small = _reduced_from_file(obj, side, channels) if seen[3] else seen[4]
    if small:
        details["thumbnail"] = _stored([1, small[0][1], small[0][0], channels], small[1], whole)
    reading = Reading(("object", cls.__name__, (), None), [], details)
    reading.fragile = True
    return polled(reading, lambda: state() == seen)


def _reduced(image: Any, side: int, channels: int) -> tuple[tuple[int, int], bytes] | None:
    if not side or 0 in image.size:
        return None
    filters = sys.modules["PIL.Image"].Resampling
    stride = -(-max(image.size) // side)
    size = (max(1, image.width // stride), max(1, image.height // stride))
    averaged = image.width * image.height <= _AVERAGED_UP_TO and not image.mode.startswith("I;")
    try:
        small = image.resize(size, filters.BOX if averaged else filters.NEAREST)
        if small.mode[0] in "IF":
            small = small.convert("F")
            least, most = small.getextrema()
            small = small.point(lambda level: (level - least) * (255 / ((most - least) or 1)))
        return size, small.convert({1: "L", 3: "RGB", 4: "RGBA"}[channels]).tobytes()
    except (ValueError, OSError):  # It is closed, damaged, or in a mode that PIL cannot convert.
        return None


def _reduced_from_file(image: Any, side: int, channels: int) -> tuple[tuple[int, int], bytes] | None:
    """PIL decodes a file when it is first needed, and then closes it. So a second copy is decoded."""
    source = BytesIO(image.fp.getvalue()) if type(image.fp) is BytesIO else image.filename
    try:
        with sys.modules["PIL.Image"].open(source) as copy:
            copy.seek(image.tell())
            return _reduced(copy, side, channels)
    except (ValueError, OSError, EOFError):
        return None


def _side_for(whole: Shape) -> int:
    """The longest side that a thumbnail may have now; 0 for none."""
    spent = _spent.get(whole, 0)
    if spent > _BYTES_OF_A_SHAPE[1] or sum(_spent.values()) > _BYTES_IN_ALL:
        return 0
    return _SIDE // (2 if whole[0] > 1 else 1) // (3 if spent > _BYTES_OF_A_SHAPE[0] else 1)


def _stored(shape: list[int], pixels: bytes, whole: Shape) -> dict[str, Any]:
    _spent[whole] = _spent.get(whole, 0) + len(pixels)
    return {"shape": shape, "pixels": b2a_base64(pixels, newline=False).decode(), "of": list(whole)}
