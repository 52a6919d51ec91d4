"""What a notebook's compiled cells call: the start and end of each, its magics, and its results."""

from __future__ import annotations

import linecache
import re
import sys
from traceback import walk_stack

from lectrace._format import TOP_LEVEL
from lectrace.notebook import notices
from lectrace.notebook.kernel import Kernel
from lectrace.notebook.markdown import show_markdown
from lectrace.notebook.timing import Stopwatch
from lectrace.notebook.workers import keep_workers_out_of_main, prepare_workers
from lectrace.renderings.figures import replace_show
from lectrace.tracing.program.cells import has_ipython
from lectrace.tracing.program.magics import MAGIC, is_timed
from lectrace.tracing.recording.expectations import Block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.program.source import Cell
    from lectrace.tracing.program.statements import Program
    from lectrace.tracing.recording.environment.imports import CourseFinder
    from lectrace.tracing.recording.environment.output import Output
    from lectrace.tracing.recording.failure import Reporter
    from lectrace.tracing.recording.stepper import Stepper
    from lectrace.tracing.recording.switch import TraceSwitch

_PARTS_OF_IPYTHON = ("IPython", "matplotlib_inline")


class Cells:
    def __init__(
        self,
        job: Job,
        file: str,
        switch: TraceSwitch,
        output: Output,
        reporter: Callable[[], Reporter],
        settle: Callable[[], None],
    ) -> None:
        """`settle` gives waiting output to the last step, unless another is owed."""
        self.has_shell = bool(job.settings.get("shell"))
        self.removes_output = False
        self._job = job
        self._file = file
        self._switch = switch
        self._output = output
        self._reporter = reporter
        self._settle = settle
        self._may_fail = self._has_shown_error = self._is_error_meant = False
        self._stopwatch: Stopwatch | None = None
        self._value: object = None
        vars(switch.runtime).update(
            {MAGIC: self._magic},
            markdown=show_markdown,
            cell=self._enter_cell,
            show_result=self._show_result,
            is_magic=self._is_magic,
            has_run_magic=self._has_run_magic,
            magic_value=self._take_value,
        )

    def start_kernel(self, finder: CourseFinder) -> dict[str, str]:
        """Returns the packages that the course's imports get from us."""
        self._kernel = self._real_kernel() or Kernel()
        keep_workers_out_of_main()
        finder.after_import("multiprocessing", prepare_workers)
        finder.after_import("matplotlib.pyplot", lambda pyplot: replace_show(pyplot, in_notebook=True))
        for module, adjust in self._kernel.adjustments.items():
            finder.after_import(module, adjust)
        return self._kernel.aliases

    def take(self, program: Program, stepper: Stepper) -> None:
        self._program, self._stepper = program, stepper
        self._lines, python = program.source.text.split("\n"), program.source.python
        # Or warnings and `inspect.getsource` would quote the notebook's JSON.
        linecache.cache[self._file] = (len(python), None, [f"{n}\n" for n in program.lines], self._file)

    def with_ipython_if_needed(self, libraries: list[list[str]]) -> list[list[str]]:
        """A browser gets the libraries of the run, but IPython only where the stand-in will not do."""
        others = [pair for pair in libraries if not set(pair).intersection(_PARTS_OF_IPYTHON)]
        is_named = "IPython" in self._program.imports or "get_ipython" in self._program.identifiers
        is_needed = self._kernel.is_real and (is_named or self._kernel.was_needed)
        return [["IPython", ""]] * is_needed + others

    def show_error(self, error: BaseException) -> None:
        reporter = self._reporter()
        self._output.render(reporter.rendering_of(error))
        self._has_shown_error = True
        # A magic of the course's own that runs a cell, such as `%%expect`, is there to show its error.
        calls = (frame for frame, _ in walk_stack(sys._getframe()) if frame.f_code.co_name == "run_cell")
        if any(call.f_back and reporter.is_own(call.f_back.f_code.co_filename) for call in calls):
            self._is_error_meant = True

    def is_private(self, file: str) -> bool:
        return self._reporter().is_own(file) and (file != self._file or self._job.notes == "omitted")

    def _real_kernel(self) -> Kernel | None:
        if not has_ipython():
            return None
        try:
            from lectrace.notebook.shell.kernel import ShellKernel

            return ShellKernel(self)
        except Exception as error:
            self._output.warn(0, f"IPython does not start ({error!r}). Mend it: `pip install -U ipython`")
            return None

    def _enter_cell(self, first: int, line: int) -> Block:
        """`line` is that of its last statement, under which the cell's figures and error show."""
        frame, cell = sys._getframe(1), self._program.source.cell_at(first)
        assert cell
        text = "\n".join(self._lines[first - 1 : cell["last"]])
        self._may_fail = "raises-exception" in cell["tags"] or bool(self._job.settings.get("raises"))
        self._has_shown_error, self._is_error_meant = False, self._may_fail
        self.removes_output = "remove-output" in cell["tags"]
        before = (dict(frame.f_globals), set(linecache.cache)) if "remove-input" in cell["tags"] else None

        def on_exit(frame: FrameType, error: BaseException | None) -> bool:
            self._output.line_now = lambda: line
            try:
                self._leave_cell(cell, frame, error, line)
            finally:
                self._output.line_now = None
            if before:
                self._kernel.hide(_bound_since(before[0], frame.f_globals))
                # IPython keeps the code that a magic has run there, for tracebacks to quote.
                for name in [name for name in linecache.cache.keys() - before[1] if name.startswith("<")]:
                    del linecache.cache[name]
            self._settle()
            return self._may_fail

        with self._switch.untraced():
            self._kernel.begin_cell("" if self.is_private(self._file) else text)
            if self._kernel.is_real and re.match(r"\s*%%time\b", text):
                self._stopwatch = Stopwatch()
                self._stepper.wrap_events(frame, self._stopwatch.excluding)
        return Block(self._switch, on_exit)

    def _leave_cell(self, cell: Cell, frame: FrameType, error: BaseException | None, line: int) -> None:
        self._stop_timing(frame)
        directives, lines = self._program.source.directives, range(cell["first"], cell["last"] + 1)
        words = {word for number in lines for word, _ in directives.get(number, ())}
        if words & {"time", "timeit"} and not self._kernel.is_real:
            notices.report_untimed()
        if error and self._may_fail:
            self.show_error(error)
        self._output.renew_allowance(line)
        self._kernel.end_cell(error)
        if "raises-exception" in cell["tags"] and not (error or self._has_shown_error):
            self._output.warn(line, "this cell is saved as one that fails, but it ran without an error")
        elif self._has_shown_error and not self._is_error_meant:
            remedy = "If that is meant, tag the cell `raises-exception`"
            self._output.warn(line, f"IPython has caught an error here, and the page shows it. {remedy}")

    def _stop_timing(self, frame: FrameType) -> None:
        if stopwatch := self._stopwatch:
            self._stopwatch = None
            stopwatch.print()
            self._stepper.wrap_events(frame, None)

    def _show_result(self, value: object, place: str) -> None:
        if value is not None:
            with self._switch.untraced():
                if place != "other":
                    self._stop_timing(sys._getframe(1))
                self._kernel.show_result(value, place)

    def _is_magic(self, text: str) -> bool:
        with self._switch.untraced():
            return self._kernel.is_magic(text)

    def _magic(self, text: str) -> object:
        self._run_magic(text, sys._getframe(1))
        return self._take_value()

    def _has_run_magic(self, text: str) -> bool:
        return self._run_magic(text, sys._getframe(1))

    def _take_value(self) -> object:
        value, self._value = self._value, None
        return value

    def _run_magic(self, text: str, frame: FrameType) -> bool:
        with self._switch.untraced():
            before, has_run = dict(frame.f_globals), False
            if "whos" in text:  # It prints values, also of what `%run` or `import *` has brought along.
                named = set(re.findall(r"\w+", self._program.source.text))
                self._kernel.hide({name: before[name] for name in before.keys() - named})
            try:
                has_run, self._value = self._kernel.run_magic(text, frame)
            except Exception as error:
                # The rest of the notebook may well do without an extension or a set-up file.
                if self._may_fail or (is_timed(text) and type(error).__name__ != "UsageError"):
                    raise
                notices.report(
                    "This failed, and the notebook went on without it.",
                    f"`{notices.name_of(text)}` failed, and is left out: {error!r:.200}",
                )
            finally:
                # What its own text binds shows like any variable. What `%run` binds counts as imported.
                bound = _bound_since(before, frame.f_globals).keys() & re.findall(r"\w+", text)
                if frame.f_code.co_name == TOP_LEVEL:
                    self._program.functions[0].names.assigned |= bound
            return has_run


def _bound_since(before: dict[str, Any], now: dict[str, Any]) -> dict[str, Any]:
    return {name: obj for name, obj in now.copy().items() if name not in before or before[name] is not obj}
