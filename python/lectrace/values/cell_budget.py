"""Bounds the room that the cells of arrays take, when a loop changes them all thousands of times."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

_WHOLE_ARRAYS = 200
_FEW_CELLS = 16
"""Up to this many take no more room than saying that they are left out."""


class CellBudget:
    """Arrays of one shape share it, since `u = step(u)` makes a new one each time."""

    def __init__(self, limits: Limits) -> None:
        self.left_out: set[int] = set()
        """The arrays whose last recorded state has no cells."""
        self._most = _WHOLE_ARRAYS * limits.max_cells
        self._spent: dict[tuple[int, ...], int] = {}

    def spend(self, details: dict[str, Any], cells: int) -> None:
        shape = tuple(details["shape"])
        self._spent[shape] = self._spent.get(shape, 0) + cells

    def summary(self, cells: list[Any], details: dict[str, Any]) -> dict[str, Any] | None:
        """The details to record in place of the cells. None while those are within the budget."""
        if len(cells) <= _FEW_CELLS or self._spent.get(tuple(details["shape"]), 0) <= self._most:
            return None
        kept = {name: value for name, value in details.items() if name not in ("stats", "thumbnail")}
        if "shown" in details:  # Only the corners were read.
            ends = [details["stats"][name] for name in ("min", "max") if "stats" in details]
        else:
            numbers = cells if str not in map(type, cells) else [n for n in map(_number, cells) if n == n]
            ends = [repr(min(numbers)), repr(max(numbers))] if numbers else []
        return kept | {"shown": [0] * len(details["shape"]), "range": ends}


def _number(cell: Any) -> Any:
    """What JSON would spoil is stored as a text."""
    return cell if type(cell) is not str else int(cell) if cell.lstrip("-").isdigit() else float(cell)
