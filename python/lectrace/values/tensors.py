"""torch tensors and models."""

from __future__ import annotations

import marshal
import sys
from itertools import islice

from lectrace.values.arrays import STATS_UP_TO, of_cells, shown_along_axes, statistics
from lectrace.values.instances import of_fields
from lectrace.values.looking import quietly, without_addresses
from lectrace.values.reading import Reading, halves, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

# Each parameter on show is checked at every step, so a larger model shows only its structure.
_PARAMETERS_SHOWN = 8


def read_tensor(obj: Any, limits: Limits) -> Reading:
    torch = sys.modules["torch"]

    def look() -> tuple[list[int], str, list[str], list[Any] | None, float | None]:
        with torch._C.DisableTorchFunction():
            shape = list(obj.shape)
            notes = [str(obj.device)] * (not obj.is_cpu) + ["requires_grad"] * obj.requires_grad
            whole = _dense(torch, obj)
            if whole is None:
                return shape, str(obj.dtype), notes, None, None
            shown = shown_along_axes(shape, limits)
            # The sum notices most changes between the corners, where the statistics would differ.
            total = whole.sum().item() if shown != shape and whole.numel() <= STATS_UP_TO else None
            return shape, str(obj.dtype), notes, _corners(torch, whole, shown).reshape(-1).tolist(), total

    seen = look()
    shape, dtype, notes, cells, total = seen
    shown = [0] * len(shape) if cells is None else shown_along_axes(shape, limits)
    details: dict[str, Any] = {
        "shape": shape,
        "shown": shown,
        "dtype": dtype,
        **({"notes": notes} if notes else {}),
    }
    kind = type(cells[0]).__name__ if cells and type(cells[0]) is not complex else None
    if kind and total is not None:
        with torch._C.DisableTorchFunction():
            numbers = _dense(torch, obj).cpu().double().reshape(-1)
            known = numbers[numbers == numbers]
            details["stats"] = statistics(known, len(numbers) - len(known), lambda x: x.std(unbiased=False))
    reading = of_cells(obj, kind, cells or [], details)
    reading.fragile = reading.fragile or bool(notes)  # It may hold a whole graph, or a device's memory.
    token = marshal.dumps(seen, 2)  # As bytes, NaN equals itself and -0.0 differs from 0.0.
    return polled(reading, lambda: marshal.dumps(look(), 2) == token)


def _dense(torch: Any, tensor: Any) -> Any:
    """None if it has no cells to show at a fair price."""
    if tensor.is_meta:
        return None
    tensor = tensor.detach()
    if tensor.layout is not torch.strided:
        return tensor.to_dense() if tensor.numel() <= STATS_UP_TO else None
    return tensor.dequantize() if tensor.is_quantized else tensor.resolve_conj().resolve_neg()


def _corners(torch: Any, tensor: Any, shown: list[int]) -> Any:
    # The longest axis goes first, so that what gets copied is small.
    for axis in sorted(range(len(shown)), key=lambda axis: -tensor.shape[axis]):
        size = tensor.shape[axis]
        if shown[axis] < size:
            head, tail = halves(shown[axis])
            tensor = torch.cat((tensor.narrow(axis, 0, head), tensor.narrow(axis, size - tail, tail)), axis)
    return tensor


def read_model(obj: Any, limits: Limits) -> Reading:
    if "_modules" not in obj.__dict__:
        return polled(of_fields(obj, {}, limits))  # Its `__init__` has only begun.
    few = dict(islice(obj.named_parameters(), _PARAMETERS_SHOWN + 1))
    public = {
        k: v for k, v in obj.__dict__.items() if not k.startswith("_") and type(v) in (bool, int, float, str)
    }
    reading = of_fields(obj, public | (few if len(few) <= _PARAMETERS_SHOWN else {}), limits)
    count = sum(parameter.numel() for parameter in obj.parameters())
    text = without_addresses(quietly(repr, obj))[: limits.max_string]
    reading.details = {**(reading.details or {}), "text": text, "notes": [f"{count:,} parameters"]}
    parts = [part.__dict__ for part in obj.modules()]
    reading.holders = (obj.__dict__, *(part[name] for part in parts for name in ("_modules", "_parameters")))
    reading.fragile = True
    return reading
