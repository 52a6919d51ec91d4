"""One running call of a lecture function."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Function, Statement
    from lectrace.values.readers.shared import SharedVariable

_NO_CELLS: dict[str, SharedVariable] = {}


class Call:
    __slots__ = (
        "cells",
        "cleared",
        "first",
        "frame",
        "function",
        "globals",
        "in_sync",
        "inspected",
        "leaving",
        "marks",
        "number",
        "only_locals",
        "owes_step",
        "parent",
        "passes",
        "raised",
        "reached",
        "reaches_out",
        "seen",
        "shown",
        "shows_all",
        "statement",
        "steady",
        "throwing",
    )

    def __init__(self, frame: Any, function: Function) -> None:
        self.frame = frame
        self.function = function
        self.parent: Call | None = None
        self.number = -1
        """Its row in the trace's `calls`; -1 until this stay on the stack has a step."""
        self.first = -1
        """A generator has a row each time it is resumed. This is the first of them."""
        self.statement = function.header
        self.reached = -1
        """Only a loop can take the run back to a statement whose `order` is not above this."""
        self.owes_step = False
        """The statement has begun, or a call has come back to it, since its last step."""
        self.steady = False
        """`statement` is surely what is running, from its start."""
        self.raised: BaseException | None = None
        self.passes: dict[Statement, int] | None = None
        """How many passes each of its loops with `@passes` has begun."""
        self.throwing = False
        self.leaving = False
        """A `with` block is being left, and its line has not been shown for that."""
        self.shows_all = False
        self.globals: tuple[tuple[str, str, bool], ...] = ()
        self.cells = _NO_CELLS
        self.only_locals = False
        """But for its marks, it shows just what `f_locals` holds."""
        self.in_sync = False
        """`seen` was all its locals at its last step, so only what a statement binds needs reading."""
        self.inspected = False
        """Its `f_locals` have been read."""
        self.marks: dict[str, None] = {}
        self.reaches_out = False
        """It has marked a global or an attribute, which its callees can rebind."""
        self.seen: dict[str, Any] = {}
        """The object that each name held at the last step."""
        self.shown: dict[str, int] = {}
        self.cleared: tuple[str, ...] = ()
        """Names that `@clear` takes off the panel at the next step."""

    def __call__(self, frame: object, event: str, argument: object) -> None:
        """A suspended generator keeps its Call in `f_trace`, where it may get events that are no steps."""
