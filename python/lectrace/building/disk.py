"""Hashing, and writing files so that a reader never meets half of one."""

from __future__ import annotations

import hashlib
import json
import os
import stat
import sys

from lectrace import _retry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def digest_of(value: object) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode())


def read(path: str, *, links: bool = False) -> bytes | None:
    """None unless there is a readable, regular file. A link to one counts only on request."""
    try:
        if not stat.S_ISREG(os.stat(path, follow_symlinks=links).st_mode):
            return None
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return None


def chunks_of(path: str) -> Iterator[bytes]:
    with open(path, "rb") as file:
        while chunk := file.read(1 << 20):
            yield chunk


def replace(path: str, chunks: Iterable[bytes], scratch: str | None = None) -> None:
    """Write to a scratch file and rename it. There is no fsync: all that we write can be made again."""
    scratch = scratch or f"{path}.{os.getpid()}.tmp"
    try:
        remove(scratch)
        with open(scratch, "xb") as file:
            file.writelines(chunks)
        _retry.replace(scratch, path)
    except BaseException as error:
        remove(scratch)
        if isinstance(error, OSError) and error.filename in (None, scratch):
            error.filename = path
        raise


def remove(path: str) -> None:
    try:
        _retry.remove(path)
    except OSError:
        pass


def signature(path: str) -> tuple[int, ...] | None:
    """Changes whenever the file does, also when an editor saves by renaming."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


class FolderLock:
    """Keeps two builds from writing to one folder at once. The system releases it if we are killed."""

    def __init__(self, folder: str) -> None:
        self._folder = folder

    if sys.platform == "win32":

        def __enter__(self) -> None:
            import errno
            import msvcrt
            import tempfile

            # A folder cannot be locked here, and a lock file inside it would be published.
            name = f"lectrace-{digest_of(os.path.normcase(self._folder))[:16]}.lock"
            self._descriptor = os.open(os.path.join(tempfile.gettempdir(), name), os.O_CREAT | os.O_RDWR)
            while True:
                try:
                    return msvcrt.locking(self._descriptor, msvcrt.LK_LOCK, 1)
                except OSError as error:
                    if error.errno != errno.EDEADLOCK:  # Its way of saying that ten seconds have passed.
                        return

    else:

        def __enter__(self) -> None:
            import fcntl

            self._descriptor = os.open(self._folder, os.O_RDONLY)
            try:
                fcntl.flock(self._descriptor, fcntl.LOCK_EX)
            except OSError:
                pass  # Some network file systems have no locks; that is no reason not to build.

    def __exit__(self, *error: object) -> None:
        os.close(self._descriptor)
