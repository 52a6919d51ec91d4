"""Starts the first lecture's process before the arguments are read, so that both Pythons load at once."""

from __future__ import annotations

import os

from lectrace.tracing.hosting.process import Process

_waiting: dict[str, Process] = {}
"""By the folder that it runs in."""


def start() -> None:
    """In the working directory, which is the course's root unless the arguments name another."""
    try:
        folder = os.path.join(os.environ.get("TMPDIR") or "/tmp", f"lectrace-{os.urandom(8).hex()}")
        root = os.path.realpath(os.getcwd())
        os.mkdir(folder, 0o700)
        _waiting[root] = Process(root, os.path.abspath(folder))
    except OSError:
        pass  # The lecture then gets a process in the usual way.


def take(root: str) -> Process | None:
    return _waiting.pop(root, None)


def discard() -> None:
    while _waiting:
        _waiting.popitem()[1].close()
