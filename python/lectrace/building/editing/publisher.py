"""Adds editing to a site, for the lectures that `editable` names and that a browser can run."""

from __future__ import annotations

import os

from lectrace.building.course.discovery import lecture_id
from lectrace.building.course.patterns import choose
from lectrace.building.course.settings import FILE
from lectrace.building.course.tree import SUFFIXES
from lectrace.building.editing.obstacle import Obstacle
from lectrace.building.editing.project import Project
from lectrace.building.editing.recorder import recorder_sources
from lectrace.building.editing.runtime import VERSION, Runtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection
    from typing import Any

    from lectrace.building.course.opening import Course
    from lectrace.building.result import Result
    from lectrace.building.site.contents import Site
    from lectrace.tracing.job import Notice


class Publisher:
    """Under `serve` it is asked again at every change, and then works on and tells only what is new."""

    def __init__(
        self, on_editable: Callable[[str, dict[str, int]], None], on_warnings: Callable[[list[Notice]], None]
    ) -> None:
        """`on_editable` gets a lecture's path, and the size of each course file that it makes public."""
        self._on_editable = on_editable
        self._on_warnings = on_warnings
        self._runtime: Runtime | Obstacle | None = None
        self._recorder = b""
        self._made: dict[str, tuple[object, tuple[str, dict[str, bytes]] | None]] = {}
        self._told: dict[str, object] = {}

    def add_to(self, site: Site, course: Course, results: Collection[Result]) -> None:
        chosen = self._chosen(course, results)
        # One lecture's note may stand in a helper that another lecture reads.
        notes = {note for result in results for note in result.outcome["omitted"]}
        for result in sorted(chosen, key=lambda result: result.path):
            key = (result, course.settings.text, notes)
            if result.path not in self._made or self._made[result.path][0] != key:
                self._made[result.path] = key, self._make(course, result, notes)
            if made := self._made[result.path][1]:
                site.add_editing(lecture_id(result.path), *made)

    def _chosen(self, course: Course, results: Collection[Result]) -> list[Result]:
        patterns = course.settings.editable
        if isinstance(patterns, bool):
            return list(results) if patterns else []
        tree = course.tree()

        def warn(pattern: str, message: str) -> None:
            line = course.settings.line_of("editable", item=pattern)
            self._warn(pattern, {"file": FILE, "line": line}, message)

        def find(pattern: str) -> list[str]:
            if not (found := [path for path in tree.match_files(pattern) if path.lower().endswith(SUFFIXES)]):
                warn(pattern, f"`{pattern}` matches no lecture. Check its spelling and letter case")
            return found

        paths, _ = choose(patterns, find, warn)
        return [result for result in results if result.path in paths]

    def _make(self, course: Course, result: Result, notes: set[str]) -> tuple[str, dict[str, bytes]] | None:
        if not result.outcome["steps"]:
            return None
        project = Project(course, result)
        try:
            project.examine(notes)
            if (runtime := self._open_runtime(course)) is None:
                return None
            description = project.complete(runtime, self._recorder)
        except Obstacle as obstacle:
            place = {"file": obstacle.file or result.path, "line": obstacle.line}
            if place["file"] == result.path:
                place = project.source.place_of(obstacle.line)
            self._warn(result.path, place, f"{result.path} cannot be edited in a browser: {obstacle}")
            return None
        if project.lack:
            message = f"{result.path} may fail in a browser: {project.lack}"
            self._warn(f"packages of {result.path}", {"file": result.path, "line": 0}, message)
        public = {path: len(data) for path, data in project.public.items()}
        if self._is_news(result.path, list(public)):
            self._on_editable(result.path, public)
        return description, project.files

    def _open_runtime(self, course: Course) -> Runtime | None:
        if self._runtime is None:
            source = course.options.runtime or os.environ.get("LECTRACE_RUNTIME")
            try:
                self._runtime = Runtime(source, course.cache, course.options.offline)
                self._recorder = recorder_sources()
            except Obstacle as obstacle:
                self._runtime = obstacle
                message = (
                    f"the site has no editing, since Python for the browser could not be had: {obstacle}. "
                    f"Build again, or give --runtime a folder or a mirror that has Pyodide {VERSION}"
                )
                self._warn("", {"file": FILE, "line": course.settings.line_of("editable")}, message)
        return self._runtime if isinstance(self._runtime, Runtime) else None

    def _warn(self, subject: str, place: Any, message: str) -> None:
        if self._is_news(subject, message):
            self._on_warnings([place | {"message": message}])

    def _is_news(self, subject: str, news: object) -> bool:
        before, self._told[subject] = self._told.get(subject), news
        return news != before
