"""How a program is started: its arguments, its working directory, and its package."""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.recording.environment.dependencies import Dependencies


def set_up_command(
    job: Job, is_script: bool, dependencies: Dependencies, warn: Callable[[str], None]
) -> None:
    """`is_script` is false for a lecture, which runs in the root, and for a notebook, in its own folder."""
    folder, _, name = job.path.rpartition("/")
    sys.argv = [job.path, *job.settings.get("args", ())]
    if is_script and job.settings.get("run_in") == "folder":
        os.chdir(os.path.join(job.root, folder))
        sys.argv[0] = name
    elif is_script and folder:
        dependencies.on_missed = lambda path: warn(
            f"it looks for {path!r} in the course's root, but that lies beside the script. "
            'Set `run_in = "folder"` in lectrace.toml to run each script in its own folder'
        )


def enter_package(namespace: dict[str, Any], root: str, imports: set[str]) -> None:
    """As `python -m` would. Among the packages that the script `imports`, a relative one has no name."""
    file = namespace["__file__"]
    folder = home = os.path.dirname(file)
    parts: list[str] = []
    # A relative import also works in a folder without `__init__.py`.
    while home != root and (
        os.path.isfile(os.path.join(home, "__init__.py")) or ("" in imports and not parts)
    ):
        home, name = os.path.split(home)
        parts.insert(0, name)
    if not parts or any("." in name for name in parts):
        return
    # One that imports its neighbours by their bare names was written to run from its own folder.
    if imports & {"", parts[0]}:
        sys.path.remove(folder)
    sys.path.insert(0, home)
    package = ".".join(parts)
    name = f"{package}.{os.path.splitext(os.path.basename(file))[0]}"
    namespace.update(
        __package__=package, __spec__=ModuleSpec(name, SourceFileLoader(name, file), origin=file)
    )
    # The import must come from the script's own file, to count as the course's.
    exec(compile("__import__(__package__)", file, "exec"), namespace)
