"""`@raises`: errors that are meant to happen."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

    from lectrace.tracing.job import Failure
    from lectrace.tracing.recording.environment.output import Output
    from lectrace.tracing.recording.failure import Reporter
    from lectrace.tracing.recording.switch import TraceSwitch


class Expectations:
    """Makes the context managers that the compiled code puts around such a statement."""

    def __init__(
        self,
        switch: TraceSwitch,
        output: Output,
        reporter: Callable[[], Reporter],
        fail: Callable[[Failure], NoReturn],
        settle: Callable[[], None],
    ) -> None:
        """`settle` gives waiting output to the last step, unless another is owed."""
        self._switch = switch
        self._output = output
        self._settle = settle
        self._reporter = reporter
        self._fail = fail

    def raises(self, line: int, wanted: str = "") -> Block:
        def on_exit(frame: Any, error: BaseException | None) -> bool:
            if error is None or (wanted and not _is_named(error, wanted, frame)):
                self._fail(self._reporter().of_unmet_expectation(line, wanted, error))
            self._output.render(self._reporter().rendering_of(error))
            self._settle()
            return True

        return Block(self._switch, on_exit)


class Block:
    """Calls `on_exit` without tracing. That returns whether the error is dealt with."""

    def __init__(self, switch: TraceSwitch, on_exit: Callable[[Any, BaseException | None], bool]) -> None:
        self._switch = switch
        self._on_exit = on_exit

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, GeneratorExit):
            return False
        frame = sys._getframe(1)
        if error is not None:
            self._switch.on_exception(frame, error)
        with self._switch.untraced():
            return self._on_exit(frame, error)


def _is_named(error: BaseException, wanted: str, frame: Any) -> bool:
    """By the name of its class or of a base, or by an alias such as `IOError` or `re.error`."""
    root, *attributes = wanted.split(".")
    found = frame.f_globals.get(root) or frame.f_builtins.get(root)
    for attribute in attributes:
        found = getattr(found, attribute, None)
    return any(base is found or base.__name__ == (attributes or [root])[-1] for base in type(error).__mro__)
