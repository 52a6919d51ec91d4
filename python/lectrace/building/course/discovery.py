"""Which files are lectures, and in what order. Files are read, never run."""

from __future__ import annotations

import os
import re

from lectrace._source import decode, is_notebook, is_python
from lectrace.building.course.tree import SUFFIXES
from lectrace.building.errors import UsageError
from lectrace.tracing.program.escapes import COMMENT_OR_STRING
from lectrace.tracing.program.imports import OUR_PACKAGES

TYPE_CHECKING = False
if TYPE_CHECKING:
    import ast
    from collections.abc import Iterator

    from lectrace.building.course.opening import Course
    from lectrace.building.course.tree import Tree

_PLAIN_MAIN = r"\n(?:async )?def main\(\)"


def find_lectures(course: Course, tree: Tree) -> list[str]:
    """The paths of the lectures that the command line, or else the settings, ask for."""
    found: set[str] = set()
    for path in course.named:
        if tree.is_folder(path):
            listed = {p for p in _whole_course(course, tree) if path == "." or p.startswith(f"{path}/")}
            found.update(listed or _search(course, tree, "" if path == "." else path))
        else:
            found.add(path)
    paths = sorted(
        found if course.named else _whole_course(course, tree), key=lambda p: (order(lecture_id(p)), p)
    )
    for first, second in zip(paths, paths[1:], strict=False):
        if lecture_id(first) == lecture_id(second):
            raise UsageError(
                f"{first} and {second} would both be the lecture `{lecture_id(first)}`. "
                "Rename one, or leave it out of `scripts`"
            )
    for path in paths:
        course.privacy.notes_of(path)  # Its warnings come with those of the settings.
    return paths


def how_to_include_scripts(tree: Tree) -> str | None:
    """Advice for a folder that has Python files or notebooks, but no lectures."""
    found = sorted((p for p in tree.files() if _is_candidate(p, SUFFIXES)), key=order)
    if not found:
        return None
    patterns = {f"{'**/' * ('/' in path)}*{os.path.splitext(path)[1]}" for path in found}
    listed = ", ".join(f'"{p}"' for p in sorted(patterns) if f"**/{p}" not in patterns)
    return (
        f"To step through {found[0]}{' and the like' * (len(found) > 1)}, add `scripts = [{listed}]` under "
        "`[lectrace]` in lectrace.toml. That publishes their source and variables"
    )


def no_lectures(course: Course) -> str:
    where = ", ".join(course.named) or course.root
    advice = how_to_include_scripts(course.tree()) or "`lectrace init` writes a first one"
    return (
        f"no lectures in {where}. A lecture is a .py file that imports lectrace and defines main(), "
        f"outside the output folder. {advice}"
    )


def starts_at_main(root: str, path: str) -> bool:
    """Whether it runs as a lecture even where it may be a script."""
    source = _text_of(root, path) if is_python(path) else None
    if not source or "main" not in source:
        return False
    from lectrace.tracing.program.entry import has_main

    return bool(re.search(_PLAIN_MAIN, _code_of(source)) or ((module := _parse(source)) and has_main(module)))


def lecture_id(path: str) -> str:
    return path.rpartition(".")[0] if path.lower().endswith(SUFFIXES) else path


def order(identifier: str) -> tuple[list[list[str | int]], str]:
    """By path, ignoring case, with numbers compared as numbers."""
    parts = [re.split(r"([0-9]{1,255})", part) for part in identifier.casefold().split("/")]
    return [[int(run) if index % 2 else run for index, run in enumerate(part)] for part in parts], identifier


def _whole_course(course: Course, tree: Tree) -> set[str]:
    found = _scripts(course, tree) | _lectures(course, tree)
    for pattern in (*(course.options.lectures or course.settings.lectures), *course.settings.scripts):
        stem, suffix = os.path.splitext(pattern)
        for path in tree.match(f"{stem}.*") if suffix in SUFFIXES else ():
            if path not in found and path.endswith(suffix.upper()) and _is_candidate(path, SUFFIXES):
                message = f"`{pattern}` leaves this out, as letter case counts. Add `{stem}{suffix.upper()}`"
                course.settings.warnings.append({"file": path, "line": 0, "message": message})
    return found


