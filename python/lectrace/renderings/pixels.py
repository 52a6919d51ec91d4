"""Makes an image file's content from a PIL image, an array, or an object that can draw itself."""

from __future__ import annotations

import binascii
import struct
import zlib
from io import BytesIO

from lectrace.renderings import formats
from lectrace.renderings.specs import is_instance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._session import Session

FORMS = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpeg"}

# A smaller array is enlarged, since a browser would blur its cells.
_LEAST_SIDE = 224
_PNG_COLOUR_TYPES = {1: 0, 3: 2, 4: 6}


def content_of(picture: Any) -> bytes | str | None:
    """None if it is no picture."""
    if is_instance(picture, "PIL.Image", "Image"):
        buffer = BytesIO()
        usual = picture.mode in ("1", "L", "LA", "P", "RGB", "RGBA", "I;16")
        (picture if usual else picture.convert("RGB")).save(buffer, "PNG")
        return buffer.getvalue()
    if is_instance(picture, "numpy", "ndarray"):
        return _of_array(picture.view(), channels_first=False)
    if is_instance(picture, "torch", "Tensor"):
        return _of_array(picture.detach().cpu(), channels_first=True)
    bundle = form_of(picture, "mimebundle", include=None, exclude=None)
    bundle = bundle if isinstance(bundle, dict) else {}
    found = (form_of(picture, name) or bundle.get(media_type) for media_type, name in FORMS.items())
    return next(filter(None, found), None)


def form_of(value: object, name: str, **options: object) -> Any:
    """What Jupyter's `_repr_<name>_` gives, if the class has it: some objects claim every attribute."""
    method = f"_repr_{name}_"
    try:
        found = getattr(value, method)(**options) if hasattr(type(value), method) else None
    except NotImplementedError:
        return None
    return found[0] if isinstance(found, tuple) else found


def image_content(session: Session, content: bytes | str) -> dict[str, object]:
    """The `src` and `size` of a rendering. A text is an SVG, or else base64."""
    if isinstance(content, str):
        content = _as_file(content) if content.lstrip().startswith("<") else binascii.a2b_base64(content)
    suffix = formats.suffix_of(content[: formats.HEAD], formats.IMAGES)
    if suffix is None:
        raise ValueError(
            f"image(): the picture's data, which starts with {content[:12]!r}, is no PNG, JPEG or SVG."
        )
    size = formats.image_size(content, suffix)
    return {"src": session.add_media(content, suffix)} | ({"size": size} if size else {})


def _as_file(svg: str) -> bytes:
    """Within a page an SVG needs no namespace, but as a file it does."""
    opening = svg[svg.find("<svg") :].partition(">")[0]
    return (
        svg if "xmlns=" in opening else svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    ).encode()


def _of_array(array: Any, channels_first: bool) -> bytes:
    shape = tuple(array.shape)
    cells = array[0] if len(shape) == 4 and shape[0] == 1 else array
    if cells.ndim == 2:
        cells = cells[:, :, None]
    elif (
        cells.ndim == 3
        and cells.shape[0] in (1, 3, 4)
        and (channels_first or cells.shape[2] not in (1, 3, 4))
    ):
        cells = cells.swapaxes(0, 1).swapaxes(1, 2)
    if cells.ndim != 3 or cells.shape[2] not in (1, 3, 4) or 0 in shape:
        raise ValueError(
            f"image(): an array must be height × width, with 1, 3 or 4 channels first or last, "
            f"but this one has shape {shape}. For a batch, pass one image: image(batch[0])."
        )
    height, width, channels = cells.shape
    levels = _levels(cells)
    scale = max(1, _LEAST_SIDE // max(height, width))
    rows = []
    for start in range(0, len(levels), width * channels):
        row = levels[start : start + width * channels]
        if scale > 1:
            row = b"".join(row[at : at + channels] * scale for at in range(0, len(row), channels))
        rows.append((b"\0" + row) * scale)
    header = struct.pack(">IIBBBBB", width * scale, height * scale, 8, _PNG_COLOUR_TYPES[channels], 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(b"".join(rows)), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )


def _levels(cells: Any) -> bytes:
    """Bytes and fractions from 0 to 1 stand as they are. Other numbers are stretched from black to white."""
    dtype = str(cells.dtype).removeprefix("torch.")
    if not dtype.startswith(("bool", "int", "uint", "float", "bfloat")):
        raise ValueError(f"image(): an array must hold real numbers, but this one holds {dtype}.")
    is_numpy = hasattr(cells, "astype")
    numbers = cells.astype("float64") if is_numpy else cells.double()
    finite = numbers[abs(numbers) < float("inf")]
    black, white = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    if black >= 0 and white <= 1:
        black, white = 0, 1
    elif black >= 0 and white <= 255 and (dtype == "uint8" or cells.shape[2] > 1):
        black, white = 0, 255
    numbers[numbers != numbers] = black
    levels = ((numbers - black) * (255 / ((white - black) or 1))).clip(0, 255).round()
    return bytes(levels.astype("uint8").tobytes() if is_numpy else levels.reshape(-1).byte().tolist())
