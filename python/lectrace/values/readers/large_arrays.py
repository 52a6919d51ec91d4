"""What is known of all the cells of a cut array or tensor, and what it may cost to keep that true."""

from __future__ import annotations

from math import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

ALWAYS_CHECKED = 100_000
"""Up to this many cells, an array is compared whole at every step, however long the run."""
_MOST_BYTES = 160_000_000
# About two seconds of comparing. Each order of size has its own, so a data set cannot use up an image's.
_ALLOWANCE = 12_000_000_000
_COMPARISONS_IN_A_READING = 8
_BLOCK = 1 << 17

_spent: dict[int, int] = {}


def may_read(cells: int, size: int) -> bool:
    """Whether an array of `size` bytes can have statistics."""
    return 0 < size <= _MOST_BYTES and may_compare(cells, size, _COMPARISONS_IN_A_READING)


def may_compare(cells: int, size: int, times: int = 1) -> bool:
    """Once this is false the array is read again, without the statistics that could no longer be trusted."""
    if cells <= ALWAYS_CHECKED:
        return True
    order = size.bit_length()
    _spent[order] = _spent.get(order, 0) + size * times
    return _spent[order] <= _ALLOWANCE


def statistics(flat: Any, as_floats: Callable[[Any], Any], deviation: Callable[[Any], Any]) -> dict[str, Any]:
    """Of the cells other than NaN. It goes block by block, which spares a copy of the whole in doubles."""
    blocks = []
    for start in range(0, len(flat), _BLOCK):
        known = as_floats(flat[start : start + _BLOCK])
        if (least := known.min()) != least:
            known = known[known == known]
        if len(known):
            least = least if least == least else known.min()
            blocks.append((len(known), *map(float, (least, known.max(), known.mean(), deviation(known)))))
    count = sum(block[0] for block in blocks)
    if len(blocks) > 1:
        mean = sum(size / count * middle for size, _, _, middle, _ in blocks)
        variance = sum(n / count * (std * std + (m - mean) * (m - mean)) for n, _, _, m, std in blocks)
        figures = [min(block[1] for block in blocks), max(block[2] for block in blocks), mean, sqrt(variance)]
    else:
        figures = list(blocks[0][1:]) if blocks else [float("nan")] * 4
    return {
        **dict(zip(("min", "max", "mean", "std"), map(repr, figures), strict=True)),
        "nan": len(flat) - count,
    }
