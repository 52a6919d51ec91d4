"""An event loop that blocks, as Python's own does. Pyodide's cannot in every browser."""

from __future__ import annotations

import asyncio
import time
import warnings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Loop(asyncio.BaseEventLoop):
    """With no sockets and no threads, only a timer can end a wait."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self

    def select(self, timeout: float | None) -> list[object]:
        time.sleep(1 if timeout is None else timeout)
        return []

    def _process_events(self, events: list[object]) -> None:
        pass

    def _write_to_self(self) -> None:
        pass


def install() -> None:
    module: Any = asyncio
    module.run = asyncio.runners.run
    module._set_running_loop(None)
    with warnings.catch_warnings(action="ignore"):
        module.set_event_loop_policy(None)
        module.get_event_loop_policy()._loop_factory = _Loop
