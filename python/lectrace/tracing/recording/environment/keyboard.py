"""Standard input from `@input`, the `input` setting or a reader: the answers, echoed as a terminal would."""

from __future__ import annotations

import io
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from lectrace.tracing.program.statements import Program
    from lectrace.tracing.recording.environment.output import Output


class Answers:
    """Those of one `@input`. Statements that share its line share them."""

    def __init__(self, line: int, given: list[str]) -> None:
        self.line = line
        self.given = given
        self.used = 0


class Keyboard(io.RawIOBase):
    name = "<stdin>"

    def __init__(
        self,
        output: Output,
        running_lines: Callable[[], list[int]],
        ask: Callable[[str | None], str | None] | None,
        given: list[str],
        on_no_answer: Callable[[], None],
    ) -> None:
        """`given` are for the calls without `@input`. `on_no_answer` returns if `input()` is to fail."""
        self.is_prompting = False
        """The next reading is for `input()`. Any other just comes to the end of the input."""
        self.has_ended = False
        self._given = iter(given)
        self._on_no_answer = on_no_answer
        self.run_out: Answers | None = None
        """What the last reading found used up, if it found no answer."""
        self._output = output
        self._ask = ask
        self._running_lines = running_lines
        self._by_line: dict[int, list[Answers]] = {}
        self._all: dict[int, Answers] = {}
        self._unread = b""
        sys.stdin = io.TextIOWrapper(io.BufferedReader(self), "utf-8")
        vars(sys)["__stdin__"] = sys.stdin

    def add(self, program: Program) -> None:
        for statement, given in program.answers:
            answers = self._all.setdefault(id(given), Answers(statement.trace_line, given))
            for line in range(statement.trace_line, statement.last + program.offset + 1):
                self._by_line.setdefault(line, []).append(answers)

    def never_asked(self) -> Iterator[int]:
        return (answers.line for answers in self._all.values() if not answers.used)

    def readinto(self, buffer: Any) -> int:
        if not self._unread and (answer := self._next_answer()) is not None:
            self._output.render({"type": "stdout", "text": f"{answer}\n", "typed": True})
            self._unread = f"{answer}\n".encode()
        piece, self._unread = self._unread[: len(buffer)], self._unread[len(buffer) :]
        buffer[: len(piece)] = piece
        return len(piece)

    def readable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 0

    def _next_answer(self) -> str | None:
        is_prompting, self.is_prompting = self.is_prompting, False
        answer = self._ask(self._next_given()) if self._ask else self._next_given()
        self.has_ended = answer is None and not self._ask
        if self.has_ended and is_prompting:
            self._on_no_answer()
        return answer

    def _next_given(self) -> str | None:
        """From the statement that asks, or else from the nearest one that called it."""
        self.run_out = None
        for line in self._running_lines():
            for answers in self._by_line.get(line, ()):
                if answers.used < len(answers.given):
                    answers.used += 1
                    return answers.given[answers.used - 1]
                self.run_out = self.run_out or answers
        return None if self.run_out else next(self._given, None)
