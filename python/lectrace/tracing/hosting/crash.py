"""Explains the end of a lecture's process that had no chance to explain itself."""

from __future__ import annotations

import os
import re
import signal

from lectrace.tracing.hosting.watchdog import timeout_message
from lectrace.tracing.installation import PACKAGE


def explain(
    path: str, length: int, status: int, timeout: float | None, last_line: int, stack: str, stderr: str
) -> tuple[str, str, int, str]:
    """The cause, message, line, and any traceback of our own.

    `stack` is what `faulthandler` wrote, `length` counts the lecture's lines, and `last_line` is that of the
    last step.
    """
    # faulthandler writes file names in ASCII, and the innermost frame of the main thread's stack first.
    name = re.escape(os.path.basename(path).encode("ascii", "backslashreplace").decode())
    python_stacks = stack.partition("C stack trace")[0]  # From Python 3.14, that follows them.
    main_thread = python_stacks.rpartition("most recent call first):")[2]
    lines = [int(line) for line in re.findall(rf'[/\\]{name}", line (\d+) in', main_thread)]
    line = next((line for line in lines if 0 < line <= length), 0)
    if timeout is not None:
        return "Timeout", timeout_message(timeout), line or last_line, ""
    _, heading, story = stderr.rpartition("Traceback (most recent call last):")
    if status == 1 and heading and PACKAGE in story:
        message = (
            "lectrace itself failed, through no fault of the lecture's. Please report it with this traceback"
        )
        return "InternalError", message, last_line, (heading + story).rstrip()
    where = "on this line" if line else "after this line" if last_line else "before its first step"
    cause = _signal_name(-status) if status < 0 else f"exit status {status}"
    if cause == "SIGKILL":
        advice = "The system does that when memory runs out: use less data"
    elif status < 0 or line:
        advice = "That is a fault in compiled code: check the arguments that it was given"
    else:
        advice = stderr.strip().rpartition("\n")[2][-300:] or "Compiled code may have called exit()"
    return "Crash", f"Python was ended by {cause} {where}. {advice}", line or last_line, ""


def _signal_name(number: int) -> str:
    try:
        name = signal.Signals(number).name
    except ValueError:
        return f"signal {number}"
    return "SIGSEGV, a segmentation fault," if name == "SIGSEGV" else name
