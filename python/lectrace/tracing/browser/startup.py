"""Makes a new Pyodide interpreter behave as plain Python does, and imports ahead what a run will need."""

from __future__ import annotations

import importlib
import os
import sys
import time
import warnings

from lectrace.tracing import isolation
from lectrace.tracing.browser import event_loop
from lectrace.tracing.installation import HOME, PACKAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Pyodide compiles each module from its source, which takes longer than most runs.
_OFTEN_IMPORTED = "bisect collections copy dataclasses fractions hashlib heapq json math random string typing"
_SLEEP_SECONDS = 0.05


def prepare() -> None:
    """All that is the same for every run. The page keeps a snapshot of the memory that results."""
    sys.dont_write_bytecode = True
    sys.path[:] = [entry for entry in sys.path if entry not in ("", HOME)] + [HOME]
    _sleep_in_slices()
    _cache_in_python()
    event_loop.install()
    isolation.install()
    for folder, _, names in sorted(os.walk(PACKAGE)):
        package = os.path.relpath(folder, HOME).replace(os.sep, ".")
        for name in sorted(names) if package != "lectrace.notebook.shell" else ():  # That needs IPython.
            importlib.import_module(f"{package}.{name.removesuffix('.py')}".removesuffix(".__init__"))
    import_ahead(_OFTEN_IMPORTED)


def import_ahead(names: str) -> None:
    for name in names.split():
        try:
            with warnings.catch_warnings(action="ignore"):
                importlib.import_module(name)
        except Exception:
            continue  # The lecture's own import will show the error at its line.


def _cache_in_python() -> None:
    """Recursion through the compiled `@cache` would use up a browser's small stack at a depth of 300."""
    plain: dict[str, Any] = {"__name__": "functools"}
    compiled = sys.modules["_functools"]
    modules: dict[str, Any] = sys.modules
    modules["_functools"] = None
    try:
        exec(modules["functools"].__loader__.get_code("functools"), plain)
    finally:
        modules["_functools"] = compiled
    modules["functools"]._lru_cache_wrapper = plain["_lru_cache_wrapper"]


def _sleep_in_slices() -> None:
    """The host can look at a run only between two instructions."""
    plain, clock = getattr(time.sleep, "__wrapped__", time.sleep), time.monotonic

    def sleep(seconds: float, /) -> None:
        end = clock() + seconds
        plain(min(seconds, _SLEEP_SECONDS))
        while (left := end - clock()) > 0:
            plain(min(left, _SLEEP_SECONDS))

    vars(time)["sleep"] = sleep
