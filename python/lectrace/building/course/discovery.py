"""Which files are lectures, and in what order. Files are read, never run."""

from __future__ import annotations

import os
import re

from lectrace._source import decode, is_notebook, is_python
from lectrace.building.course.patterns import choose
from lectrace.building.course.tree import SUFFIXES
from lectrace.building.errors import UsageError
from lectrace.tracing.program import syntax
from lectrace.tracing.program.escapes import COMMENT_OR_STRING
from lectrace.tracing.program.imports import OUR_PACKAGES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lectrace.building.course.folder import CourseFolder
    from lectrace.building.course.tree import Tree

_PLAIN_MAIN = r"\n(?:async )?def main\(\)"


def find_lectures(course: CourseFolder, tree: Tree) -> list[str]:
    """The paths of the lectures that the command line, or else the settings, ask for."""
    found: set[str] = set()
    for path in course.named:
        if tree.is_folder(path):
            listed = {p for p in whole_course(course, tree) if path == "." or p.startswith(f"{path}/")}
            found.update(listed or _search(course, tree, "" if path == "." else path))
        else:
            found.add(path)
    paths = sorted(
        found if course.named else whole_course(course, tree), key=lambda p: (order(lecture_id(p)), p)
    )
    for first, second in zip(paths, paths[1:], strict=False):
        if lecture_id(first) == lecture_id(second):
            raise UsageError(
                f"{first} and {second} would both be the lecture `{lecture_id(first)}`. "
                f'Rename one, or add "!{second}" to `scripts`'
            )
    for path in paths:
        course.privacy.notes_of(path)  # Its warnings come with those of the settings.
    return paths


def candidates(tree: Tree) -> list[str]:
    """The files that `scripts` could list."""
    return sorted((path for path in tree.files() if _is_candidate(path, SUFFIXES)), key=order)


def patterns_for_scripts(tree: Tree) -> list[str]:
    patterns = {f"{'**/' * ('/' in path)}*{os.path.splitext(path)[1]}" for path in candidates(tree)}
    return [pattern for pattern in sorted(patterns) if f"**/{pattern}" not in patterns]


def how_to_include_scripts(tree: Tree) -> str | None:
    """Advice for a folder that has Python files or notebooks, but no lectures."""
    if not (found := candidates(tree)):
        return None
    listed = ", ".join(f'"{pattern}"' for pattern in patterns_for_scripts(tree))
    return (
        f"To step through {found[0]}{' and the like' * (len(found) > 1)}, run `lectrace init --scripts`, or "
        f"add `scripts = [{listed}]` under `[lectrace]` in lectrace.toml. "
        "That publishes their source and variables"
    )


def no_lectures(course: CourseFolder) -> str:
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

    return bool(
        re.search(_PLAIN_MAIN, _code_of(source)) or ((module := syntax.parsed(source)) and has_main(module))
    )


def is_plain_lecture(course: CourseFolder, path: str) -> bool:
    """Whether the search would find it. Then it runs alike whether or not `scripts` lists it."""
    return _is_lecture(course, path, needs_import=True)


def lecture_id(path: str) -> str:
    return path.rpartition(".")[0] if path.lower().endswith(SUFFIXES) else path


def order(identifier: str) -> tuple[list[list[str | int]], str]:
    """By path, ignoring case, with numbers compared as numbers."""
    parts = [re.split(r"([0-9]{1,255})", part) for part in identifier.casefold().split("/")]
    return [[int(run) if index % 2 else run for index, run in enumerate(part)] for part in parts], identifier


def whole_course(course: CourseFolder, tree: Tree) -> set[str]:
    if course.published is not None:
        return course.published
    found = course.published = listed_scripts(course, tree)[0] | _lectures(course, tree)
    for pattern in (*(course.options.lectures or course.settings.lectures), *course.settings.scripts):
        stem, suffix = os.path.splitext(pattern)
        for path in tree.match(f"{stem}.*") if suffix in SUFFIXES else ():
            is_missed = path not in found and path not in listed_scripts(course, tree)[1]
            if is_missed and path.endswith(suffix.upper()) and _is_candidate(path, SUFFIXES):
                message = f"`{pattern}` leaves this out, as letter case counts. Add `{stem}{suffix.upper()}`"
                course.settings.warnings.append({"file": path, "line": 0, "message": message})
    return found


