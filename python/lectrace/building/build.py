"""One build: reuse what is fresh, trace the rest, and gather the site.

Much of a small build is Python starting up. So the lectures' processes start as early as they can, and
most imports here wait until they have.
"""

from __future__ import annotations

from lectrace.building.cache import layout
from lectrace.building.course.discovery import find_lectures, lecture_id, no_lectures
from lectrace.building.errors import UsageError
from lectrace.building.pool import Pool

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from lectrace.building.cache.entries import Cache
    from lectrace.building.course.opening import Course
    from lectrace.building.remedies import Remedies
    from lectrace.building.result import Result
    from lectrace.building.site.contents import Shard, Site

    class Observer(Protocol):
        def finished(self, result: Result) -> None: ...

        def editable(self, path: str, public: dict[str, int]) -> None:
            """`public` has the size of each course file that editing publishes."""

        def waiting(self, running: list[str]) -> None:
            """Called several times a second while lectures run."""


class Build:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._tree = course.tree()
        self._shard: Shard | None = None
        self.paths = find_lectures(course, self._tree)
        course.match_patterns(self._tree)
        self.results: dict[str, Result] = {}
        self.warnings = course.settings.warnings
        if not self.paths:
            raise UsageError("\n".join([no_lectures(course), *(w["message"] for w in self.warnings)]))
        if course.options.shard:
            from lectrace.building.site.sharding import describe, share

            self._shard = describe(self.paths, *course.options.shard)
            self.paths = share(self.paths, *course.options.shard)

    def look_up(self) -> None:
        """Fill `results` with what the cache has, and run and write nothing."""
        cache = self._open_cache(read_only=True)
        for path in self.paths:
            self._reuse(cache, path)

    def run(self, observer: Observer, folder: str | None) -> Site:
        """Gather the site, and write it if a folder is given."""
        course = self._course
        layout.prepare(course.cache)
        with Pool(course.options.jobs) as pool:
            cache = self._start(pool, observer)
            traces_any = bool(pool.pending)

            from lectrace.building.cache.pruning import prune
            from lectrace.building.site.contents import Site
            from lectrace.building.site.output import Output
            from lectrace.building.site.viewer import Viewer

            site = Site(course.settings.for_viewer(), Viewer(), self._shard)
            output = Output(folder) if folder else None
            if output and traces_any:
                output.prepare(site.viewer)
            while pool.pending:
                observer.waiting(pool.running)
                if result := pool.next(0.1):
                    self._keep(cache, result)
                    observer.finished(result)

        for result in self.results.values():
            site.add(result, course.cache)
        if failed := [result for result in self.results.values() if result.status == "failed"]:
            from lectrace.building.remedies import describe_failures

            site.failures = describe_failures(course, failed)
        if output and course.settings.editable:
            from lectrace.building.editing.publisher import Publisher

            publisher = Publisher(observer.editable, self.warnings.extend)
            publisher.add_to(site, course, self.results.values())
        if output:
            output.publish(site, keep_others=bool(course.named) and not self._shard)
            self.warnings += output.warnings
        if traces_any:
            prune(course.cache, self.results.values())
        return site

    def remedies(self, site: Site) -> Remedies | None:
        """For this build's own failures. The site may also keep those of an earlier one."""
        if not site.failures:
            return None
        from lectrace.building.remedies import remedies_for

        errors = {lecture_id(path): self.results[path].outcome["error"] for path in self.paths}
        return remedies_for(site.failures, {name: error for name, error in errors.items() if error})

    def _start(self, pool: Pool, observer: Observer) -> Cache:
        course = self._course
        may_reuse = course.options.incremental and layout.entry_names(course.cache)
        # The files of `depends` must be hashed before a lecture can have read them.
        if not may_reuse and not course.settings.depends:
            for path in self.paths:
                pool.add(course.job(path))
            return self._open_cache()
        cache = self._open_cache()
        for path in self.paths:
            if result := self._reuse(cache, path):
                observer.finished(result)
            else:
                pool.add(course.job(path))
        return cache

    def _open_cache(self, *, read_only: bool = False) -> Cache:
        from lectrace.building.cache.entries import Cache
        from lectrace.building.cache.staleness import Hashes, Inputs

        inputs = Inputs(self._course, self._tree, Hashes())
        self._keys = {path: inputs.key(path) for path in self.paths}
        return Cache(inputs, read_only=read_only)

    def _reuse(self, cache: Cache, path: str) -> Result | None:
        result = cache.find(path, self._keys[path]) if self._course.options.incremental else None
        if result:
            self.results[path] = result
        return result

    def _keep(self, cache: Cache, result: Result) -> None:
        self.results[result.path] = result
        try:
            cache.store(result, self._keys[result.path])
        except OSError as error:
            message = f"its trace could not be cached in {self._course.cache}: {error.strerror}"
            self.warnings.append({"file": result.path, "line": 0, "message": message})
