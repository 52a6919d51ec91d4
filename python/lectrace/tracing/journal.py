"""How the recorder hands over its findings: lists that only grow, saved piece by piece.

Whatever was saved survives a crash, so a lecture that takes its process down still keeps its steps.
"""

from __future__ import annotations

import marshal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_SIZE_BYTES = 8


class Journal:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._logs: dict[str, list[Any]] = {}
        self._saved: dict[str, int] = {}

    def log(self, name: str, entries: list[Any] | None = None) -> list[Any]:
        """The list of that name. Entries must not change once they are in it."""
        return self._logs.setdefault(name, [] if entries is None else entries)

    def save(self) -> None:
        fresh = {name: log[self._saved.get(name, 0) :] for name, log in self._logs.items()}
        piece = marshal.dumps(fresh, 2)
        if b" at 0x" in piece:
            from lectrace.values.addresses import addresses_in

            # Only this process can tell an object's address from a number that looks like one.
            piece = marshal.dumps(fresh | {"addresses": addresses_in(piece)}, 2)
        self._write(len(piece).to_bytes(_SIZE_BYTES) + piece)
        self._saved = {name: self._saved.get(name, 0) + len(entries) for name, entries in fresh.items()}


class Logs(dict[str, "list[Any]"]):
    def __missing__(self, name: str) -> list[Any]:
        return self.setdefault(name, [])


def read_journal(data: bytes) -> Logs:
    """A last piece that was cut short is left out."""
    logs, start = Logs(), _SIZE_BYTES
    while start <= len(data):
        end = start + int.from_bytes(data[start - _SIZE_BYTES : start])
        if end > len(data):
            break
        for name, entries in marshal.loads(data[start:end]).items():
            logs[name] += entries
        start = end + _SIZE_BYTES
    return logs
