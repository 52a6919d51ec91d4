"""One running call of a lecture function."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Function


class Call:
    __slots__ = (
        "cleared",
        "first",
        "frame",
        "function",
        "marks",
        "number",
        "owes_step",
        "parent",
        "raised",
        "reached",
        "seen",
        "shown",
        "shows_all",
        "statement",
        "steady",
        "throwing",
    )

    def __init__(self, frame: Any, function: Function, shows_all: bool) -> None:
        self.frame = frame
        self.function = function
        self.parent: Call | None = None
        self.number = -1
        """Its row in the trace's `calls`; -1 until this stay on the stack has a step."""
        self.first = -1
        """The row of its first stay."""
        self.statement = function.header
        self.reached = -1
        """Only a loop can take the run back to a statement whose `order` is not above this."""
        self.owes_step = False
        """The statement has begun, or a call has come back to it, since its last step."""
        self.steady = False
        """`statement` is surely what is running, from its start."""
        self.raised: BaseException | None = None
        self.throwing = False
        self.shows_all = shows_all
        self.marks: dict[str, None] = {}
        self.seen: dict[str, Any] = {}
        """The object that each name held at the last step."""
        self.shown: dict[str, int] = {}
        self.cleared: tuple[str, ...] = ()
        """Names that `@clear` takes off the panel at the next step."""

    def __call__(self, frame: object, event: str, argument: object) -> None:
        """A suspended generator keeps its Call in `f_trace`, where it may get events that are no steps."""
