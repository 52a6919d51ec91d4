"""The inside of a lecture's process: load the module, step `main`, and save the journal however it ends."""

from __future__ import annotations

import marshal
import os
import sys
from os import _exit

from lectrace import _session
from lectrace._limits import Limits
from lectrace.tracing import lifeline
from lectrace.tracing.job import Job
from lectrace.tracing.journal import Journal
from lectrace.tracing.places import PACKAGE
from lectrace.tracing.worker.dependencies import Dependencies
from lectrace.tracing.worker.imports import CourseFinder
from lectrace.tracing.worker.loading import compile_lecture, load_module
from lectrace.tracing.worker.output import Output
from lectrace.tracing.worker.recorder import Recorder
from lectrace.tracing.worker.session import Notices, Session
from lectrace.tracing.worker.stepper import Stepper
from lectrace.values import patience
from lectrace.values.heap import Heap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any, NoReturn

    from lectrace.tracing.job import Failure
    from lectrace.tracing.worker.failure import Reporter
    from lectrace.tracing.worker.program import Program

# A lecture that mentions these can tell how long its objects live, so none is kept past its last showing.
_WATCHES_LIFETIMES = {"weakref", "gc", "tracemalloc", "getrefcount"}
_RECORDING = (
    f"{PACKAGE}values",
    *(os.path.join(PACKAGE, "tracing", "worker", name) for name in ("recorder", "stepper")),
)


def main() -> NoReturn:
    """The order comes on standard input, which is then empty for the lecture."""
    order = marshal.loads(sys.stdin.buffer.read())
    job = Job(**{**order["job"], "limits": Limits(**order["job"]["limits"])})
    _Worker(job, order["folder"], order["source"]).run(order["directives"], order["lifeline"])


class _Worker:
    def __init__(self, job: Job, folder: str, source: str) -> None:
        self._job = job
        self._folder = folder
        self._source = source
        self._lecture = os.path.normpath(os.path.join(job.root, job.path))
        self._journal = Journal(os.path.join(folder, "journal"))
        self._notices = Notices(self._journal)
        self._output = Output(self._journal, folder, job.limits.max_output, self._notices.add)
        self._dependencies = Dependencies(self._journal, job.root, self._lecture, (*job.ignored, job.cache))
        self._stepper: Stepper | None = None
        self._recorder: Recorder | None = None
        self._main_line = 0

    def run(self, directives: Any, lifeline_descriptor: int) -> NoReturn:
        lifeline.hold(self._folder, lifeline_descriptor, self._job.limits.timeout, self._on_timeout)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._on_fork)
        vars(os)["_exit"] = self._on_exit
        patience.allow_timer()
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
        program, code, naps = compile_lecture(self._source, self._lecture, directives)
        stepper = self._prepare(program, naps)
        session = _session.current = Session(
            job,
            self._lecture,
            self._journal,
            self._notices,
            self._output,
            self._dependencies,
            stepper.sleep.untraced,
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
        stepper.sleep.start()
        result = entry()
        if type(result).__name__ == "coroutine":
            with stepper.sleep.untraced():
                import asyncio
            asyncio.run(result)

    def _prepare(self, program: Program, naps: bool) -> Stepper:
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
        self._stepper = Stepper(program, self._lecture, self._recorder, self._job.inspect_all, naps)
        return self._stepper

    def _on_too_many_steps(self) -> NoReturn:
        """Ends the process, since an exception could be caught by the lecture."""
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

    def _on_timeout(self, signal: int, frame: FrameType | None) -> NoReturn:
        self._stop_at(frame, "Timeout", lifeline.timeout_message(self._job.limits.timeout))

    def _on_exit(self, status: int) -> NoReturn:
        message = (
            f"os._exit({status}) ended the process in the middle of the lecture. Return from main() instead"
        )
        self._stop_at(sys._getframe(), "Exit", message)

    def _on_fork(self) -> None:
        """A forked child runs on as a plain script."""
        self._halt()
        _session.current = None
        vars(os)["_exit"] = _exit
        self._finish = lambda failure: _exit(bool(failure))  # type: ignore[method-assign]
        sys.stdout, sys.stderr = (open(n, "w", 1, "utf-8", "backslashreplace", closefd=False) for n in (1, 2))

    def _stop_at(self, frame: FrameType | None, cause: str, message: str) -> NoReturn:
        self._halt()
        failure = self._reporter().of_cause(cause, message, frame)
        while frame and not frame.f_code.co_filename.startswith(_RECORDING):
            frame = frame.f_back
        half_recorded = frame is not None
        if self._stepper and self._stepper.top and not half_recorded:
            self._stepper.finish_statement(self._stepper.top)
        self._finish(failure)

    def _halt(self) -> None:
        if self._stepper:
            self._stepper.sleep.stop()

    def _finish(self, failure: Failure | None) -> NoReturn:
        self._halt()
        steps = self._journal.log("steps")
        if self._stepper and self._recorder:
            if self._stepper.sleep.was_lost:
                self._report_lost_tracing(self._stepper)
            for (_, name), line in self._recorder.marks.unresolved.items():
                if line and not failure:
                    self._notices.add(
                        line, f"@inspect {name}: nothing of that name was found here. Check the spelling"
                    )
        for cls in patience.given_up:
            self._notices.add(
                0,
                f"the __repr__ or hook of {cls.__name__} does not end on some value, "
                "such as one with a cycle. From there on, its objects show their attributes",
            )
        if steps:
            self._output.close(len(steps) - 1, steps[-1][0])
        self._journal.log("end").append(failure)
        self._journal.save()
        _exit(0)  # Threads and exit handlers that the lecture left behind get no say.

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
        from lectrace.tracing.worker.failure import Reporter

        return Reporter(self._lecture, self._source, self._main_line, self._dependencies)
