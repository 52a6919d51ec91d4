"""All that a browser needs to run one lecture. src/viewer/model/editing/project.ts reads it."""

from __future__ import annotations

import json
import os
import sys
from urllib.parse import unquote

from lectrace._source import decode
from lectrace.building import disk, schemas
from lectrace.building.course.discovery import is_plain_lecture
from lectrace.building.editing import course_files
from lectrace.building.editing.needs import Import, imports_of, libraries_needed
from lectrace.building.editing.obstacle import Obstacle
from lectrace.building.editing.runtime import NOTICE
from lectrace.tracing.program.cells import prepare_cells
from lectrace.tracing.program.notebook import source_of_cells
from lectrace.tracing.program.reading import cells_in, is_for_jupyter
from lectrace.tracing.program.removed import removed_cells
from lectrace.tracing.program.source import NotebookError, Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.building.course.opening import Course
    from lectrace.building.editing.runtime import Runtime
    from lectrace.building.result import Result
    from lectrace.tracing.job import FileSettings
    from lectrace.tracing.program.notebook import SavedCell

_SECONDS = 30
"""A reader's time limit, unless the course sets `timeout`."""
_OURS = ("lectrace", "edtrace", "__main__")
_NOT_AHEAD = ("this", "antigravity", "pylab")
"""Importing these does something that belongs to the run."""


class Project:
    def __init__(self, course: Course, result: Result) -> None:
        self._course = course
        self._result = result
        self._sizes: dict[str, int] = {}
        self._is_for_jupyter = False
        self.source = Source(result.path)
        """Tells where a line of the lecture is."""
        self.public: dict[str, bytes] = {}
        """The course's files that the browser is sent."""
        self.files: dict[str, bytes] = {}
        """By their paths in the site."""
        self.lack = ""
        """Why the browser goes without something that the run had."""

    def examine(self, notes: set[str]) -> None:
        """Raises `Obstacle` for all that can be known without the runtime."""
        result, trace = self._result, json.loads(self._result.trace)
        shown = _shown_sources(trace)
        self._notes: str = trace["notes"]
        self._settings = self._public_settings(trace)
        saved = self._saved_cells() if trace["cells"] else []
        self._cells = _as_published(saved, trace)
        if self._cells:
            self.source = source_of_cells(self._cells, result.path)
            prepare_cells(self.source)
            if self._settings.get("shell") and self.source.magics:
                raise Obstacle("it runs shell lines (`shell = true`)", result.path, self.source.magics[0][0])
            shown[result.path] = self.source.python
        self.public = course_files.files_read(self._course, result.outcome, shown, notes)
        if any("remove-input" in cell["tags"] for cell in saved):
            self._check_removed(source_of_cells(saved, result.path))
        self._sources = shown | _modules_among(self.public)
        has_downloads = any("var/files/" in path for path in self.public)
        self._imports = imports_of(self._sources, has_downloads=has_downloads)

    def complete(self, runtime: Runtime, recorder: bytes) -> str:
        """Fills `files`, and gives the path of the one that describes the others."""
        course, outcome, path = self._course, self._result.outcome, self._result.path
        modules, packages = self._choose_packages(runtime)
        lock = runtime.lock_for(packages)
        carried = runtime.core | {p["file_name"]: runtime.content_of(p) for p in lock["packages"].values()}
        limits = dict(vars(course.settings.limits))
        if "timeout" not in course.settings.keys:
            limits["timeout"] = _SECONDS
        files = {f"course/{name}": self._add_own(data) for name, data in self.public.items()}
        for name, media in course_files.downloaded_media(course.cache, outcome["media"]).items():
            files[f"cache/downloads/{name}"] = media
            self._sizes[media] = os.path.getsize(os.path.join(course.cache, media))
        description = {
            "path": path,
            "notes": self._notes,
            "limits": limits,
            "settings": self._settings,
            "cells": self._cells,
            "isForJupyter": self._is_for_jupyter,
            "files": files,
            "folders": course_files.folders_listed(course, outcome),
            "modules": sorted(modules.difference(_NOT_AHEAD)),
            "recorder": self._add(recorder, ".json"),
            "runtime": {name: self._add(data, os.path.splitext(name)[1]) for name, data in carried.items()},
            "lock": lock,
            "sizes": dict(self._sizes),
            "license": self._add(NOTICE.encode(), ".txt"),
        }
        return self._add(json.dumps(description, sort_keys=True).encode(), ".json")

    def _public_settings(self, trace: dict[str, Any]) -> FileSettings:
        settings = self._course.settings_of(self._result.path)
        if "stepin" in settings:
            settings["stepin"] = [path for path in settings["stepin"] if path in _shown_sources(trace)]
        # Then a textbook's program that a reader pastes over the lecture runs from its first line.
        if not trace["cells"] and is_plain_lecture(self._course, self._result.path):
            settings["listed"] = True
        return settings

    def _add(self, data: bytes, suffix: str) -> str:
        path = f"editing/{disk.sha256(data)[:24]}{'.js' if suffix == '.mjs' else suffix}"
        self.files[path], self._sizes[path] = data, len(data)
        return path

    def _add_own(self, data: bytes) -> str:
        """A picture that the lecture shows is in the site already. Nothing else may be served as a page."""
        digest = disk.sha256(data)
        for path in self._result.outcome["media"]:
            if schemas.is_named_by(path, digest):
                self._sizes[path] = len(data)
                return path
        return self._add(data, ".bin")

    def _choose_packages(self, runtime: Runtime) -> tuple[set[str], set[str]]:
        """The modules to import ahead of a run, and the packages that have them."""
        own = {part.removesuffix(".py") for path in self._sources for part in path.split("/")}
        supplied = {*_OURS, *own, *(["IPython"] if self._cells else [])}
        modules, packages = set(), set()
        for needed in self._imports:
            if needed.module in supplied:
                continue
            if needed.module in sys.stdlib_module_names:
                modules.add(needed.module)
            elif providers := runtime.providers(needed.module):
                modules.add(needed.module)
                packages.update(providers)
            elif not needed.is_optional and self._was_run(needed):
                reason = f"it imports {needed.module}, which Pyodide does not have"
                raise Obstacle(reason, needed.file, needed.line)
        # No import names these, as `df.plot()` does not name Matplotlib. The lecture may do without them.
        for module in libraries_needed(self._result.outcome["libraries"], runtime.providers):
            try:
                packages.update(runtime.fetch(module))
                modules.add(module)
            except Obstacle as obstacle:
                self.lack = self.lack or f"its run loaded {module}, which could not be had: {obstacle}"
        return modules, packages

    def _was_run(self, needed: Import) -> bool:
        """For each import, the tracer notes that the course has no module of that name."""
        return f"{needed.module}.py" in self._result.outcome["files"]

    def _saved_cells(self) -> list[SavedCell]:
        job = self._course.job(self._result.path)
        data = disk.read(os.path.join(job.root, job.path), links=True) or b""
        try:
            self._is_for_jupyter = is_for_jupyter(data, job.path)
            return cells_in(data, job)
        except (NotebookError, SyntaxError):
            return []

    def _check_removed(self, whole: Source) -> None:
        """A browser never gets removed code, so the other cells must run as well without it."""
        remedy = "Tag it `hide-cell` to publish it, or add `skip-execution` if it need not run"
        for cell in removed_cells(whole).values():
            line = next(shown["first"] for shown in self.source.cells if shown["number"] == cell.number)
            if self.public:
                path = min(self.public)
                raise Obstacle(
                    f"it reads {path}, which may be private to this removed cell. {remedy}", "", line
                )
            if name := cell.needed_by(self.source, line):
                raise Obstacle(f"other cells need `{name}` from this removed cell. {remedy}", "", line)


