"""The `lectrace` command. Each command's module is imported only when it is asked for."""

from __future__ import annotations

import errno
import gc
import os
import signal
import sys

from lectrace.building.errors import UsageError
from lectrace.cli.console import Console
from lectrace.tracing.hosting import early


def main() -> int:
    """Exits unless it succeeds, since `python -c "…; main()"` would drop a status that it returned."""
    collecting = gc.isenabled()
    gc.disable()  # A trace is a great many small lists, none of which can be part of a cycle.
    status = _run()
    gc.freeze()  # Spares Python a last search for cycles on its way out.
    if collecting:
        gc.enable()
    if status:
        sys.exit(status)
    return 0


def _run() -> int:
    # Python has None for a stream that was closed, as by `>&-`.
    sys.stdout = sys.stdout or open(os.devnull, "w")
    sys.stderr = sys.stderr or open(os.devnull, "w")
    errors = Console(sys.stderr)
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        # Unwinding ends the lectures' processes. An ignored signal, as under nohup, stays ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    try:
        if os.name == "posix" and _surely_traces(sys.argv[1:]):
            early.start()
        from lectrace.cli.arguments import parse

        arguments = parse(sys.argv[1:])
        if arguments.command == "serve":
            gc.enable()
        command = __import__(f"lectrace.cli.{arguments.command}", fromlist=["execute"])
        status: int = command.execute(arguments)
        sys.stdout.flush()
        return status
    except UsageError as error:
        errors.error(str(error))
        return 2
    except KeyboardInterrupt:
        errors.line("Interrupted.")
        return 130
    except BrokenPipeError:
        # As in `lectrace run --steps | head`. Python flushes once more on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        advice = ". Free some space and try again" if full else ""
        if isinstance(error, PermissionError):
            advice = ". Close any program that is using it, check that you may write there, and try again"
        errors.error(f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}{advice}")
        return 1
    finally:
        early.discard()


def _surely_traces(words: list[str]) -> bool:
    """Unless the arguments are wrong. A build with a cache may have nothing to do."""
    cached = os.path.exists(".lectrace") or any(
        word.startswith(("--cache-dir", "--dry-run")) for word in words
    )
    return words[:1] == ["run"] or (words[:1] == ["build"] and not cached)
