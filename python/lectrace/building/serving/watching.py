"""Notices saved files. Polling needs no package, and works alike on every system and network drive."""

from __future__ import annotations

import time

from lectrace.building.disk import signature

INTERVAL = 0.05
_SETTLE = 0.015


class Watcher:
    def __init__(self) -> None:
        self.paths: set[str] = set()
        """Files and folders. A new one counts as changed, since it may have been before we first looked."""
        self._seen: dict[str, tuple[int, ...] | None] = {}
        self._next_poll = 0.0

    def changed(self) -> bool:
        began = time.monotonic()
        if began < self._next_poll:
            return False
        state = self._poll()
        # However many files there are, watching them takes a tenth of one core at most.
        self._next_poll = began + 10 * (time.monotonic() - began)
        if state == self._seen:
            return False
        # An editor empties or renames a file before it writes the new text, so wait for it to finish.
        for _ in range(10):
            time.sleep(_SETTLE)
            earlier, state = state, self._poll()
            if earlier == state:
                break
        self._seen = state
        return True

    def _poll(self) -> dict[str, tuple[int, ...] | None]:
        return {path: signature(path) for path in self.paths}
