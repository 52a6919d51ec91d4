"""One run of a program: load it, step it, and save the journal however it ends."""

from __future__ import annotations

import os
import sys

from lectrace import _mocks, _session
from lectrace.tracing.installation import PACKAGE
from lectrace.tracing.journal import Journal
from lectrace.tracing.recording.environment.dependencies import Dependencies
from lectrace.tracing.recording.environment.imports import CourseFinder, main_module
from lectrace.tracing.recording.environment.output import Output
from lectrace.tracing.recording.environment.recursion import RecursionLimit
from lectrace.tracing.recording.environment.session import Notices, Session
from lectrace.tracing.recording.environment.start import enter_package, set_up_command
from lectrace.tracing.recording.files import Files
from lectrace.tracing.recording.recorder import Recorder
from lectrace.tracing.recording.scope import Scopes
from lectrace.tracing.recording.stepper import Stepper
from lectrace.tracing.recording.switch import TraceSwitch
from lectrace.values.heap import Heap
from lectrace.values.introspection import FUNCTION, display_warnings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import Any, NoReturn

    from lectrace.tracing.job import Failure, Job
    from lectrace.tracing.program.compiling import Compiled
    from lectrace.tracing.program.source import Source
    from lectrace.tracing.program.statements import Program
    from lectrace.tracing.recording.cells import Cells
    from lectrace.tracing.recording.environment.keyboard import Keyboard
    from lectrace.tracing.recording.failure import Reporter
    from lectrace.tracing.recording.host import Host, Preload
    from lectrace.tracing.recording.removal import Removal

# A lecture that mentions these or `__del__` can tell when its objects die, so none is kept off the panel.
_WATCHES_LIFETIMES = {"weakref", "gc", "tracemalloc", "getrefcount"}
_RECORDING = (
    f"{PACKAGE}values",
    os.path.join(PACKAGE, "tracing", "journal"),
    *(os.path.join(PACKAGE, "tracing", "recording", name) for name in ("recorder", "stepper")),
)


