"""Traces several lectures at once."""

from __future__ import annotations

import os
import sys
import time
from queue import Empty, SimpleQueue
from threading import Thread

from lectrace.building.result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lectrace.tracing.hosting.launch import Run
    from lectrace.tracing.hosting.spare import WarmRun
    from lectrace.tracing.job import Job

    Starter = Callable[[], Run | WarmRun]


def cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool:
    """Used from one thread. Leaving its `with` block ends every lecture that is still running."""

    def __init__(self, size: int | None) -> None:
        self._size = size or cores()
        self._waiting: list[tuple[Job, Starter | None]] = []
        self._running: dict[str, tuple[Run | WarmRun, Thread]] = {}
        self._finished: SimpleQueue[tuple[Run | WarmRun, Result | Exception]] = SimpleQueue()

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *error: object) -> None:
        self._waiting.clear()
        for run, _ in self._running.values():
            run.cancel()
        for _, thread in self._running.values():
            if thread.is_alive():
                thread.join()

    @property
    def running(self) -> list[str]:
        return list(self._running)

    @property
    def pending(self) -> list[str]:
        return [*self._running, *(job.path for job, _ in self._waiting)]

    def add(self, job: Job, *, urgent: bool = False, starter: Starter | None = None) -> None:
        """An urgent job may take one place more, so that a save does not wait for slow lectures."""
        self._waiting.insert(0 if urgent else len(self._waiting), (job, starter))
        self._fill(self._size + urgent)

    def cancel(self, path: str) -> None:
        self._waiting = [(job, starter) for job, starter in self._waiting if job.path != path]
        if path in self._running:
            run, thread = self._running[path]
            run.cancel()
            thread.join()
            del self._running[path]

    def next(self, timeout: float) -> Result | None:
        """The next lecture to finish, if one does in time. Raises OSError if the disk is full."""
        self._fill(self._size)
        try:
            run, result = self._finished.get(timeout=timeout)
        except Empty:
            return None
        path = next((path for path, (other, _) in self._running.items() if other is run), None)
        if path is None:
            return None  # It was cancelled.
        del self._running[path]
        if isinstance(result, Exception):
            raise result
        self._fill(self._size)
        return result

    def _fill(self, size: int) -> None:
        while self._waiting and len(self._running) < size:
            self._start(*self._waiting.pop(0))

    def _start(self, job: Job, starter: Starter | None) -> None:
        from lectrace.tracing.hosting.launch import Run

        began = time.perf_counter()
        run = starter() if starter else Run(job)

        def wait() -> None:
            try:
                outcome, trace = run.wait()
                self._finished.put((run, Result(job.path, outcome, trace, time.perf_counter() - began)))
            except Exception as error:
                self._finished.put((run, error))

        thread = Thread(target=wait, daemon=True)
        self._running[job.path] = run, thread
        thread.start()