def _as_published(saved: list[SavedCell], trace: dict[str, Any]) -> list[SavedCell]:
    """With their text as the trace shows it, and only the attachments that this text uses."""
    by_number, lines = {cell["number"]: cell for cell in saved}, trace["source"].split("\n")
    cells: list[SavedCell] = []
    for cell in trace["cells"]:
        if cell["number"] not in by_number:
            raise Obstacle("it has changed since it was traced")
        old = by_number[cell["number"]]
        text = "\n".join(lines[cell["first"] - 1 : cell["last"]]) if old["kind"] == "code" else old["text"]
        used = {name: image for name, image in old["attachments"].items() if _is_used(name, text)}
        # Only a comment is left of removed code, and what a reader types beside it runs as in any cell.
        tags = [] if "remove-input" in old["tags"] else old["tags"]
        cells.append({**old, "text": text if text.strip() else "pass", "tags": tags, "attachments": used})
    return cells


def _is_used(attachment: str, text: str) -> bool:
    return f"attachment:{attachment}" in f"{text}\n{unquote(text)}"


def _shown_sources(trace: dict[str, Any]) -> dict[str, str]:
    lines, files = trace["source"].split("\n"), trace["files"]
    ends = [file["first"] - 1 for file in files[1:]] + [len(lines)]
    return {f["path"]: "\n".join(lines[f["first"] - 1 : end]) for f, end in zip(files, ends, strict=True)}


def _modules_among(files: dict[str, bytes]) -> dict[str, str]:
    modules: dict[str, str] = {}
    for path, data in files.items():
        try:
            modules |= {path: decode(data, path)} if path.endswith(".py") else {}
        except SyntaxError:
            continue  # Then it was only read as data.
    return modules
