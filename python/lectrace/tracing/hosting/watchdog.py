"""Lets the builder learn where a lecture's process was when it hung or crashed, and ties the two together."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]
import faulthandler
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType

TIME_UP: int = getattr(_signal, "SIGUSR2", 0)
"""The builder's word that the time limit has passed. Windows has no such signal."""
DISK_FULL, CANNOT_WRITE = 74, 73
"""The exit statuses when our own files cannot be written. The file `refusal` says why, if it can."""
SIZE_BYTES = 8
"""Each request to the process starts with its size."""

_stack = -1


def timeout_message(seconds: float) -> str:
    return (
        f"still running on this line after {seconds:g} s. "
        "Check that its loop ends and that it waits for nothing, or raise `timeout`"
    )


def install(
    folder: str, pipe: int, timeout: float, on_time_up: Callable[[int, FrameType | None], None]
) -> None:
    """The stack goes to the file `stack`, written from C so that it works even when Python cannot go on."""
    global _stack
    stack = _stack = os.open(os.path.join(folder, "stack"), os.O_WRONLY | os.O_CREAT)
    faulthandler.enable(stack)
    restart(timeout)
    if sys.platform != "win32":
        import fcntl

        _signal.signal(TIME_UP, on_time_up)
        faulthandler.register(TIME_UP, stack, chain=True)
        # If the builder is killed, its end of the pipe closes, and SIGIO ends us with our children.
        _signal.signal(_signal.SIGIO, lambda *_: os.killpg(0, _signal.SIGKILL))
        fcntl.fcntl(pipe, fcntl.F_SETOWN, os.getpid())
        if sys.platform == "linux":  # Linux can do that itself, even while compiled code is running.
            fcntl.fcntl(pipe, fcntl.F_SETOWN, -os.getpgrp())
            fcntl.fcntl(pipe, fcntl.F_SETSIG, _signal.SIGKILL)
        fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
        try:
            os.read(pipe, 1)
        except BlockingIOError:
            return
        os.killpg(0, _signal.SIGKILL)


def restart(timeout: float) -> None:
    """Without a signal from the builder, the process must count the time itself."""
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(max(timeout, 0.001), file=_stack)
