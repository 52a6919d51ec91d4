"""Renames and removes files that an antivirus or OneDrive may be holding for a moment."""

from __future__ import annotations

import os
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8)


def replace(source: str, target: str) -> None:
    _retry(os.replace, source, target)


def remove(path: str) -> None:
    _retry(os.unlink, path)


def _retry(action: Callable[..., None], *paths: str) -> None:
    for pause in _PAUSES:
        try:
            return action(*paths)
        except PermissionError:
            # Waiting changes nothing if the path is a folder, or lies in one that is read-only.
            if os.path.isdir(paths[-1]) or not os.access(os.path.dirname(paths[-1]) or ".", os.W_OK):
                raise
            time.sleep(pause)
    action(*paths)