def listed_scripts(course: CourseFolder, tree: Tree) -> tuple[set[str], set[str]]:
    """The files that the `scripts` setting lists, and those that its `!` patterns leave out."""

    def warn(pattern: str, message: str) -> None:
        course.settings.warn(("scripts",), message, pattern)

    def find(pattern: str) -> list[str]:
        _check_inside("scripts", pattern)
        if not (found := [path for path in tree.match_files(pattern) if _is_candidate(path, SUFFIXES)]):
            warn(pattern, f"`{pattern}` matches no script or notebook. Check its spelling and letter case")
        return found

    course.scripts = course.scripts or choose(course.settings.scripts, find, warn)
    return course.scripts


def _lectures(course: CourseFolder, tree: Tree) -> set[str]:
    flags = course.options.lectures or []

    def warn(pattern: str, message: str) -> None:
        if pattern in flags:
            course.settings.warnings.append({"file": "", "line": 0, "message": message})
        else:
            course.settings.warn(("lectures",), message, pattern)

    def find(pattern: str) -> list[str]:
        _check_inside("lectures", pattern)
        if not (found := list(_matching(course, tree, pattern))):
            problem = "no lecture. Check its letter case, and that the file defines main()"
            if any(map(is_notebook, tree.match(pattern))):
                problem = "only notebooks. List them under `scripts` in lectrace.toml"
            warn(pattern, f"`{pattern}` matches {problem}")
        return found

    # Patterns that only leave out narrow what there would be without them: the setting, or else the search.
    patterns = [*course.settings.lectures, *flags] if _only_leave_out(flags) else flags
    searches = _only_leave_out(patterns)
    found, left_out = choose(patterns, find, warn, _search(course, tree, "") if searches else ())
    scripts, private = listed_scripts(course, tree)
    for path in sorted(left_out & scripts):
        if _is_lecture(course, path, needs_import=True):
            message = f'`lectures` leaves this out, but `scripts` publishes it. Add "!{path}" there too'
            course.settings.warnings.append({"file": path, "line": 0, "message": message})
    # Whoever writes `!solutions` in `scripts` does not expect the search to publish a lecture from there.
    return found - private if searches else found


def _only_leave_out(patterns: list[str]) -> bool:
    return all(pattern.startswith("!") for pattern in patterns)


def _check_inside(key: str, pattern: str) -> None:
    if ".." in pattern.split("/"):
        raise UsageError(f"the {key} pattern `{pattern}` leads out of the course's folder")


def _matching(course: CourseFolder, tree: Tree, pattern: str) -> Iterator[str]:
    for path in tree.match(pattern):
        if tree.is_folder(path):
            yield from _search(course, tree, path)
        # A file that is named in full is a lecture even without main(), so that the mistake is reported.
        elif _is_candidate(path) and (path == pattern or _is_lecture(course, path, needs_import=False)):
            yield path


def _search(course: CourseFolder, tree: Tree, folder: str) -> Iterator[str]:
    return (p for p in tree.files(folder) if _is_candidate(p) and _is_lecture(course, p, needs_import=True))


def _is_candidate(path: str, suffixes: tuple[str, ...] = (".py",)) -> bool:
    return path.lower().endswith(suffixes) and not path.rpartition("/")[2].startswith("_")


def _is_lecture(course: CourseFolder, path: str, *, needs_import: bool) -> bool:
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

    module = syntax.parsed(source)
    if module is None:
        return not needs_import or any(package in code for package in OUR_PACKAGES)
    from lectrace.tracing.program import entry

    # A launcher that only imports some `main` was not written as a lecture, whatever pattern it fits.
    definition = re.search(r"\bdef main\(", code)
    if not (entry.imports_us(syntax.descendants([module])) or (definition and not needs_import)):
        return False
    is_script = path in course.named or any(path in paths for paths in course.scripts or ())
    if not (has_main := entry.has_main(module)) and "\ndef main(" in code and not is_script:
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
