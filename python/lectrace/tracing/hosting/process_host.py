"""The inside of a lecture's process: the recorder's host, made of files, signals and `os._exit`."""

from __future__ import annotations

import io
import marshal
import os
import sys
from errno import EDQUOT, ENOSPC
from os import SEEK_CUR, _exit, lseek

from lectrace import _retry
from lectrace._limits import Limits
from lectrace.tracing.hosting import watchdog
from lectrace.tracing.job import Job
from lectrace.tracing.program.source import restored
from lectrace.tracing.recording.execution import Execution

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any, NoReturn

    from lectrace.tracing.recording.host import Interruptible

_DESCRIPTORS = {"stdout": 1, "stderr": 2}


def main() -> NoReturn:
    """The request comes on standard input, which is then empty for the lecture."""
    request = _receive(io.FileIO(0, closefd=False))
    job = Job(**{**request["job"], "limits": Limits(**request["job"]["limits"])})
    host = ProcessHost(job, request["folder"], request["parent_pipe"])
    execution = Execution(host, job, restored(request["source"]))
    if "actions" not in request:
        execution.run()
    from lectrace.tracing.hosting.preloading import Preloader

    def receive_save(pipe: io.FileIO) -> Any:
        save = _receive(pipe)
        watchdog.restart(job.limits.timeout - save["seconds_used"])
        return save

    execution.run(Preloader(request, receive_save))


def _receive(pipe: io.FileIO) -> Any:
    """Reads no further than the request's end, since a spare gets a second one."""

    def read(count: int) -> bytearray:
        data = bytearray()
        while len(data) < count:
            data += pipe.read(count - len(data)) or _exit(1)  # The builder is gone.
        return data

    return marshal.loads(read(int.from_bytes(read(watchdog.SIZE_BYTES))))


class ProcessHost:
    def __init__(self, job: Job, folder: str, parent_pipe: int) -> None:
        self._job = job
        self._folder = folder
        self._parent_pipe = parent_pipe
        self._journal = open(os.path.join(folder, "journal"), "wb")
        # Child processes and C code write to the descriptors, which are files that we read behind them.
        self._printed = {name: io.FileIO(os.path.join(folder, name)) for name in _DESCRIPTORS}
        self._descriptors = [os.dup(descriptor) for descriptor in _DESCRIPTORS.values()]
        self._ends = [0, 0]

    def start(self, run: Interruptible) -> None:
        timeout = self._job.limits.timeout

        def on_timeout(signal: int, frame: FrameType | None) -> NoReturn:
            run.stop_at(frame, "Timeout", watchdog.timeout_message(timeout))

        def on_exit(status: int) -> NoReturn:
            ended = f"os._exit({status}) ended the process in the middle of the lecture"
            run.stop_at(sys._getframe(), "Exit", f"{ended}. Return from main() instead")

        def on_fork() -> None:
            run.detach()
            vars(sys.modules["os"])["_exit"] = _exit
            sys.stdout, sys.stderr = (
                open(n, "w", 1, "utf-8", "backslashreplace", closefd=False) for n in _DESCRIPTORS.values()
            )

        watchdog.install(self._folder, self._parent_pipe, timeout, on_timeout)
        vars(sys.modules["os"])["_exit"] = on_exit
        if sys.platform != "win32":
            os.register_at_fork(after_in_child=on_fork)

    def save_journal(self, piece: bytes) -> None:
        try:
            self._journal.write(piece)
            self._journal.flush()
        except OSError as error:
            self._give_up(self._journal.name, error)

    def save_media(self, name: str, content: bytes) -> None:
        target = os.path.join(self._job.cache, name)
        # Written anew even if it is there: that mends a damaged copy, and tells pruning that it is in use.
        partial = f"{target}.{os.getpid()}.partial"
        try:
            os.makedirs(os.path.dirname(target), exist_ok=True)
            with open(partial, "wb") as file:
                file.write(content)
            _retry.replace(partial, target)
        except OSError as error:
            if not os.path.exists(target):  # Windows does not replace a file that another build is reading.
                self._give_up(target, error)

    def _give_up(self, path: str, error: OSError) -> NoReturn:
        try:
            with open(os.path.join(self._folder, "refusal"), "wb") as file:
                marshal.dump((error.errno, error.strerror, path), file)
        finally:
            _exit(watchdog.DISK_FULL if error.errno in (ENOSPC, EDQUOT) else watchdog.CANNOT_WRITE)

    def descriptor_of(self, stream: str) -> int:
        return _DESCRIPTORS[stream]

    def read_native_output(self, most: int) -> list[tuple[str, bytes, int]]:
        out, err = self._descriptors
        ends = [lseek(out, 0, SEEK_CUR), lseek(err, 0, SEEK_CUR)]
        pieces = []
        if ends != self._ends:
            for (name, file), start, end in zip(self._printed.items(), self._ends, ends, strict=True):
                data = file.read(max(0, min(end - start, most))) or b""
                most -= len(data)
                file.seek(end)
                pieces.append((name, data.replace(b"\r\n", b"\n"), max(0, end - start - len(data))))
            self._ends = ends
        return pieces

    def crash(self) -> NoReturn:
        sys.stderr = open(self._descriptors[1], "w", 1, "utf-8", "backslashreplace")
        sys.__excepthook__(*sys.exc_info())
        _exit(1)

    def end(self, failed: bool) -> NoReturn:
        _exit(failed)  # Threads and exit handlers that the lecture left behind get no say.
