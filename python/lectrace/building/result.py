"""One traced lecture, fresh or from the cache."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal

    from lectrace.tracing.job import Outcome


class Result:
    def __init__(self, path: str, outcome: Outcome, trace: bytes, seconds: float | None = None) -> None:
        from hashlib import sha256  # Not before the first lecture has started.

        self.path = path
        self.outcome = outcome
        self.trace = trace
        self.seconds = seconds
        """None if no process ran."""
        self.digest = sha256(trace).hexdigest()
        self.entry: str | None = None
        """Its name in the cache, if it is there."""

    @property
    def status(self) -> Literal["traced", "reused", "failed"]:
        return "failed" if self.outcome["error"] else "reused" if self.seconds is None else "traced"
