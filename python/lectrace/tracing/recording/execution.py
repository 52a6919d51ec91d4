"""One run of a lecture: load the module, step `main`, and save the journal however it ends."""

from __future__ import annotations

import os
import sys

from lectrace import _session
from lectrace.tracing.installation import PACKAGE
from lectrace.tracing.journal import Journal
from lectrace.tracing.program.compiling import compile_lecture
from lectrace.tracing.recording.dependencies import Dependencies
from lectrace.tracing.recording.imports import CourseFinder, load_module
from lectrace.tracing.recording.output import Output
from lectrace.tracing.recording.recorder import Recorder
from lectrace.tracing.recording.recursion import RecursionLimit
from lectrace.tracing.recording.session import Notices, Session
from lectrace.tracing.recording.stepper import Stepper
from lectrace.tracing.recording.switch import TraceSwitch
from lectrace.values import time_limit
from lectrace.values.heap import Heap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any, NoReturn

    from lectrace.tracing.job import Failure, Job
    from lectrace.tracing.program.statements import Program
    from lectrace.tracing.recording.failure import Reporter
    from lectrace.tracing.recording.host import Host

# A lecture that mentions these can tell how long its objects live, so none is kept past its last showing.
_WATCHES_LIFETIMES = {"weakref", "gc", "tracemalloc", "getrefcount"}
_RECORDING = (
    f"{PACKAGE}values",
    *(os.path.join(PACKAGE, "tracing", "recording", name) for name in ("recorder", "stepper")),
)


class Execution:
    def __init__(self, host: Host, job: Job, source: str) -> None:
        self._host = host
        self._job = job
        self._source = source
        self._lecture = os.path.normpath(os.path.join(job.root, job.path))
        self._journal = Journal(host.save_journal)
        self._notices = Notices(self._journal)
        self._output = Output(host, self._journal, job.limits.max_output, self._notices.add)
        self._dependencies = Dependencies(self._journal, job.root, self._lecture, (*job.ignored, job.cache))
        self._stepper: Stepper | None = None
        self._recorder: Recorder | None = None
        self._switch: TraceSwitch | None = None
        self._recursion = RecursionLimit()
        self._main_line = 0
        self._detached = False

    def run(self, directives: Any) -> NoReturn:
        self._host.start(self)
        time_limit.use_timer(self._host.set_timer)
        try:
            self._run(directives)
        except BaseException as error:
            if isinstance(error, SystemExit) and error.code in (None, 0):
                self._finish(None)
            self._halt()
            self._finish(self._reporter().of_exception(error))
        self._finish(None)

    def _run(self, directives: Any) -> None:
        job = self._job
        program, code, off_in_libraries = compile_lecture(self._source, self._lecture, directives)
        switch = self._switch = TraceSwitch(program, off_in_libraries)
        stepper = self._prepare(program, switch)
        session = _session.current = Session(
            self._host,
            job,
            self._lecture,
            self._journal,
            self._notices,
            self._output,
            self._dependencies,
            switch.untraced,
        )
        finder = CourseFinder(self._lecture, job.root, self._dependencies)
        name = finder.free_name()
        finder.install()
        self._dependencies.listen()
        sys.argv = [job.path]
        self._journal.save()

        self._output.line_now = lambda: (session.lecture_lines() or [1])[-1]
        entry = load_module(code, name).get("main")
        self._output.line_now = None
        if not callable(entry):
            self._finish(self._reporter().of_cause("NoMain", "it defines no main(). Add `def main():`", None))
        self._main_line = next((f.header.line for f in program.functions if f.qualified == "main"), 0)
        self._recursion.install()
        switch.start(stepper)
        result = entry()
        if type(result).__name__ == "coroutine":
            with switch.untraced():
                import asyncio
            asyncio.run(result)

    def _prepare(self, program: Program, switch: TraceSwitch) -> Stepper:
        journal = self._journal
        heap = Heap(
            self._job.limits, remember=_WATCHES_LIFETIMES.isdisjoint(program.imports | program.identifiers)
        )
        for name, entries in heap.tables.stored().items():
            journal.log(name, entries)
        journal.log("statements", program.spans)
        journal.log("hidden", sorted(program.hidden))
        journal.log("states", program.states)
        journal.log("imports", sorted(program.imports))
        for function in program.functions:
            place = {"line": function.header.line, "end": function.node.end_lineno}
            journal.log("functions").append({"name": function.name, "qualified": function.qualified, **place})
        self._recorder = Recorder(heap, self._output, journal, self._on_too_many_steps)
        self._stepper = Stepper(
            program, self._lecture, self._recorder, switch, self._recursion, self._job.inspect_all
        )
        return self._stepper

    def _on_too_many_steps(self) -> NoReturn:
        """Ends the run, since an exception could be caught by the lecture."""
        from collections import Counter

        self._halt()
        steps = self._journal.log("steps")
        line, count = Counter(step[0] for step in steps).most_common(1)[0]
        message = (
            f"more than {self._job.limits.max_steps:,} steps. Line {line} is the busiest, with {count:,}. "
            "Put `# @stepover` on the call that leads to it, check that its loop ends, or raise `max_steps`"
        )
        failure = self._reporter().of_cause("StepLimit", message, sys._getframe())
        self._finish({**failure, "file": self._job.path, "line": line})

    def detach(self) -> None:
        self._halt()
        _session.current = None
        self._detached = True

    def stop_at(self, frame: FrameType | None, cause: str, message: str) -> NoReturn:
        self._halt()
        failure = self._reporter().of_cause(cause, message, frame)
        while frame and not frame.f_code.co_filename.startswith(_RECORDING):
            frame = frame.f_back
        half_recorded = frame is not None
        if self._stepper and self._stepper.top and not half_recorded:
            self._stepper.finish_statement(self._stepper.top)
        self._finish(failure)

    def _halt(self) -> None:
        if self._switch:
            self._switch.stop()

    def _finish(self, failure: Failure | None) -> NoReturn:
        self._halt()
        if self._detached:
            self._host.end(bool(failure))
        steps = self._journal.log("steps")
        if self._stepper and self._recorder:
            if self._switch and self._switch.was_lost:
                self._report_lost_tracing(self._stepper)
            for (_, name), line in self._recorder.marks.unresolved.items():
                if line and not failure:
                    self._notices.add(
                        line, f"@inspect {name}: nothing of that name was found here. Check the spelling"
                    )
        for cls in time_limit.given_up:
            self._notices.add(
                0,
                f"the __repr__ or hook of {cls.__name__} does not end on some value, "
                "such as one with a cycle. From there on, its objects show their attributes",
            )
        if steps:
            self._output.close(len(steps) - 1, steps[-1][0])
        self._journal.log("end").append(failure)
        self._journal.save()
        self._host.end(bool(failure))

    def _report_lost_tracing(self, stepper: Stepper) -> None:
        line = stepper.top.statement.line if stepper.top else 0
        stepper.forget_finished(None)
        message = (
            "tracing was switched off here, by sys.settrace() or a debugger, and not restored, "
            "so later steps are missing. Use `# @stepover` to skip slow code"
        )
        self._notices.add(line, message)
        self._output.print("stderr", f"lectrace: {message}\n".encode())

    def _reporter(self) -> Reporter:
        from lectrace.tracing.recording.failure import Reporter

        return Reporter(self._lecture, self._source, self._main_line, self._dependencies)
