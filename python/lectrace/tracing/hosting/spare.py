"""A spare process from outside, and the run of a lecture in it. `preloading.py` is its inside."""

from __future__ import annotations

import marshal
import os
import re
import time
from collections.abc import Callable
from threading import Event, Lock
from typing import TYPE_CHECKING

from lectrace.tracing.hosting.launch import Run, job_as_data, start_process
from lectrace.tracing.hosting.preloading import REPORT, stamp

if TYPE_CHECKING:
    from lectrace.tracing.hosting.preloading import Report
    from lectrace.tracing.hosting.process import Process
    from lectrace.tracing.job import Job, Outcome
    from lectrace.tracing.program.source import Source

# What editors and tools leave in a folder, which no library looks for.
_INCIDENTAL = re.compile(
    r"\.?#.*|\.~.*|.*(~|\.sw[a-z]|\.tmp|___jb_\w+___)|4913|__pycache__|\.(ipynb_checkpoints|DS_Store|lectrace)"
)
_POLL_SECONDS = 0.005


class Spare:
    def __init__(self, job: Job, source: Source, is_script: bool, actions: tuple[str, ...]) -> None:
        self.actions = actions
        self.is_gone = False
        """A run has taken its process, or it was closed."""
        self._job = job
        self._kind = _kind_of(source, is_script)
        self._surroundings = _surroundings(job)
        self._deadline = time.monotonic() + job.limits.timeout
        self._report: Report | None = None
        self._lock = Lock()
        self._process = start_process(job)
        request = {
            "job": job_as_data(job),
            "source": vars(source),
            "is_script": is_script,
            "actions": actions,
        }
        self._process.send(request, last=False)

    def suits(self, job: Job, source: Source, is_script: bool, actions: tuple[str, ...]) -> bool:
        """The lecture may go on to import more."""
        same = (job_as_data(job), _kind_of(source, is_script)) == (job_as_data(self._job), self._kind)
        return same and actions[: len(self.actions)] == self.actions

    def report(self) -> Report | None:
        """None while it is importing."""
        with self._lock:
            if self._report is None:
                is_over = self.is_gone or self._process.has_ended() or time.monotonic() > self._deadline
                if data := self._process.read(REPORT):
                    self._report = marshal.loads(data)
                elif is_over:
                    self._report = {"usable": 0, "stamps": {}, "seconds": 0, "memory": 0}
            return self._report

    def is_fresh(self) -> bool:
        """Whether it is waiting, and importing now would give what it has."""
        report = self.report()
        return (
            report is not None
            and report["usable"] == len(self.actions)
            and not (self.is_gone or self._process.has_ended())
            and bool(self._process.read(REPORT))  # Its files go when the cache is deleted.
            and _surroundings(self._job) == self._surroundings
            and all(stamp(path) == then for path, then in report["stamps"].items())
        )

    def take(self) -> Process | None:
        with self._lock:
            was_gone, self.is_gone = self.is_gone, True
        if was_gone or self._report is None:
            return None
        self._process.seconds_used = self._report["seconds"]
        return self._process

    def close(self) -> None:
        with self._lock:
            was_gone, self.is_gone = self.is_gone, True
        if not was_gone:
            self._process.close()


class WarmRun:
    """Like `Run`, but in a spare if that proves sound. Cancelling it early leaves the spare for the next."""

    def __init__(self, job: Job, spare: Spare, files: dict[str, str]) -> None:
        """`files` has the hash of each that the spare was found to suit."""
        self._job = job
        self._spare = spare
        self._files = files
        self._cancelled = Event()
        self._lock = Lock()
        self._run: Run | None = None

    def cancel(self) -> None:
        with self._lock:
            self._cancelled.set()
            if self._run:
                self._run.cancel()

    def wait(self) -> tuple[Outcome, bytes]:
        while self._spare.report() is None:
            if self._cancelled.wait(_POLL_SECONDS):
                raise InterruptedError
        if self._spare.is_fresh():
            outcome, trace = self._start(self._spare.take).wait()
            # After a failed import, or another save, the spare may have done imports that were not due.
            is_due = not outcome["error"] or outcome["error"]["type"] != "ImportError"
            if is_due and all(outcome["files"].get(path, then) == then for path, then in self._files.items()):
                return outcome, trace
        return self._start(lambda: None).wait()

    def _start(self, process: Callable[[], Process | None]) -> Run:
        with self._lock:
            if self._cancelled.is_set():
                raise InterruptedError
            self._run = Run(self._job, process())
            return self._run


def _kind_of(source: Source, is_script: bool) -> object:
    """Each starts in surroundings of its own, and a save can turn one into another."""
    return is_script, bool(source.cells), source.is_for_jupyter


def _surroundings(job: Job) -> object:
    """A library may note the date, and look for a module or a file of settings without opening anything."""
    listings = []
    for folder in (job.root, os.path.dirname(os.path.join(job.root, job.path))):
        names = os.listdir(folder) if os.path.isdir(folder) else []
        kept = (name for name in names if os.path.join(folder, name) not in (*job.ignored, job.cache))
        listings.append({name for name in kept if not _INCIDENTAL.fullmatch(name)})
    return time.localtime()[:3], listings