class Execution:
    def __init__(
        self, host: Host, job: Job, source: Source, ask: Callable[[str | None], str | None] | None = None
    ) -> None:
        """`ask` answers each `input()`, given the answer that `@input` has for it, if any."""
        self._ask = ask
        self._host = host
        self._job = job
        self._source = source
        self._lecture = os.path.normpath(os.path.join(job.root, job.path))
        self._journal = Journal(host.save_journal)
        self._notices = Notices(self._journal)
        self._output = Output(host, self._journal, job.limits.max_output, self._notices.add)
        self._dependencies = Dependencies(self._journal, job.root, self._lecture, (*job.ignored, job.cache))
        self._recursion = RecursionLimit()
        self._switch = TraceSwitch(self._recursion)
        self._files = Files(self._journal, self._switch, self._dependencies.relative, job)
        self._files.on_added = self._prepare_directives
        self._finder = CourseFinder(self._lecture, job.root, self._dependencies, self._files.load_helper)
        self._cells: Cells | None = None
        self._keyboard: Keyboard | None = None
        self._stepper: Stepper | None = None
        self._recorder: Recorder | None = None
        self._preload: Preload | None = None
        self._seed: int | None = None
        self._detached = self._is_script = False

    def run(self, preload: Preload | None = None) -> NoReturn:
        self._preload = preload
        self._host.start(self)
        try:
            self._run_to_end()
        except Exception:
            self._host.crash()

    def _run_to_end(self) -> NoReturn:
        failure = None
        try:
            self._run()
        except BaseException as error:
            self._switch.stop()
            # `getpass()` ends so, and an `input()` in a script that catches EOFError elsewhere.
            if (
                isinstance(error, EOFError)
                and self._is_script
                and self._keyboard
                and self._keyboard.has_ended
            ):
                self._wait(self._journal.log("steps")[-1][0])
            if not (isinstance(error, SystemExit) and error.code in (None, 0)):
                failure = self._reporter().of_exception(error)
        self._switch.stop()
        if self._recorder and self._recorder.idle:
            self._recorder.idle.restore()
        # Jupyter shows nothing of a kernel's end. A lecture's end matters only if it has finalisers.
        if (
            self._recorder
            and not self._source.is_for_jupyter
            and (self._is_script or not self._recorder.watch.remember)
        ):
            from lectrace.tracing.recording.environment.ending import finalise_objects, run_exit_handlers

            if self._is_script:
                run_exit_handlers()
            finalise_objects(vars(sys.modules["__main__"]))
        self._finish(failure)

    def detach(self) -> None:
        self._switch.stop()
        _session.current = None
        self._detached = True

    def stop_at(self, frame: FrameType | None, cause: str, message: str) -> NoReturn:
        self._switch.stop()
        failure = self._reporter().of_cause(cause, message, frame)
        if not _is_half_recorded(frame):
            self._finish_statement()
        self._finish(failure)

    def save_progress(self, frame: FrameType | None) -> None:
        if not _is_half_recorded(frame) and (lines := self._files.running_lines()):
            self._journal.log("running").append((len(self._journal.log("steps")), lines[0]))
            self._journal.save()

    def _run(self) -> None:
        job, files, preload, finder = self._job, self._files, self._preload, self._finder

        def load() -> Compiled:
            return files.load_entry(self._source, self._lecture)

        if preload:
            namespace = self._prepare_surroundings(finder, preload.is_script)
            self._source = preload.wait(self._dependencies, self._is_silent)
        compiled = preload.compile(load) if preload else load()
        stepper = self._prepare_recording(compiled)
        is_script = self._is_script = any(function.is_top_level for function in compiled.program.functions)
        if not preload:
            namespace = self._prepare_surroundings(finder, is_script)
        if self._cells:
            self._cells.take(compiled.program, stepper)
        finder.expect_standard_modules(compiled.program.imports)
        if is_script and not self._ask:
            finder.after_import("random", self._choose_seed)
        self._journal.save()
        if is_script and not self._source.is_for_jupyter:
            enter_package(namespace, job.root, compiled.program.imports)

        # Called as a function, since `exec` would count towards the recursion limit.
        entry: Any = FUNCTION(compiled.code, namespace)
        self._recursion.count_next_frame_as(1)
        if not is_script:
            self._output.line_now = lambda: (files.running_lines() or [1])[-1]
            entry()
            self._output.line_now = None
            entry = namespace.get("main")
            if not callable(entry):
                message = (
                    "it defines no main(). Add `def main():`, or list it under `scripts` in lectrace.toml"
                )
                self._finish(self._reporter().of_cause("NoMain", message, None))
            self._recursion.count_next_frame_as(2)
        self._switch.start(stepper)
        result = entry()
        if type(result).__name__ == "coroutine":
            with self._switch.untraced():
                import asyncio
            asyncio.run(result)

    def _prepare_surroundings(self, finder: CourseFinder, is_script: bool) -> dict[str, Any]:
        """All that a library may meet as it is imported. Returns the program's globals."""
        _session.current = Session(
            self._host,
            self._job,
            self._lecture,
            self._journal,
            self._notices,
            self._output,
            self._dependencies,
            self._switch.untraced,
            self._files.running_lines,
        )
        namespace = main_module("__main__" if is_script else finder.free_name(), self._lecture)
        finder.install(self._start_kernel(finder))
        self._dependencies.listen(self._on_fault)
        if self._source.is_for_jupyter:
            os.chdir(os.path.dirname(self._lecture))
        is_plain = is_script and not self._source.is_for_jupyter
        set_up_command(self._job, is_plain, self._dependencies, _session.current.warn)
        if is_script or self._job.settings.get("input"):
            self._attach_keyboard()
        _mocks.note_originals()
        return namespace

    def _start_kernel(self, finder: CourseFinder) -> dict[str, str]:
        if not self._source.cells:
            return {}
        from lectrace.tracing.recording.cells import Cells

        self._cells = Cells(
            self._job, self._lecture, self._switch, self._output, self._reporter, self._settle_output
        )
        return self._cells.start_kernel(finder)

    def _choose_seed(self, random: Any) -> None:
        """A reader who answers a run that waits must go on with the same numbers."""
        if hasattr(random, "_inst"):  # A course may have a random.py of its own.
            self._seed = random.getrandbits(31)
            random.seed(self._seed)

    def _is_silent(self) -> bool:
        return self._output.is_empty() and not self._journal.log("warnings")

    def _prepare_recording(self, compiled: Compiled) -> Stepper:
        job, journal, files, program = self._job, self._journal, self._files, compiled.program
        heap = Heap(job.limits)
        if (
            not _WATCHES_LIFETIMES.isdisjoint(program.imports | program.identifiers)
            or "__del__" in self._source.python
        ):
            heap.watch.stop_remembering()
        files.on_finaliser = heap.watch.stop_remembering
        for name, entries in heap.tables.stored().items():
            journal.log(name, entries)
        journal.log("long texts", heap.tables.long_texts)
        scopes = Scopes(files, job.inspect_all, self._prepare_removal(compiled))
        self._recorder = Recorder(heap, scopes, self._output, journal, self._on_too_many_steps)
        self._stepper = Stepper(files, self._recorder, self._switch, self._recursion, self._on_fault)
        return self._stepper

    def _prepare_removal(self, compiled: Compiled) -> Removal | None:
        if not (compiled.removed or any("remove-output" in cell["tags"] for cell in self._source.cells)):
            return None
        from lectrace.tracing.recording.removal import Removal

        return Removal(compiled, self._lecture, self._switch, self._output)

    def _prepare_directives(self, program: Program) -> None:
        for line, message in program.misplaced:
            self._notices.add(line, message)
        if program.answers or self._ask:
            self._attach_keyboard().add(program)
        if program.expected_errors:
            from lectrace.tracing.recording.expectations import Expectations

            vars(self._switch.runtime)["raises"] = Expectations(
                self._switch, self._output, self._reporter, self._fail, self._settle_output
            ).raises

    def _attach_keyboard(self) -> Keyboard:
        from lectrace.tracing.recording.environment.keyboard import Keyboard

        given, lines = self._job.settings.get("input", []), self._files.running_lines
        keyboard = self._keyboard = self._keyboard or Keyboard(
            self._output, lines, self._ask, given, self._on_no_answer
        )
        self._dependencies.on_input = lambda: setattr(keyboard, "is_prompting", True)
        return keyboard

    def _on_no_answer(self) -> None:
        """A script stops at the prompt, whatever `except` it is in, unless it is ready for an EOFError."""
        lines = self._files.running_lines()
        if self._is_script and lines and not self._detached and not self._files.expects_end_of_input(lines):
            self._wait(lines[0])

    def _wait(self, line: int) -> NoReturn:
        self._switch.stop()
        if self._stepper and self._stepper.top:
            self._stepper.stop_at_prompt(self._stepper.top)
        self._journal.log("waits").append(self._seed)
        remedy = 'Give it as `input = ["…"]` in a `files` table of lectrace.toml, or with `# @input`'
        self._notices.add(line, f"the run stops here, to wait for an answer. {remedy}")
        self._finish(None)

    def _on_too_many_steps(self) -> None:
        """A lecture ends at once, since it could catch an exception."""
        self._journal.log("limits met").append("max_steps")
        if self._is_script and self._stepper:
            from lectrace.tracing.recording.gaps import Thinning

            self._stepper.thinning = Thinning(self._job.limits.max_steps)
            return
        self._switch.stop()
        self._finish(self._reporter().of_step_limit(self._journal.log("steps"), self._job.limits.max_steps))

    def _on_fault(self, error: Exception) -> None:
        """Returns only if the error is the program's to handle, such as one from its signal handler."""
        if isinstance(error, RecursionError | MemoryError) or self._reporter().is_programs(error):
            return
        self._switch.stop()
        self._finish(self._reporter().of_own_fault(error))

    def _fail(self, failure: Failure) -> NoReturn:
        self._switch.stop()
        self._finish_statement()
        self._finish(failure)

    def _settle_output(self) -> None:
        """As after a `with` block, whose last step is written before it is left."""
        steps, top = self._journal.log("steps"), self._stepper and self._stepper.top
        if steps and top and not top.owes_step:
            self._output.assign(len(steps) - 1, steps[-1][0])

    def _finish_statement(self) -> None:
        if self._stepper and self._stepper.top:
            self._stepper.finish_statement(self._stepper.top)

    def _finish(self, failure: Failure | None) -> NoReturn:
        self._switch.stop()
        if self._detached:
            self._host.end(bool(failure))
        if self._stepper and self._switch.was_lost:
            self._report_lost_tracing(self._stepper)
        steps = self._journal.log("steps")
        if not failure:
            self._warn_of_idle_directives({step[0] for step in steps} if self._keyboard else set())
        for message in display_warnings:
            self._notices.add(0, message)
        if steps:
            self._output.close(len(steps) - 1, steps[-1][0])
        libraries = self._finder.libraries_loaded()
        self._journal.log("libraries").extend(
            self._cells.with_ipython_if_needed(libraries) if self._cells and steps else libraries
        )
        self._journal.log("end").append(failure)
        self._journal.save()
        self._host.end(bool(failure))

    def _warn_of_idle_directives(self, lines_run: set[int]) -> None:
        warn = self._notices.add
        for (_, name), line in self._recorder.marks.unresolved.items() if self._recorder else ():
            if line:
                warn(line, f"@inspect {name}: nothing of that name was found here. Check the spelling")
        for line in self._keyboard.never_asked() if self._keyboard else ():
            if line in lines_run:
                warn(line, "@input: this line asked for no answer. Put it on the line that calls input()")
        for line, message in self._files.idle_stepins():
            warn(line, message)

    def _report_lost_tracing(self, stepper: Stepper) -> None:
        line = stepper.top.statement.trace_line if stepper.top else 0
        stepper.forget_finished(None)
        message = (
            "tracing was switched off here, by sys.settrace() or a debugger, and not restored, "
            "so later steps are missing. Use `# @stepover` to skip slow code"
        )
        self._notices.add(line, message)
        self._output.print("stderr", f"lectrace: {message}\n".encode())

    def _reporter(self) -> Reporter:
        from lectrace.tracing.recording.failure import Reporter

        run_out = self._keyboard.run_out if self._keyboard else None
        answers = run_out.given if run_out else []
        return Reporter(self._lecture, self._source, self._files, self._dependencies, answers)


def _is_half_recorded(frame: FrameType | None) -> bool:
    while frame and not frame.f_code.co_filename.startswith(_RECORDING):
        frame = frame.f_back
    return frame is not None
