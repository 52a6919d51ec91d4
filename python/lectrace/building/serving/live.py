"""A course that is kept up to date as its files change, for `lectrace serve`."""

from __future__ import annotations

import os
import sys
import time
from typing import TYPE_CHECKING, Protocol

from lectrace._source import is_python
from lectrace.building.cache import layout
from lectrace.building.cache.entries import Cache
from lectrace.building.cache.pruning import prune
from lectrace.building.cache.staleness import Hashes, Inputs
from lectrace.building.course import settings
from lectrace.building.course.discovery import find_lectures, lecture_id
from lectrace.building.course.opening import Course
from lectrace.building.disk import signature
from lectrace.building.editing.publisher import Publisher
from lectrace.building.errors import UsageError
from lectrace.building.pool import Pool
from lectrace.building.result import Result
from lectrace.building.serving.installs import Installs
from lectrace.building.serving.spares import Spares
from lectrace.building.serving.watching import INTERVAL, Watcher
from lectrace.building.site.contents import Site
from lectrace.building.site.viewer import Viewer

if TYPE_CHECKING:
    from lectrace.tracing.job import Failure, Notice


class Listener(Protocol):
    def expect(self, paths: list[str]) -> None: ...

    def finished(self, result: Result) -> None: ...

    def editable(self, path: str, public: dict[str, int]) -> None: ...

    def warn(self, warnings: list[Notice]) -> None: ...

    def failure(self, failure: Failure) -> None: ...


class _Lecture:
    def __init__(self) -> None:
        self.key = ""
        self.allowance: list[float] = []
        self.latest: Result | None = None
        self.shown: Result | None = None
        """The last good trace, or else the latest."""
        self.files: dict[str, str | None] = {}
        self.folders: dict[str, str | None] = {}
        self.states: dict[str, str | None] = {}
        """As they were after its run, so that its own appending does not start another."""
        self.helpers: dict[str, str | None] | None = None
        """All the course's helpers, as long as we cannot tell which of them it needs."""
        self.saw_data_change = False
        self.saw_install = False
        """Packages were changing while it ran, so its key does not tell which it had."""
        self.last_opened = 0
        """When a page last loaded it."""

    def imported(self) -> list[str]:
        return [path for path, digest in self.files.items() if digest and is_python(path)]


