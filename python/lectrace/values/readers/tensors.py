"""torch tensors and models."""

from __future__ import annotations

import marshal
import sys
from itertools import islice

from lectrace.values.introspection import call_muted, without_addresses
from lectrace.values.readers.arrays import STATS_UP_TO, of_cells, shown_along_axes, statistics
from lectrace.values.readers.instances import of_fields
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
        has_stats = corners is not None and whole.numel() <= STATS_UP_TO and not whole.is_complex()

        def sample(tensor: Any) -> tuple[list[Any], float]:
            if tensor is None:
                return [], 0
            # The sum notices most changes between the corners, where the statistics would differ.
            cells = tensor.reshape(-1) if corners is None else tensor.take(corners)
            return cells.tolist(), tensor.sum().item() if has_stats else 0

        cells, _ = seen = sample(whole)
        details: dict[str, Any] = {"shape": shape, "shown": shown, "dtype": str(obj.dtype)}
        if notes := [str(obj.device)] * (not obj.is_cpu) + ["requires_grad"] * obj.requires_grad:
            details["notes"] = notes
        if has_stats:
            numbers = whole.cpu().double().reshape(-1)
            known = numbers[numbers == numbers]
            details["stats"] = statistics(known, len(numbers) - len(known), lambda x: x.std(unbiased=False))
    kind = type(cells[0]).__name__ if cells and type(cells[0]) is not complex else None
    reading = of_cells(obj, kind, cells, details)
    reading.fragile = reading.fragile or bool(notes)  # It may hold a whole graph, or a device's memory.
    token = marshal.dumps(seen, 2)  # As bytes, NaN equals itself and -0.0 differs from 0.0.

    def unchanged() -> bool:
        with torch._C.DisableTorchFunction():
            return _layout(obj) == layout and marshal.dumps(sample(_dense(torch, obj)), 2) == token

    return polled(reading, unchanged)


def _layout(tensor: Any) -> tuple[Any, ...]:
    return tensor.shape, tensor.dtype, tensor.device, tensor.requires_grad


def _dense(torch: Any, tensor: Any) -> Any:
    """None if it has no cells to show at a fair price."""
    if tensor.is_meta:
        return None
    if tensor.requires_grad:
        tensor = tensor.detach()
    if tensor.layout is not torch.strided:
        return tensor.to_dense() if tensor.numel() <= STATS_UP_TO else None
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
    public = {
        k: v for k, v in obj.__dict__.items() if not k.startswith("_") and type(v) in (bool, int, float, str)
    }
    reading = of_fields(obj, public | (few if len(few) <= _PARAMETERS_SHOWN else {}), limits)
    count = sum(parameter.numel() for parameter in obj.parameters())
    text = without_addresses(call_muted(repr, obj))[: limits.max_string]
    reading.details = {**(reading.details or {}), "text": text, "notes": [f"{count:,} parameters"]}
    parts = [part.__dict__ for part in obj.modules()]
    reading.holders = (obj.__dict__, *(part[name] for part in parts for name in ("_modules", "_parameters")))
    reading.fragile = True
    return reading
