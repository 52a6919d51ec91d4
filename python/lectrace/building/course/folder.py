"""A course's folder with its settings and flags, before anything is known of its files."""

from __future__ import annotations

import os
import sys

from lectrace._spelling import respelt
from lectrace.building.course.privacy import Privacy
from lectrace.building.course.settings import FILE, read_settings
from lectrace.building.course.tree import Tree
from lectrace.building.errors import UsageError


class Options:
    """What flags can say. None leaves it to `lectrace.toml` or the default."""

    paths: list[str] | None = None
    lectures: list[str] | None = None
    output: str | None = None
    cache_dir: str | None = None
    environment: str | None = None
    timeout: float | None = None
    max_steps: int | None = None
    jobs: int | None = None
    shard: tuple[int, int] | None = None
    runtime: str | None = None
    offline = False
    incremental = True


class CourseFolder:
    def __init__(self, root: str, named: list[str], options: Options) -> None:
        self.root = root
        self.named = named
        """Files and folders from the root that the command line asks for. Empty for the whole course."""
        self.options = options
        self.settings = read_settings(root)
        if actual := respelt(root, FILE):
            message = f"only Windows and macOS read the settings under this name. Rename it to {FILE}"
            self.settings.warnings.append({"file": actual, "line": 0, "message": message})
        if options.timeout is not None:
            self.settings.limits.timeout = options.timeout
        if options.max_steps is not None:
            self.settings.limits.max_steps = options.max_steps
        self.output = os.path.realpath(options.output or os.path.join(root, self.settings.output))
        self.cache = os.path.realpath(options.cache_dir or os.path.join(root, ".lectrace"))
        self.ignored: tuple[str, ...] = (self.output, self.cache)
        if sys.pycache_prefix and not contains(os.path.realpath(sys.pycache_prefix), root):
            self.ignored += (os.path.realpath(sys.pycache_prefix),)
        self.privacy = Privacy(root, self.settings)
        self.scripts: tuple[set[str], set[str]] | None = None
        """What the `scripts` setting lists and what it leaves out, once discovery has looked."""
        self.published: set[str] | None = None
        """All that a full build publishes, once discovery has looked."""

    def check_output(self) -> None:
        if contains(self.output, self.root):
            raise UsageError(
                f"the output {self.output} holds the course itself, so all its files would be published. "
                "Name a folder for the site alone, such as _site or docs/slides"
            )
        if contains(self.output, self.cache) or contains(self.cache, self.output):
            raise UsageError(f"the output {self.output} and the cache {self.cache} must be separate folders")

    def tree(self) -> Tree:
        return Tree(self.root, self.ignored)


def contains(folder: str, path: str) -> bool:
    """Whether an absolute path is the folder or lies in it."""
    return os.path.normcase(os.path.join(path, "")).startswith(os.path.normcase(os.path.join(folder, "")))