class LiveCourse:
    def __init__(
        self, course: Course, viewer: Viewer, pool: Pool, spares: Spares, listener: Listener
    ) -> None:
        self._course = course
        self._viewer = viewer
        self._pool = pool
        self._spares = spares
        self._listener = listener
        self._installs = Installs()
        self._publisher = Publisher(listener.editable, listener.warn)
        self._hashes = Hashes()
        self._watcher = Watcher()
        self._lectures: dict[str, _Lecture] = {}
        self._problem: Failure | None = None
        self._must_refresh = False
        self.paths: list[str] = []
        self._refresh(course, warned=[])

    def advance(self) -> bool:
        """Wait a moment for a lecture to finish or a file to change, and say whether either happened."""
        result = None
        try:
            if result := self._pool.next(INTERVAL):
                self._finish(result)
            if self._installs.has_just_ended():
                self._spares.forget_packages()
                self._must_refresh = True
            if not (self._must_refresh or self._watcher.changed()):
                if not (result or self._installs.is_under_way):
                    self._spares.tend(self._pool.pending)
                return result is not None
            self._must_refresh = False
            course = self._course
            self._refresh(Course(course.root, course.named, course.options), course.settings.warnings)
            self._problem = None
        except UsageError as error:
            self._report("Settings", error.message, error.file or settings.FILE, error.line)
        except OSError as error:
            self._report("Build", error.strerror or str(error), str(error.filename or self._course.cache), 0)
            for path in self._lectures.keys() - self._pool.pending:
                self._lectures[path].key = ""  # The next save tries again.
        return True

    def note_opened(self, identifier: str) -> None:
        """A page shows this lecture, so it may well be the next to be saved."""
        for path in self.paths:
            if lecture_id(path) == identifier:
                self._lectures[path].last_opened = time.time_ns()
                self._rank_for_spares()

    def site(self) -> Site:
        site = Site(self._course.settings.for_viewer(), self._viewer)
        for result in self._shown():
            site.add(result, self._course.cache)
        self._publisher.add_to(site, self._course, self._shown())
        return site

    def status(self) -> dict[str, object]:
        pending = self._pool.pending
        problems: list[object] = [self._problem] if self._problem else []
        for path in self.paths:
            latest = self._lectures[path].latest
            if latest and latest.outcome["error"]:
                problems.append({"id": lecture_id(path), **latest.outcome["error"]})
        return {
            "pending": [{"id": lecture_id(path)} for path in pending],
            "total": len(self.paths),
            "problems": problems,
        }

    def _refresh(self, course: Course, warned: list[Notice]) -> None:
        tree = course.tree()
        paths = find_lectures(course, tree)
        course.match_patterns(tree)
        self._installs.notice()
        inputs = Inputs(course, tree, self._hashes, self._installs.packages)
        layout.prepare(course.cache)
        cache = Cache(inputs)
        sources = {path for path in tree.files() if is_python(path)}
        helpers = {path: inputs.of_file(path) for path in sources.difference(paths)}
        self._listener.warn([warning for warning in course.settings.warnings if warning not in warned])
        is_start = not self.paths
        for path in set(self.paths).difference(paths):
            self._pool.cancel(path)
            self._lectures[path].key = ""
        for path in paths:
            self._lectures.setdefault(path, _Lecture())
        self._course, self._inputs, self._cache, self.paths = course, inputs, cache, paths

        # A folder's time changes when a file comes or goes. Installing a missing package counts, too.
        watched = {settings.FILE, *tree.listed, *sources, *paths, *inputs.depends, *sys.path}
        watched |= course.privacy.files
        self._watcher.paths = {os.path.join(course.root, path) for path in watched}
        for path in paths:
            self._watch(self._lectures[path])

        stale = [path for path in paths if self._is_stale(path, helpers)]
        if not is_start:
            # When a helper changes, the lecture that was edited last is the one on the author's screen.
            stale.sort(key=lambda path: signature(os.path.join(course.root, path)) or (), reverse=True)
        for path in stale:
            self._pool.cancel(path)
        if stale:
            self._listener.expect([*stale, *self._pool.pending])
        for path in stale:
            self._renew(path, helpers, urgent=not is_start and path == stale[0])
        self._rank_for_spares()

    def _rank_for_spares(self) -> None:
        def last_touched(path: str) -> int:
            saved = signature(os.path.join(self._course.root, path)) or (0,)
            return max(saved[0], self._lectures[path].last_opened)

        paths = sorted(self.paths, key=last_touched, reverse=True)
        self._spares.want([(self._course.job(path), self._lectures[path].imported()) for path in paths])

    def _is_stale(self, path: str, helpers: dict[str, str | None]) -> bool:
        lecture, inputs = self._lectures[path], self._inputs
        media = lecture.latest.outcome["media"] if lecture.latest and path not in self._pool.pending else []
        return (
            (lecture.key, lecture.allowance) != (inputs.key(path), inputs.allowance())
            or lecture.helpers not in (None, helpers)
            or bool(inputs.changed(lecture.files, lecture.folders))
            or inputs.states_of(lecture.states) != lecture.states
            or not all(os.path.exists(os.path.join(self._course.cache, file)) for file in media)
        )

    def _renew(self, path: str, helpers: dict[str, str | None], *, urgent: bool) -> None:
        lecture = self._lectures[path]
        lecture.key, lecture.allowance = self._inputs.key(path), self._inputs.allowance()
        if result := self._cache.find(path, lecture.key):
            self._accept(result)
            return
        # While it runs only an edit to code restarts it, since it may write to its own data.
        lecture.files = {file: self._inputs.of_file(file) for file in lecture.files if is_python(file)}
        lecture.folders, lecture.states = {}, {}
        lecture.helpers = helpers if lecture.latest is None or lecture.latest.status == "failed" else None
        lecture.saw_install = self._installs.is_under_way
        job = self._course.job(path)
        self._pool.add(job, urgent=urgent, starter=self._spares.starter(job, lecture.imported(), urgent))

    def _finish(self, result: Result) -> None:
        lecture = self._lectures[result.path]
        self._accept(result)
        changed = self._inputs.changed(lecture.files, lecture.folders)
        is_data = bool(changed) and not any(is_python(path) for path in changed)
        if is_data and lecture.saw_data_change:
            # Twice running, so it is the lecture's own doing, and tracing it again would never end.
            lecture.files = {path: self._inputs.of_file(path) for path in lecture.files}
            lecture.folders = {path: self._inputs.of_folder(path) for path in lecture.folders}
        elif changed:
            self._must_refresh = True
        lecture.saw_data_change = is_data
        if not (lecture.saw_install or self._installs.is_under_way):
            self._cache.store(result, lecture.key)
        if not self._pool.pending:
            prune(self._course.cache, self._shown())

    def _accept(self, result: Result) -> None:
        lecture = self._lectures[result.path]
        lecture.latest = result
        lecture.files, lecture.folders = result.outcome["files"], result.outcome["folders"]
        lecture.states = self._inputs.states_of(result.outcome["states"])
        if result.status != "failed":
            lecture.helpers = None
        if result.status != "failed" or lecture.shown is None or lecture.shown.status == "failed":
            lecture.shown = result
        self._watch(lecture)
        self._listener.finished(result)

    def _watch(self, lecture: _Lecture) -> None:
        self._watcher.paths.update(
            os.path.join(self._course.root, p) for p in (*lecture.files, *lecture.folders, *lecture.states)
        )

    def _shown(self) -> list[Result]:
        return [result for path in self.paths if (result := self._lectures[path].shown)]

    def _report(self, kind: str, message: str, file: str, line: int) -> None:
        problem: Failure = {"type": kind, "message": message, "file": file, "line": line, "traceback": ""}
        if problem != self._problem:
            self._problem = problem
            self._listener.failure(problem)
