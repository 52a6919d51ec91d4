"""The limits that `lectrace.toml` can set."""

from __future__ import annotations


class Limits:
    """A plain class, since importing `dataclasses` would slow the start of every lecture."""

    def __init__(
        self,
        max_items: int = 200,
        max_cells: int = 1_000,
        max_string: int = 10_000,
        max_output: int = 1_000_000,
        max_steps: int = 200_000,
        timeout: float = 600,
    ) -> None:
        self.max_items = max_items
        self.max_cells = max_cells
        self.max_string = max_string
        self.max_output = max_output
        self.max_steps = max_steps
        self.timeout = timeout
