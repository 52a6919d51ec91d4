"""Whether what a trace was made from is still what is on disk."""

from __future__ import annotations

import os
import time

from lectrace._source import is_notebook
from lectrace.building.cache import environment
from lectrace.building.course.discovery import is_plain_lecture, starts_at_main
from lectrace.building.disk import digest_of, read, signature
from lectrace.tracing import fingerprints

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lectrace.building.course.opening import Course
    from lectrace.building.course.tree import Tree

# File times are coarse (two seconds on FAT), so a file this young could change again and look the same.
_SETTLED_NS = 2_000_000_000


class Hashes:
    """Hashes a file again only if it has been touched, since lectures share data sets."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[tuple[int, ...], str | None]] = {}
        self._cells: dict[str, str] = {}

    def of_file(self, path: str) -> str | None:
        state = signature(path)
        if state is None:
            return None
        known = self._known.get(path)
        if known and known[0] == state:
            return known[1]
        settled = abs(time.time_ns() - state[0]) > _SETTLED_NS
        digest = fingerprints.of_file(path)
        if settled:
            self._known[path] = state, digest
        return digest

    def of_cells(self, notebook: str, digest: str) -> str:
        """What Jupyter saves beside the cells, such as outputs, makes no difference to a run."""
        from lectrace.tracing.program.notebook import saved_cells
        from lectrace.tracing.program.source import NotebookError

        if digest not in self._cells:
            try:
                self._cells[digest] = digest_of(saved_cells(read(notebook, links=True) or b""))
            except NotebookError:
                self._cells[digest] = digest
        return self._cells[digest]


class Inputs:
    """A lecture's key covers what is known before it runs. Its outcome lists what it went on to read."""

    def __init__(self, course: Course, tree: Tree, hashes: Hashes, packages: str = "") -> None:
        """`packages` is the fingerprint of those installed, if it is not to be taken now."""
        self.course = course
        self.hashes = hashes
        self.depends: dict[str, str | None] = {}
        for pattern in course.settings.depends:
            matches = self._matching(tree, pattern)
            self.depends |= matches
            if not matches:
                message = f"`{pattern}` matches no file. Check its spelling and letter case"
                course.settings.warn(("depends",), message, pattern)
        limits = course.settings.limits
        self._shared = digest_of(
            [
                environment.PYTHON,
                environment.own_code(),
                course.options.environment or packages or environment.installed_packages(),
                [limits.max_items, limits.max_cells, limits.max_string, limits.max_output],
                self.depends,
            ]
        )

    def key(self, path: str) -> str:
        course, content = self.course, self.of_file(path)
        if content and is_notebook(path):
            content = self.hashes.of_cells(os.path.join(course.root, path), content)
        # A lecture is the same whether it is named or found, so that both share an entry.
        job = course.job(path)
        as_script = job.may_be_script and not starts_at_main(course.root, path)
        # To be listed matters only to a file with a `main()` that was not written as a lecture.
        if "listed" in job.settings and (as_script or is_plain_lecture(course, path)):
            del job.settings["listed"]
        return digest_of([self._shared, path, content, job.notes, as_script, job.settings])

    def allowance(self) -> list[float]:
        """What can only make a run fall short. A trace that did not meet them is good for any higher ones."""
        limits = self.course.settings.limits
        return [limits.max_steps, limits.timeout]

    def of_file(self, path: str) -> str | None:
        return self.hashes.of_file(os.path.join(self.course.root, path))

    def of_folder(self, path: str) -> str | None:
        return fingerprints.of_folder(os.path.join(self.course.root, path), self.course.ignored)

    def states_of(self, paths: Iterable[str]) -> dict[str, str | None]:
        return {path: fingerprints.of_state(os.path.join(self.course.root, path)) for path in paths}

    def changed(self, files: dict[str, str | None], folders: dict[str, str | None]) -> list[str]:
        """The files and folders that no longer have these fingerprints."""
        return [path for path, digest in files.items() if self.of_file(path) != digest] + [
            path for path, digest in folders.items() if self.of_folder(path) != digest
        ]

    def depends_changed(self) -> bool:
        tree = self.course.tree()
        now = [self._matching(tree, pattern) for pattern in self.course.settings.depends]
        return self.depends != {path: digest for matches in now for path, digest in matches.items()}

    def _matching(self, tree: Tree, pattern: str) -> dict[str, str | None]:
        return {file: self.of_file(file) for file in sorted(tree.match_files(pattern))}
