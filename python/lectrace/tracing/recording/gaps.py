"""Decides where a script that has passed `max_steps` goes on without steps."""

from __future__ import annotations

from collections import Counter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.program.statements import Statement
    from lectrace.tracing.recording.calls import Call

_FEW_CALLS = 2
_MOST_EXTRA_STEPS = 5_000


class Thinning:
    """Whatever repeats gets a small share of steps. Code that runs once keeps all of its own."""

    def __init__(self, max_steps: int) -> None:
        self._share = max(20, min(200, max_steps // 20))
        self._most = 2 * max_steps + _MOST_EXTRA_STEPS
        self._began: dict[tuple[Call, Statement], int] = {}
        self._callees: dict[tuple[Call, Statement], set[int]] = {}

    def spent(self, top: Call, steps: int) -> tuple[Call, Statement] | None:
        """The outermost loop, or statement that recurses or makes many calls, if it has had its share."""
        stack = [top]
        while stack[-1].parent:
            stack.append(stack[-1].parent)
        running = Counter(call.function for call in stack)
        while stack:
            call = stack.pop()
            key = (call, call.statement.outer_loop or call.statement)
            began, callees = self._began.setdefault(key, steps), self._callees.setdefault(key, set())
            callees.update(callee.number for callee in stack[-1:])
            recurses = bool(stack) and running[stack[-1].function] > 1
            if key[1].loop or recurses or len(callees) > _FEW_CALLS or steps > self._most:
                return key if steps - began >= self._share else None
        return None