def _scripts(course: Course, tree: Tree) -> set[str]:
    found: set[str] = set()
    for pattern in course.settings.scripts:
        if ".." in pattern.split("/"):
            raise UsageError(f"the scripts pattern `{pattern}` leads out of the course's folder")
        files = (file for p in tree.match(pattern) for file in (tree.files(p) if tree.is_folder(p) else [p]))
        matches = {file for file in files if _is_candidate(file, SUFFIXES)}
        if not matches:
            course.settings.warn(
                "scripts", f"`{pattern}` matches no script or notebook. Check its spelling and letter case"
            )
        found |= matches
    course.scripts |= found
    return found


def _lectures(course: Course, tree: Tree) -> set[str]:
    patterns = course.options.lectures or course.settings.lectures
    if not patterns:
        return set(_search(course, tree, ""))
    found: set[str] = set()
    for pattern in patterns:
        if ".." in pattern.split("/"):
            raise UsageError(f"the lectures pattern `{pattern}` leads out of the course's folder")
        matches = list(_matching(course, tree, pattern))
        found.update(matches)
        if not matches:
            message = (
                f"`{pattern}` matches no lecture. Check its letter case, and that the file defines main()"
            )
            if any(map(is_notebook, tree.match(pattern))):
                message = f"`{pattern}` matches only notebooks. List them under `scripts` in lectrace.toml"
            if course.options.lectures:
                course.settings.warnings.append({"file": "", "line": 0, "message": message})
            else:
                course.settings.warn("lectures", message)
    return found


def _matching(course: Course, tree: Tree, pattern: str) -> Iterator[str]:
    for path in tree.match(pattern):
        if tree.is_folder(path):
            yield from _search(course, tree, path)
        # A file that is named in full is a lecture even without main(), so that the mistake is reported.
        elif _is_candidate(path) and (path == pattern or _is_lecture(course, path, needs_import=False)):
            yield path


def _search(course: Course, tree: Tree, folder: str) -> Iterator[str]:
    return (p for p in tree.files(folder) if _is_candidate(p) and _is_lecture(course, p, needs_import=True))


def _is_candidate(path: str, suffixes: tuple[str, ...] = (".py",)) -> bool:
    return path.lower().endswith(suffixes) and not path.rpartition("/")[2].startswith("_")


def _is_lecture(course: Course, path: str, *, needs_import: bool) -> bool:
    """A file that cannot be read or parsed counts if it might be one: it is a failure, not an absence."""
    source = _text_of(course.root, path)
    if source is None or (needs_import and not any(package in source for package in OUR_PACKAGES)):
        return source is None

    # Parsing costs ten times as much as this, which settles nearly every lecture.
    code = _code_of(source)
    if re.search(_PLAIN_MAIN, code) and (
        not needs_import or re.search(r"\n(?:from|import) (?:lec|ed)trace\b", code)
    ):
        return True

    module = _parse(source)
    if module is None:
        return not needs_import or any(package in code for package in OUR_PACKAGES)
    from lectrace.tracing.program import entry, syntax

    # A launcher that only imports some `main` was not written as a lecture, whatever pattern it fits.
    definition = re.search(r"\bdef main\(", code)
    if not (entry.imports_us(syntax.descendants([module])) or (definition and not needs_import)):
        return False
    if not (has_main := entry.has_main(module)) and "\ndef main(" in code and path not in course.scripts:
        message = (
            "its main() needs arguments, so it is no lecture. Give them defaults, or list it under `scripts`"
        )
        course.settings.warnings.append({"file": path, "line": 0, "message": message})
    return has_main


def _text_of(root: str, path: str) -> str | None:
    try:
        with open(os.path.join(root, path), "rb") as file:
            data = file.read()
        return decode(data, path)
    except OSError:
        return None
    except SyntaxError:
        return data.replace(b"\0", b"").decode("latin-1")


def _code_of(source: str) -> str:
    return re.sub(COMMENT_OR_STRING, "", f"\n{source}", flags=re.S)


def _parse(source: str) -> ast.Module | None:
    import ast
    import warnings

    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
