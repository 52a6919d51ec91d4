"""`system_text`."""

from __future__ import annotations

import os

from lectrace import _session
from lectrace._arguments import wrong
from lectrace.renderings.prose import code_block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_ESCAPES = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|\(B)"


def system_text(
    command: Sequence[str | os.PathLike[str]], timeout: float | None = 60, language: str | None = None
) -> None:
    """Run a program, with no shell, and show what it prints. The lecture fails if the program does."""
    session = _session.current
    if session is None:
        return
    if isinstance(command, str | os.PathLike) and len(os.fspath(command).split()) == 1:
        command = [command]
    if not isinstance(command, list | tuple) or not command:
        remedy = 'No shell is used: write ["ls", "-l"].'
        raise wrong("system_text", "command", "a list of a program and its arguments", command, remedy)
    for argument in command:
        if not isinstance(argument, str | os.PathLike):
            raise wrong("system_text", "each item of command", "a string or a path", argument)
    if timeout is not None and not isinstance(timeout, int | float):
        raise wrong("system_text", "timeout", "a number of seconds", timeout)
    with session.untraced():
        output = _run([os.fspath(argument) for argument in command], timeout)
    limit = session.limits.max_output
    if len(output) > limit:
        output = f"{output[:limit]}\n… {len(output) - limit:,} more characters"
    session.emit(code_block("system_text", output, language))


def remove_ansi_escape_sequences(text: str) -> str:
    import re

    return re.sub(_ESCAPES, "", text)


def _run(command: list[str], timeout: float | None) -> str:
    import subprocess

    program = os.path.basename(command[0])
    # The errors keep the classes that `subprocess` gives them, because lectures catch those.
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=timeout)
        done.check_returncode()
    except FileNotFoundError:
        remedy = "Install it wherever the course is built."
        raise FileNotFoundError(f"system_text(): there is no program {program!r}. {remedy}") from None
    except subprocess.TimeoutExpired as error:
        error.cmd, error.timeout = f"system_text(): {program}", timeout or 0
        error.add_note("Pass a larger timeout= if it needs longer.")
        raise error.with_traceback(None) from None
    except subprocess.CalledProcessError as error:
        error.cmd = f"system_text(): {program}"
        error.add_note(_readable(error.stderr or error.stdout)[-2000:].rstrip())
        raise error.with_traceback(None) from None
    # Some programs, such as `java -version`, speak only on standard error.
    return _readable(done.stdout or done.stderr)


def _readable(output: bytes) -> str:
    return remove_ansi_escape_sequences(output.decode(errors="replace")).replace("\r\n", "\n")
