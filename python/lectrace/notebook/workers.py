"""Lets a notebook start worker processes, as `Pool` and `DataLoader` do.

A worker that is spawned begins empty. It can import a script, but not a notebook.
"""

from __future__ import annotations

import sys
from importlib.machinery import ModuleSpec
from types import FunctionType
from typing import Any


def keep_workers_out_of_main() -> None:
    """`multiprocessing` would run the notebook's JSON in each worker, but it leaves this name alone."""
    sys.modules["__main__"].__spec__ = ModuleSpec("__main__", None)


def prepare_workers(multiprocessing: Any) -> None:
    if sys.platform == "linux":
        # This was the default before Python 3.14. `set_start_method` would bar the notebook's own call.
        multiprocessing.context._default_context._default_context = multiprocessing.get_context("fork")

    def goes_to_spawned_worker() -> bool:
        starting = multiprocessing.context.get_spawning_popen()
        workers = [starting] if starting else [child._popen for child in multiprocessing.active_children()]
        return bool(workers) and all(getattr(worker, "method", "") != "fork" for worker in workers)

    def refuse_own_code(pickler: object, obj: Any) -> Any:
        """The worker would die of it, and a pool would wait for its answer for ever."""
        if isinstance(obj, FunctionType | type) and obj.__module__ == "__main__" and goes_to_spawned_worker():
            raise sys.modules["pickle"].PicklingError(
                f"a spawned worker cannot get `{obj.__name__}`, since the notebook defines it. "
                "The same holds in Jupyter. Move it to a .py file beside the notebook and import it"
            )
        return NotImplemented

    multiprocessing.reduction.ForkingPickler.reducer_override = refuse_own_code
