"""Waits for the end of a `pip install`, so that the course is traced again once and not for each package."""

from __future__ import annotations

import os
import sys
import time

from lectrace.building import disk
from lectrace.building.cache.environment import installed_packages

_POLL_SECONDS = 0.2
_QUIET_SECONDS = 1.5
_PATIENCE_SECONDS = 30
"""For a package that looks half installed. Unpacking and compiling a large one changes no listing."""


class Installs:
    def __init__(self) -> None:
        self.packages = installed_packages()
        """The fingerprint from before any installation that is under way."""
        self.is_under_way = False
        self._settled = self._seen = _entries()
        self._last_change = self._last_poll = self._unfinished_at = 0.0

    def notice(self) -> None:
        """Some file or folder has changed."""
        if not self.is_under_way and installed_packages() != self.packages:
            self.is_under_way, self._last_change = True, time.monotonic()

    def has_just_ended(self) -> bool:
        now = time.monotonic()
        if not self.is_under_way or now - self._last_poll < _POLL_SECONDS:
            return False
        self._last_poll, entries = now, _entries()
        if entries != self._seen:
            self._seen, self._last_change = entries, now
        if not _are_complete(entries - self._settled):
            if now - self._last_change < _PATIENCE_SECONDS:
                self._unfinished_at = now
                return False
        elif now - max(self._last_change, self._unfinished_at) < _QUIET_SECONDS:
            return False
        self.packages, self._settled, self.is_under_way = installed_packages(), entries, False
        return True


def _entries() -> set[str]:
    """All that is in the folders where packages are installed."""
    found = set()
    for folder in sys.path:
        try:
            names = os.listdir(folder)
        except OSError:
            continue
        if any(name.endswith(".dist-info") for name in names):
            found |= {os.path.join(folder, name) for name in names if name != "__pycache__"}
    return found


def _are_complete(new: set[str]) -> bool:
    """An installer writes INSTALLER last, and RECORD lists what belongs to the package."""
    owned = set()
    for entry in new:
        if entry.endswith(".dist-info"):
            record = disk.read(os.path.join(entry, "RECORD"), links=True) or b""
            if record and not os.path.exists(os.path.join(entry, "INSTALLER")):
                return False
            owned |= {os.fsdecode(line.partition(b",")[0].partition(b"/")[0]) for line in record.splitlines()}
            owned.add(os.path.basename(entry).partition("-")[0])
    # pip moves the version that it is replacing to a name that starts with a tilde.
    names = map(os.path.basename, new)
    return not any(n.startswith("~") or ("." not in n and n not in owned) for n in names)
