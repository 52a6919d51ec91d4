"""Traces one lecture. Whatever the lecture does, the result is an outcome and a trace."""

from __future__ import annotations

import errno
import os

from lectrace._source import decode
from lectrace.tracing.hosting.process import Process
from lectrace.tracing.hosting.watchdog import CANNOT_WRITE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.job import Failure, Job, Outcome


class Run:
    def __init__(self, job: Job) -> None:
        """Starts the lecture's process. `wait` must follow."""
        self._job = job
        self._folder = os.path.join(job.cache, "work", f"{os.getpid()}-{os.urandom(6).hex()}")
        os.makedirs(self._folder)
        self._process = Process(job.root, self._folder)

    def cancel(self) -> None:
        self._process.kill()

    def wait(self) -> tuple[Outcome, bytes]:
        try:
            return self._trace()
        finally:
            self._process.close()
            self._remove_folder()

    def _trace(self) -> tuple[Outcome, bytes]:
        # Imported while the lecture's process starts up.
        import hashlib

        from lectrace.tracing.program.directives import Comments

        job = self._job
        digest, source, failure = None, "", None
        try:
            with open(os.path.join(job.root, job.path), "rb") as file:
                data = file.read()
            digest = hashlib.sha256(data).hexdigest()
            source = decode(data, job.path)
        except SyntaxError as error:
            failure = self._failure("SyntaxError", error.msg, error.lineno or 1)
        except OSError as error:
            failure = self._failure(type(error).__name__, f"it cannot be read: {error.strerror}", 0)
        comments = Comments(source)
        request = {
            "job": {**vars(job), "limits": vars(job.limits)},
            "source": source,
            "directives": comments.directives,
        }
        if failure is None:
            self._process.send(request)

        from lectrace.tracing.assembly.trace_file import assemble
        from lectrace.tracing.journal import read_journal

        status = 0 if failure else self._process.wait(job.limits)
        logs = read_journal(self._read("journal"))
        if logs["end"]:
            failure = logs["end"][0]
        elif status == CANNOT_WRITE:
            raise OSError(errno.ENOSPC, "The trace could not be written", job.cache)
        elif failure is None:
            from lectrace.tracing.hosting.crash import explain

            timeout = job.limits.timeout if self._process.timed_out else None
            last_line = logs["steps"][-1][0] if logs["steps"] else 0
            notes = (self._read(name).decode(errors="replace") for name in ("stack", "stderr"))
            failure = self._failure(*explain(job.path, source, status, timeout, last_line, *notes))
        logs["files"].append((job.path, digest))
        return assemble(job, source, comments, logs, failure)

    def _failure(self, cause: str, message: str, line: int) -> Failure:
        path = self._job.path
        story = f'  File "{path}", line {line}\n{cause}: {message}'
        return {"type": cause, "message": message, "file": path, "line": line, "traceback": story}

    def _read(self, name: str) -> bytes:
        try:
            with open(os.path.join(self._folder, name), "rb") as file:
                return file.read()
        except FileNotFoundError:
            return b""

    def _remove_folder(self) -> None:
        try:
            for name in os.listdir(self._folder):
                os.remove(os.path.join(self._folder, name))
            os.rmdir(self._folder)
        except OSError:
            pass  # On Windows a child may still hold a file. Pruning the cache takes what is left.
