"""Where a course is, and the job that the tracer gets for each of its files."""

from __future__ import annotations

import os

from lectrace._source import is_notebook
from lectrace._spelling import respelt
from lectrace.building.course.file_settings import SettingsByFile
from lectrace.building.course.folder import CourseFolder, Options, contains
from lectrace.building.course.tree import SUFFIXES, Tree
from lectrace.building.errors import UsageError, nearest
from lectrace.tracing.job import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.job import FileSettings


class Course(CourseFolder):
    _by_file: SettingsByFile | None = None

    def match_patterns(self, tree: Tree) -> SettingsByFile:
        """Done once. It adds a warning for each pattern that matches nothing."""
        self._by_file = self._by_file or SettingsByFile(self, tree)
        return self._by_file

    def settings_of(self, path: str) -> FileSettings:
        return self.match_patterns(self.tree()).of(path)

    def is_notebook(self, path: str) -> bool:
        """Also a script with `# %%` cells. A file that cannot be read is none, and its run will say why."""
        from lectrace.building import disk
        from lectrace.tracing.program.reading import cells_in
        from lectrace.tracing.program.source import NotebookError

        try:
            return is_notebook(path) or bool(
                cells_in(disk.read(os.path.join(self.root, path), links=True) or b"", self.job(path))
            )
        except (SyntaxError, NotebookError):
            return False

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
    places = [place if contains(root, place) else _through_links(place) for place in places]
    outside = [path for path, place in zip(paths, places, strict=True) if not contains(root, place)]
    if outside:
        root, *others = {os.path.dirname(place) for place in places}
        if others:
            raise UsageError(
                f"{outside[0]} is outside the working directory. Run lectrace in the course's folder"
            )
    named = [os.path.relpath(place, root).replace(os.sep, "/") for place in places]
    # On Windows and macOS `loops.py` also opens `Loops.py`, but that lecture has one id.
    return Course(root, [respelt(root, path) or path for path in named], options)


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
