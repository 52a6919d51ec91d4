"""The inside of a Web Worker: the recorder's host, made of messages to the page.

The page can end a worker, but cannot speak to one that is busy. So the journal is sent as it grows, and if
the worker is ended, `salvage` makes the trace in another.
"""

from __future__ import annotations

import io
import os
import random
import signal
import sys
import time
import traceback
from os import _exit

from lectrace.tracing.browser.request import HOME, Request
from lectrace.tracing.journal import read_journal
from lectrace.tracing.program.source import restored
from lectrace.tracing.recording.execution import Execution

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any, NoReturn

    from lectrace.tracing.browser.request import Send
    from lectrace.tracing.recording.host import Interruptible

TICK = 12
"""SIGUSR2, which the worker raises several times a second."""
_DESCRIPTORS = {"stdout": 1, "stderr": 2}


def run(text: str, send: Send) -> NoReturn:
    request = Request(text)
    os.chdir(request.job.root)
    # These were seeded when they were imported, which was before the snapshot or the run's own seed.
    random.seed(request.seed)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()
    host = WorkerHost(request, send)
    Execution(host, request.job, request.source, host.ask).run()


def salvage(text: str, send: Send, journal: Any, cause: str, message: str) -> None:
    """Replies for a run that could not. `journal` is a JavaScript array of bytes."""
    request, logs = Request(text), read_journal(journal.to_bytes())
    steps, (count, line) = logs["steps"], logs["running"][-1] if logs["running"] else (-1, 0)
    message = message.replace("{where}", "on this line" if count == len(steps) else "after this line", 1)
    if count != len(steps):
        line = steps[-1][0] if steps else 0
    for source in (request.source, *map(restored, logs["sources"])):
        if line <= (length := source.text.count("\n") + 1):
            break
        line -= length
    failure: Any = {"type": cause, "message": message, **source.place_of(line), "traceback": ""}
    request.reply(send, logs, logs["end"][0] if logs["end"] else failure)


class WorkerHost:
    def __init__(self, request: Request, send: Send) -> None:
        self._request = request
        self._send = send
        self._pieces: list[bytes] = []
        self._answers = list(request.answers)
        self._question: str | None = None
        self._printed: dict[str, io.FileIO] = {}
        for name, descriptor in _DESCRIPTORS.items():
            os.dup2(os.open(f"{HOME}/{name}", os.O_WRONLY | os.O_CREAT), descriptor)
            self._printed[name] = io.FileIO(f"{HOME}/{name}")

    def start(self, run: Interruptible) -> None:
        self._run = run
        timeout = self._request.job.limits.timeout
        deadline = time.monotonic() + timeout

        def on_tick(number: int, frame: FrameType | None) -> None:
            if time.monotonic() > deadline:
                self._stop(frame, "Timeout", f"still running after {timeout:g} s. Check that its loop ends")
            run.save_progress(frame)

        def on_exit(status: int) -> NoReturn:
            self._stop(sys._getframe(), "Exit", f"os._exit({status}) ended the run")

        signal.signal(TICK, on_tick)
        vars(sys.modules["os"])["_exit"] = on_exit

    def ask(self, given: str | None) -> str | None:
        """A worker cannot wait for the reader. The run ends here, and is repeated with one more answer."""
        if self._answers:
            return self._answers.pop(0)
        if given is None or not self._request.takes_given:
            self._question = given or ""
            self._stop(sys._getframe(), "Input", "")
        return given

    def save_journal(self, piece: bytes) -> None:
        self._pieces.append(piece)
        self._send("journal", "", piece)

    def save_media(self, name: str, content: bytes) -> None:
        self._send("media", name, content)

    def descriptor_of(self, stream: str) -> int:
        return _DESCRIPTORS[stream]

    def read_native_output(self, most: int) -> list[tuple[str, bytes, int]]:
        pieces = []
        for name, file in self._printed.items():
            if data := file.read(1):
                data += file.readall()
                pieces.append((name, data[: max(0, most)], max(0, len(data) - max(0, most))))
                most -= len(data)
        return pieces

    def crash(self) -> NoReturn:
        self._send("crash", traceback.format_exc(), b"")
        _exit(1)

    def end(self, failed: bool) -> NoReturn:
        try:
            signal.signal(TICK, signal.SIG_IGN)
            logs = read_journal(b"".join(self._pieces))
            failure = logs["end"][0] if self._question is None else None
            self._request.reply(self._send, logs, failure, self._question)
        finally:
            _exit(0)  # If the program has broken what a reply needs, the page turns to `salvage`.

    def _stop(self, frame: FrameType | None, cause: str, message: str) -> NoReturn:
        signal.signal(TICK, signal.SIG_IGN)
        self._run.stop_at(frame, cause, message)
