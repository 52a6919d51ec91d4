"""Bounds the time spent on libraries' objects that stand unchanged through a script's long loops.

Only reading a figure or a table again tells that it has not changed, and a notebook has dozens on show. Once
that has cost too much, an idle one shows as "not recorded" until the run comes to a new statement. The costs
are estimates in microseconds, since a clock would make each trace differ.
"""

from __future__ import annotations

from math import prod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.values.heap import Heap
    from lectrace.values.watch import Node

_COST_OF_A_RUN = 500_000
_COST_OF_AN_OBJECT = 20_000
_REPEATS_BETWEEN_CHECKS = 32


class IdleObjects:
    def __init__(self, heap: Heap) -> None:
        self._heap = heap
        self._seen: set[object] = set()
        self._repeats = self._polls = self._spent = 0
        self._idle: dict[int, int] = {}
        """What each object has cost since it last changed."""
        self._checked_at = 0
        self._left_out: list[Node] = []

    def before_step(self, statement: object) -> None:
        if statement not in self._seen:
            self._seen.add(statement)
            self._repeats = 0
            self.restore()
        else:
            self._repeats += 1
            if self._repeats % _REPEATS_BETWEEN_CHECKS == 0:
                self._check()

    def restore(self) -> None:
        if self._left_out:
            self._heap.read_again(self._left_out)
            self._checked_at = self._heap.step + 1  # To come back is no change.
            self._left_out = []

    def _check(self) -> None:
        heap, before = self._heap, self._idle
        polls, self._polls = heap.watch.polls - self._polls, heap.watch.polls
        self._idle = {node.ref: _COST_OF_AN_OBJECT for node in self._left_out}
        for ref, node in list(heap.watch.libraries.items()):
            if node.changed_at < self._checked_at:
                cost = polls * _cost_of(node)
                self._spent += cost
                self._idle[ref] = before.get(ref, 0) + cost
                if self._idle[ref] >= _COST_OF_AN_OBJECT and self._spent >= _COST_OF_A_RUN:
                    heap.leave_out(node)
                    self._left_out.append(node)
        self._checked_at = heap.step


def _cost_of(node: Node) -> int:
    details = node.details or {}
    if node.reading and node.reading.probe:
        return 2 + int(prod(details["shape"])) // 2_500 if "shape" in details else 50
    return 150 + len(details.get("text", "")) + 10 * len(node.content)
