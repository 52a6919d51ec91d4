"""What the settings say of each file: `scripts`, `run_in` and the tables `[lectrace.files."PATTERN"]`."""

from __future__ import annotations

from lectrace._source import is_python
from lectrace.building.course.discovery import listed_scripts, whole_course
from lectrace.building.course.tree import SUFFIXES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.building.course.folder import CourseFolder
    from lectrace.building.course.tree import Tree
    from lectrace.tracing.job import FileSettings


class SettingsByFile:
    def __init__(self, course: CourseFolder, tree: Tree) -> None:
        self._course = course
        self._tree = tree
        self._listed, _ = listed_scripts(course, tree)
        self._from_tables: dict[str, dict[str, Any]] = {}
        for pattern, table in course.settings.files.items():
            paths = [path for path in tree.match_files(pattern) if path.lower().endswith(SUFFIXES)]
            for path in paths:
                self._from_tables.setdefault(path, {}).update(table)
            if not paths:
                message = (
                    f"`{pattern}` matches no Python file or notebook. Check its spelling and letter case"
                )
                if "/" not in pattern and (deeper := tree.match(f"**/{pattern}")):
                    message = (
                        f"`{pattern}` matches no file, as patterns start at the root. Write `{min(deeper)}`"
                    )
                course.settings.warn(("files", pattern), message)

    def of(self, path: str) -> FileSettings:
        found: Any = {"listed": path in self._listed, **self._from_tables.get(path, {})}
        if self._course.settings.run_in != "root":
            found["run_in"] = self._course.settings.run_in
        if found.get("stepin"):
            found["stepin"] = self._public_modules(path)
        return {key: found[key] for key in sorted(found) if found[key]}  # type: ignore[return-value]

    def _public_modules(self, path: str) -> list[str]:
        """A module's text goes into this file's trace, where only this file's `notes` setting counts."""
        notes_of = self._course.privacy.notes_of
        omits = notes_of(path) == "omitted"
        others = whole_course(self._course, self._tree) - {path}
        return sorted(p for p in others if is_python(p) and (omits or notes_of(p) != "omitted"))
