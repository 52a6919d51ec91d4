"""A lecture's process from outside: started, watched, and ended with all its children."""

from __future__ import annotations

import _thread
import marshal
import os
import signal
import subprocess
import sys
import time

from lectrace import _retry
from lectrace.tracing.hosting.watchdog import SIZE_BYTES, TIME_UP
from lectrace.tracing.installation import HOME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

# The package's folder goes first only for our own import, so that it hides none of the lecture's libraries.
_BOOT = (
    "import sys; sys.path.insert(0, sys.argv[1]); import lectrace; sys.path.append(sys.path.pop(0)); "
    "from lectrace.tracing import isolation; isolation.install(); "
    "from lectrace.tracing.hosting.process_host import main; main()"
)
_GRACE_SECONDS = 2.0
_POLL_SECONDS = 0.1
_STREAMS = ("stdout", "stderr")


class Process:
    def __init__(self, root: str, folder: str) -> None:
        """It starts at once, and waits for its request while it imports the tracer."""
        self.timed_out = False
        self.seconds_used = 0.0
        """Of its time limit, by imports that it did ahead."""
        self._folder = folder
        self._parent_pipe = os.pipe()
        environment = {**os.environ, "PYTHONHASHSEED": "0", "MPLBACKEND": "Agg", "PYTHONUTF8": "1"}
        apart: dict[str, Any] = {"start_new_session": True, "pass_fds": self._parent_pipe[:1]}
        if sys.platform == "win32":
            from lectrace.tracing.hosting.job_object import CREATE_SUSPENDED, JobObject

            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | CREATE_SUSPENDED}
        with (
            open(os.path.join(folder, "stdout"), "wb") as out,
            open(os.path.join(folder, "stderr"), "wb") as err,
        ):
            command = [sys.executable, "-P", "-c", _BOOT, HOME]
            self._process = subprocess.Popen(
                command, cwd=root, env=environment, stdin=subprocess.PIPE, stdout=out, stderr=err, **apart
            )
        if sys.platform == "win32":
            self._job_object = JobObject(int(vars(self._process)["_handle"]))

    def send(self, request: dict[str, Any], *, last: bool = True) -> None:
        pipe = self._process.stdin
        assert pipe
        own = {"folder": self._folder, "parent_pipe": self._parent_pipe[0], "seconds_used": self.seconds_used}
        data = marshal.dumps(request | own)
        try:
            pipe.write(len(data).to_bytes(SIZE_BYTES) + data)
            (pipe.close if last else pipe.flush)()
        except OSError:
            pass  # It has died already, and its status will say so.

    def read(self, name: str) -> bytes:
        """One of the files that it writes."""
        try:
            with open(os.path.join(self._folder, name), "rb") as file:
                return file.read()
        except FileNotFoundError:
            return b""

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def wait(self, limits: Limits) -> int:
        """Returns the exit status."""
        # `Popen.wait` with a time limit polls, and would notice the end up to 50 ms late.
        process, ended = self._process, _thread.allocate_lock()
        ended.acquire()

        def wait_for_end() -> None:
            process.wait()
            ended.release()

        _thread.start_new_thread(wait_for_end, ())
        deadline = time.monotonic() + limits.timeout - self.seconds_used
        while not ended.acquire(timeout=_POLL_SECONDS):
            self._trim_output(limits.max_output)
            late = time.monotonic() - deadline
            if late > 0 and not self.timed_out:
                self.timed_out = True
                if TIME_UP:
                    process.send_signal(TIME_UP)
            if late > _GRACE_SECONDS:
                self.kill()
        return process.returncode

    def kill(self) -> None:
        if sys.platform == "win32":
            self._job_object.kill()
            self._process.kill()  # In case Windows has refused it the job.
        else:
            try:
                os.killpg(self._process.pid, signal.SIGKILL)
            except (ProcessLookupError, PermissionError):
                pass  # Nothing is left of it.

    def close(self) -> None:
        self.kill()
        self._process.wait()
        if sys.platform == "win32":
            self._job_object.close()
        for descriptor in self._parent_pipe:
            os.close(descriptor)
        try:
            if self._process.stdin:
                self._process.stdin.close()
        except OSError:
            pass  # It died before it had read its request.
        try:
            for name in os.listdir(self._folder):
                _retry.remove(os.path.join(self._folder, name))
            os.rmdir(self._folder)
        except OSError:
            pass  # Pruning the cache takes what is left.

    def _trim_output(self, most: int) -> None:
        """What lies past the limit is never shown, and must not fill the disk."""
        for name in _STREAMS:
            path = os.path.join(self._folder, name)
            if os.path.exists(path) and os.path.getsize(path) > most:
                os.truncate(path, most)
