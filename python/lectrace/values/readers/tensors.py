"""torch tensors and models."""

from __future__ import annotations

import ctypes
import marshal
import sys
from _operator import is_
from itertools import islice

from lectrace.values.display.guard import display_text
from lectrace.values.readers import images
from lectrace.values.readers.arrays import of_cells, shown_along_axes
from lectrace.values.readers.instances import of_fields
from lectrace.values.readers.large_arrays import ALWAYS_CHECKED, may_compare, may_read, statistics
from lectrace.values.reading import Reading, ends, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

# Each parameter on show is checked at every step, so a larger model shows only its structure.
_PARAMETERS_SHOWN = 8
# torch stores these but computes little with them.
_STORAGE_ONLY = ("torch.float8", "torch.uint16", "torch.uint32", "torch.uint64")


def read_tensor(obj: Any, limits: Limits) -> Reading:
    torch = sys.modules["torch"]
    with torch._C.DisableTorchFunction():
        layout = _layout(obj)
        shape, whole = list(obj.shape), _dense(torch, obj)
        shown = [0] * len(shape) if whole is None else shown_along_axes(shape, limits)
        corners = None if whole is None or shown == shape else _corner_indices(torch, whole, shown)
        real = corners is not None and not whole.is_complex()
        size = (whole.numel(), whole.numel() * whole.element_size()) if real else (0, 0)
        summarised = real and may_read(*size)
        image = images.sampler(shape) if real else None

        def cells_of(tensor: Any) -> Any:
            if tensor is None:
                return []
            return (tensor.reshape(-1) if corners is None else tensor.take(corners)).tolist()

        def watched(tensor: Any) -> Any:
            if summarised:
                return _memory_of(tensor)
            # As bytes, NaN equals itself and -0.0 differs from 0.0.
            return marshal.dumps(cells_of(tensor), 2) + (
                bytes(_memory_of(image[0](tensor))) if image else b""
            )

        cells, seen = cells_of(whole), bytearray(watched(whole))
        details: dict[str, Any] = {"shape": shape, "shown": shown, "dtype": str(obj.dtype)}
        if notes := [str(obj.device)] * (not obj.is_cpu) + ["requires_grad"] * obj.requires_grad:
            details["notes"] = notes
        if summarised:
            details["stats"] = statistics(
                whole.cpu().reshape(-1), torch.Tensor.double, lambda x: x.std(unbiased=False)
            )
        if image:
            details["thumbnail"] = images.thumbnail(
                image[0](whole).cpu().double(),
                image[1],
                str(obj.dtype),
                lambda x: bytes(_memory_of(x.byte())),
            )
    kind = type(cells[0]).__name__ if cells and type(cells[0]) is not complex else None
    reading = of_cells(obj, kind, cells, details)
    reading.fragile = reading.fragile or bool(notes)  # It may hold a whole graph, or a device's memory.

    def unchanged() -> bool:
        with torch._C.DisableTorchFunction():
            affordable = not summarised or may_compare(*size)
            return _layout(obj) == layout and affordable and seen == watched(_dense(torch, obj))

    return polled(reading, unchanged)


def _memory_of(tensor: Any) -> Any:
    """Its cells as a buffer. `numpy()` would need NumPy, and would stop the tensor from being resized."""
    tensor = tensor.cpu().contiguous()
    size = tensor.numel() * tensor.element_size()
    if not tensor.data_ptr():  # A subclass that only wraps other tensors has no memory of its own.
        return marshal.dumps(tensor.tolist(), 2)
    buffer: Any = (ctypes.c_char * size).from_address(tensor.data_ptr())
    buffer.tensor = tensor
    return buffer


def _layout(tensor: Any) -> tuple[Any, ...]:
    return tensor.shape, tensor.dtype, tensor.device, tensor.requires_grad


def _dense(torch: Any, tensor: Any) -> Any:
    """None if it has no cells to show at a fair price."""
    if tensor.is_meta:
        return None
    if tensor.requires_grad:
        tensor = tensor.detach()
    if tensor.layout is not torch.strided:
        return tensor.to_dense() if tensor.numel() <= ALWAYS_CHECKED else None
    if tensor.is_quantized:
        return tensor.dequantize()
    if str(tensor.dtype).startswith(_STORAGE_ONLY):
        return tensor.float() if tensor.is_floating_point() else tensor.long()
    return tensor.resolve_conj().resolve_neg() if tensor.is_conj() or tensor.is_neg() else tensor


def _corner_indices(torch: Any, tensor: Any, shown: list[int]) -> Any:
    places = [0]
    for size, count in zip(tensor.shape, shown, strict=True):
        places = [place * size + index for place in places for index in ends(size, count)]
    return torch.tensor(places, dtype=torch.int64, device=tensor.device)


def read_model(obj: Any, limits: Limits) -> Reading:
    if "_modules" not in obj.__dict__:
        return polled(of_fields(obj, {}, limits))  # Its `__init__` has only begun.
    few = dict(islice(obj.named_parameters(), _PARAMETERS_SHOWN + 1))
    public = _settings_of(obj)
    reading = of_fields(obj, public | (few if len(few) <= _PARAMETERS_SHOWN else {}), limits)
    count = sum(parameter.numel() for parameter in obj.parameters())
    text = display_text(obj)[: limits.max_string]
    reading.details = {**(reading.details or {}), "text": text, "notes": [f"{count:,} parameters"]}
    reading.details["parameters"] = count
    layers = islice(obj.named_modules(), 1, limits.max_items)
    sizes = {path: sum(parameter.numel() for parameter in layer.parameters()) for path, layer in layers}
    reading.details["sizes"] = {path: size for path, size in sizes.items() if size}
    reading.fragile = True
    # A layer's text can show any of its settings, so only asking for the text tells that it is current.
    tensors = list(few.values())

    def unchanged() -> bool:
        parameters = list(obj.parameters())
        return (
            sum(parameter.numel() for parameter in parameters) == count
            and all(map(is_, parameters, tensors))
            and repr(_settings_of(obj)) == repr(public)
            and display_text(obj)[: limits.max_string] == text
        )

    return polled(reading, unchanged)


def _settings_of(model: Any) -> dict[str, Any]:
    own = model.__dict__.items()
    return {name: value for name, value in own if name[:1] != "_" and type(value) in (bool, int, float, str)}
