"""Lifts a lecture's mocks of `builtins` and `os`, and mends `sys.path`, while a library works for us.

Our own modules need none of this: see `tracing/isolation.py`.
"""

from __future__ import annotations

import sys
from _thread import _count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Lifted = list[tuple[dict[str, Any], str, object]]

_originals: list[tuple[dict[str, Any], dict[str, Any], Any]] = []
_search_path: list[str] = []


def note_originals() -> None:
    """Just before the lecture runs."""
    from _operator import is_  # Not at the top: every plain script imports this module.

    _search_path[:] = [entry for entry in sys.path if entry.startswith((sys.base_prefix, sys.prefix))]
    namespaces = (vars(sys.modules[name]) for name in ("builtins", "os", "os.path"))
    _originals[:] = [(namespace, dict(namespace), is_) for namespace in namespaces]


def lift() -> Lifted:
    """Not while another thread runs, which would lose its mocks too."""
    lifted: Lifted = []
    for namespace, original, is_ in _originals:
        if not all(map(is_, namespace.values(), original.values())) and not _count():
            for name in original.keys() & namespace.keys():
                if namespace[name] is not original[name]:
                    lifted.append((namespace, name, namespace[name]))
                    namespace[name] = original[name]
    if any(entry not in sys.path for entry in _search_path):
        lifted.append((vars(sys), "path", sys.path))
        sys.path = [*sys.path, *_search_path]
    return lifted


def put_back(lifted: Lifted) -> None:
    for namespace, name, mock in lifted:
        namespace[name] = mock
