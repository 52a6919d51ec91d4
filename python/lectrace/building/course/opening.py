"""Where a course is, and how the command line and its settings say to build it."""

from __future__ import annotations

import os
import sys

from lectrace._spelling import respelt
from lectrace.building.course.file_settings import SettingsByFile
from lectrace.building.course.privacy import Privacy
from lectrace.building.course.settings import FILE, read_settings
from lectrace.building.course.tree import SUFFIXES, Tree
from lectrace.building.errors import UsageError, nearest
from lectrace.tracing.job import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.job import FileSettings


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


class Course:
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
        if sys.pycache_prefix and not _contains(os.path.realpath(sys.pycache_prefix), root):
            self.ignored += (os.path.realpath(sys.pycache_prefix),)
        self.privacy = Privacy(root, self.settings)
        self.scripts: tuple[set[str], set[str]] | None = None
        """What the `scripts` setting lists and what it leaves out, once discovery has looked."""
        self.published: set[str] | None = None
        """All that a full build publishes, once discovery has looked."""
        self._by_file: SettingsByFile | None = None

    def check_output(self) -> None:
        if _contains(self.output, self.root):
            raise UsageError(
                f"the output {self.output} holds the course itself, so all its files would be published. "
                "Name a folder for the site alone, such as _site or docs/slides"
            )
        if _contains(self.output, self.cache) or _contains(self.cache, self.output):
            raise UsageError(f"the output {self.output} and the cache {self.cache} must be separate folders")

    def tree(self) -> Tree:
        return Tree(self.root, self.ignored)

    def settings_of(self, path: str, tree: Tree | None = None) -> FileSettings:
        """The first call matches the patterns, in the tree if one is given, and warns of idle ones."""
        self._by_file = self._by_file or SettingsByFile(self, tree or self.tree())
        return self._by_file.of(path)

    def job(self, path: str, *, inspect_all: bool = False) -> Job:
        settings = self.settings_of(path)
        return Job(
            self.root,
            path,
            self.cache,
            self.settings.limits,
            notes=self.privacy.notes_of(path),
            offline=self.options.offline,
            inspect_all=inspect_all,
            may_be_script=path in self.named or "listed" in settings,
            settings=settings,
            ignored=self.ignored,
        )


def open_course(options: Options) -> Course:
    """The root is the working directory, the one folder named, or the folder of files that lie elsewhere."""
    paths = [match for path in options.paths or () for match in _expand(path)]
    if len(paths) == 1 and os.path.isdir(paths[0]):
        return Course(os.path.realpath(paths[0]), [], options)
    root = os.path.realpath(os.getcwd())
    places = [os.path.abspath(path) for path in paths]
    places = [place if _contains(root, place) else _through_links(place) for place in places]
    outside = [path for path, place in zip(paths, places, strict=True) if not _contains(root, place)]
    if outside:
        root, *others = {os.path.dirname(place) for place in places}
        if others:
            raise UsageError(
                f"{outside[0]} is outside the working directory. Run lectrace in the course's folder"
            )
    named = [os.path.relpath(place, root).replace(os.sep, "/") for place in places]
    # On Windows and macOS `loops.py` also opens `Loops.py`, but that lecture has one id.
    return Course(root, [respelt(root, path) or path for path in named], options)


def _contains(folder: str, path: str) -> bool:
    """Whether an absolute path is the folder or lies in it."""
    return os.path.normcase(os.path.join(path, "")).startswith(os.path.normcase(os.path.join(folder, "")))


def _through_links(path: str) -> str:
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)


def _expand(path: str) -> list[str]:
    if os.path.isdir(path):
        return [path]
    name = os.path.basename(path)
    if os.path.isfile(path):
        if not name.lower().endswith(SUFFIXES):
            raise UsageError(f"{path} is not a lecture: its name must end in .py or .ipynb")
        if name.startswith("_"):
            raise UsageError(
                f"{path} is a helper, since its name starts with _. Rename it to make it a lecture"
            )
        return [path]

    import glob

    # Shells on Windows pass patterns on as they are.
    if matches := [
        p for p in glob.glob(path) if p.lower().endswith(SUFFIXES) and not os.path.basename(p).startswith("_")
    ]:
        return matches
    if actual := respelt(os.getcwd(), path):
        raise UsageError(f"`{path}` does not exist. Letter case counts here: write {actual}")
    folder = os.path.dirname(path)
    guess = nearest(name, [n for n in glob.glob("*", root_dir=folder or ".") if n.lower().endswith(SUFFIXES)])
    raise UsageError(
        f"`{path}` does not exist" + (f". Did you mean {os.path.join(folder, guess)}?" if guess else "")
    )
