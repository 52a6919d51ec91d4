"""One build: reuse what is fresh, trace the rest, and gather the site."""

from __future__ import annotations

from lectrace.building.cache import Cache
from lectrace.building.course import contains
from lectrace.building.discovery import find_lectures, lecture_id, no_lectures
from lectrace.building.disk import digest_of
from lectrace.building.errors import UsageError
from lectrace.building.pool import Pool
from lectrace.building.sharding import share
from lectrace.building.staleness import Hashes, Inputs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from lectrace.building.course import Course
    from lectrace.building.output import Output
    from lectrace.building.result import Result
    from lectrace.building.site import Shard, Site

    class Observer(Protocol):
        def finished(self, result: Result) -> None: ...

        def waiting(self, running: list[str]) -> None:
            """Called several times a second while lectures run."""


class Build:
    def __init__(self, course: Course, *, dry_run: bool = False) -> None:
        self.course = course
        tree = course.tree()
        self.paths = find_lectures(course, tree)
        if not self.paths:
            raise UsageError(
                "\n".join([no_lectures(course), *(w["message"] for w in course.settings.warnings)])
            )
        self._shard: Shard | None = None
        if course.options.shard:
            number, count = course.options.shard
            self._shard = {
                "number": number,
                "count": count,
                "course": digest_of(list(map(lecture_id, self.paths))),
            }
            self.paths = share(self.paths, number, count)
        self.results: dict[str, Result] = {}
        self.warnings = course.settings.warnings
        self._inputs = Inputs(course, tree, Hashes())
        self._cache = Cache(self._inputs, read_only=dry_run)
        self._keys = {path: self._inputs.key(path) for path in self.paths}

    def reuse(self, path: str) -> Result | None:
        result = self._cache.find(path, self._keys[path]) if self.course.options.incremental else None
        if result:
            self.results[path] = result
        return result

    def run(self, observer: Observer, folder: str | None) -> Site:
        """Gather the site, and write it if a folder is given."""
        output: Output | None = None
        with Pool(self.course.options.jobs) as pool:
            for path in self.paths:
                if result := self.reuse(path):
                    observer.finished(result)
                else:
                    pool.add(self.course.job(path))
            traces_any = bool(pool.pending)

            # From here on, the first lectures are running.
            from lectrace.building.output import Output
            from lectrace.building.pruning import prune
            from lectrace.building.site import Site
            from lectrace.building.viewer import Viewer

            site = Site(self.course.settings.title, Viewer(), self._shard)
            if folder:
                output = Output(folder)
                if traces_any:
                    output.prepare(site.viewer)
            while pool.pending:
                observer.waiting(pool.running)
                if result := pool.next(0.1):
                    self._keep(result)
                    observer.finished(result)

        for result in self.results.values():
            site.add(result, self.course.cache)
        if output:
            output.publish(site, keep_others=bool(self.course.named) and not self._shard)
            self.warnings += output.warnings
        if traces_any:
            prune(self.course.cache, self.results.values())
        return site

    def _keep(self, result: Result) -> None:
        self.results[result.path] = result
        try:
            self._cache.store(result, self._keys[result.path])
        except OSError as error:
            message = f"its trace could not be cached in {self.course.cache}: {error.strerror}"
            self.warnings.append({"file": result.path, "line": 0, "message": message})


def check_output(course: Course) -> None:
    if contains(course.output, course.root):
        raise UsageError(
            f"the output {course.output} holds the course itself, so all its files would be published. "
            "Name a folder for the site alone, such as _site or docs/slides"
        )
    if contains(course.output, course.cache) or contains(course.cache, course.output):
        raise UsageError(f"the output {course.output} and the cache {course.cache} must be separate folders")
