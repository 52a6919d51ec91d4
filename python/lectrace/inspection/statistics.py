"""`inspect_numeric`."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import pairwise

from lectrace._arguments import wrong
from lectrace.inspection.display import showing
from lectrace.values.introspection import is_loaded_subclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Any, Unpack

    from lectrace.inspection.display import Display
    from lectrace.inspection.options import Given

_MOST_BINS = 10
_MOST_UNIT_BINS = 20
_BAR = 30
_MOST_CELLS = 10_000_000


def inspect_numeric(values: Collection[Any], label: str = "", **options: Unpack[Given]) -> None:
    """Show count, min, max, sum, mean, population `stddev` and a histogram. NaN is counted apart."""
    with showing("inspect_numeric", options) as display:
        numbers = _numbers(values)
        known = sorted(number for number in numbers if number == number)
        facts = {"count": str(len(known))}
        if len(known) < len(numbers):
            facts["nan"] = str(len(numbers) - len(known))
        try:
            facts |= {name: _written(figure) for name, figure in _statistics(known).items()}
            finite = [number for number in known if math.isfinite(number)]
        except OverflowError:
            raise ValueError(
                "inspect_numeric(): a value is too large for a float. Scale them down."
            ) from None
        display.add_facts(display.label(label), facts)
        if finite:
            _add_histogram(display, finite)


def _numbers(values: Any) -> list[float]:
    if is_loaded_subclass(type(values), "pandas", "Series", "DataFrame"):
        values = values.to_numpy(dtype=object, na_value=math.nan)
    if hasattr(values, "shape") and hasattr(values, "reshape"):
        if (size := math.prod(values.shape)) > _MOST_CELLS:
            raise ValueError(f"inspect_numeric(): {size:,} cells are too many. Pass at most {_MOST_CELLS:,}.")
        values = [math.nan if cell is None else cell for cell in values.reshape(-1).tolist()]
    if isinstance(values, str | dict) or not hasattr(values, "__len__") or hasattr(values, "__next__"):
        remedy = "Looking would use up an iterator: pass a list of it." if hasattr(values, "__next__") else ""
        remedy = "Pass its values()." if isinstance(values, dict) else remedy
        raise wrong("inspect_numeric", "values", "a collection of numbers", values, remedy)
    return [value if type(value) in (int, float) else _number(value) for value in values]


def _number(value: Any) -> float:
    for conversion in ("__index__", "__float__"):
        try:
            number: float = getattr(value, conversion)()
        except (AttributeError, TypeError, ValueError, RuntimeError):
            continue
        return number
    raise wrong("inspect_numeric", "each value", "a real number", value)


def _statistics(ordered: list[float]) -> dict[str, float]:
    if not ordered:
        return {}
    total = sum(ordered)
    if isinstance(total, float) and math.isfinite(total):
        total = math.fsum(ordered)
    mean = total / len(ordered)
    # `hypot` neither overflows nor loses small terms, as a sum of squares would.
    root = math.sqrt(len(ordered))
    spread = math.hypot(*((number - mean) / root for number in ordered))
    if not math.isfinite(mean):
        spread = math.nan
    elif ordered[0] == ordered[-1]:
        spread = 0
    return {"min": ordered[0], "max": ordered[-1], "sum": total, "mean": mean, "stddev": spread}


def _add_histogram(display: Display, ordered: list[float]) -> None:
    low, high = ordered[0], ordered[-1]
    edges: list[float]
    whole = low == high or (high - low < _MOST_UNIT_BINS and all(number % 1 == 0 for number in ordered))
    if whole:
        edges = [low + step for step in range(int(high - low) + 2)]
        names = [_written(edge) for edge in edges[:-1]]
    else:
        bins = min(len(ordered), _MOST_BINS)
        width = high / bins - low / bins
        edges = [low * (1 - step / bins) + high * (step / bins) for step in range(bins + 1)]
        # Rounding puts 0.3 on the edge that reads 0.3, rather than just below 0.30000000000000004.
        edges[1:-1] = [round(edge, 9 - math.floor(math.log10(width or 1))) for edge in edges[1:-1]]
        names = [f"{_written(start)} to {_written(end)}" for start, end in pairwise(edges)]
    starts = [0, *(bisect_left(ordered, edge) for edge in edges[1:-1]), len(ordered)]
    counts = [end - start for start, end in pairwise(starts)]
    margin, name_width = " " * display.options.indent, max(map(len, names))
    lines = [
        f"{margin}{name:>{name_width}} │{'█' * math.ceil(_BAR * count / max(counts))} {count}"
        for name, count in zip(names, counts, strict=True)
    ]
    display.add(
        {"kind": "histogram", "edges": edges, "counts": counts} | ({"whole": True} if whole else {}), *lines
    )


def _written(number: float) -> str:
    if isinstance(number, int):
        return str(number)
    return f"{number:.4f}".rstrip("0").rstrip(".") if 1 <= abs(number) < 1e15 else f"{number:.6g}"
