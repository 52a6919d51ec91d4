"""Prepares a process to run a notebook's cells."""

from __future__ import annotations

import builtins
import linecache
import os
from typing import Any

from lectrace.notebook.markdown import show_markdown
from lectrace.notebook.outputs import display, show
from lectrace.notebook.workers import keep_workers_out_of_main


def start_kernel(runtime: dict[str, Any], file: str, python: str) -> dict[str, str]:
    """Returns the packages that the course's imports get from us."""
    runtime.update(markdown=show_markdown, show_result=_show_result)
    vars(builtins)["display"] = display
    # Or warnings and `inspect.getsource` would quote the notebook's JSON.
    linecache.cache[file] = (len(python), None, [f"{line}\n" for line in python.split("\n")], file)
    keep_workers_out_of_main()
    os.chdir(os.path.dirname(file))
    return {"IPython": "lectrace.notebook.ipython"}


def _show_result(value: object) -> None:
    if value is not None:
        known = vars(builtins)
        known.update(___=known.get("__", ""), __=known.get("_", ""), _=value)
        show(value)
