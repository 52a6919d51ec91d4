"""`lectrace init --scripts`: settings for a folder of scripts and notebooks, and what they make public."""

from __future__ import annotations

import codecs
import os
import re
import tomllib

from lectrace._source import is_notebook
from lectrace.building import disk
from lectrace.building.course import discovery
from lectrace.building.course.opening import Course
from lectrace.building.course.patterns import choose, pattern_for
from lectrace.building.course.settings import FILE, quoted
from lectrace.building.course.tree import Tree
from lectrace.building.errors import UsageError
from lectrace.cli.console import Console, counted, some_of

_TOOLING = ("test_*.py", "*_test.py", "conftest.py", "setup.py")
_RELEASED = rb"(?m)^(from \S+ import .*)?__(version|license|copyright)__\b"
_PRIVATE = (
    r"solution|answer|secret|passw|credential|private|hidden|draft"
    r"|(?<![a-z])(exams?|midterms?|api.?keys?|sols?|grades)(?![a-z])"
)
_RUN_IN = '# Each script runs in its own folder, beside its data.\nrun_in = "folder"\n'
_LIMITS = {
    "max_steps": "# Past this many steps, a script runs on with few of them recorded.\nmax_steps = 10000\n",
    "timeout": "# Seconds after which a file is stopped.\ntimeout = 60\n",
}


def settings_for(course: Course) -> str:
    """The lines that `[lectrace]` lacks. Empty if the author has chosen scripts already."""
    if "scripts" in course.settings.keys:
        return ""
    tree = course.tree()
    lectures = discovery.whole_course(course, tree)
    if not (patterns := discovery.patterns_for_scripts(tree)):
        raise UsageError(f"no scripts or notebooks in {course.root}. Run `lectrace init` without --scripts")
    lines = [f"{quoted(pattern)}," for pattern in patterns]
    paths = set(discovery.candidates(tree))

    def leave_out(pattern: str, why: str) -> None:
        if covered := choose([f"!{pattern}"], tree.match_files, lambda *_: None, paths)[1]:
            paths.difference_update(covered)
            lines.append(f"{quoted(f'!{pattern}')},  # {why}")

    foreign = {
        pattern_for(folder): "looks like a copy of a library"
        for folder in _copied_packages(course.root, tree)
    }
    for pattern, why in (foreign | {f"**/{name}": "for tests or packaging" for name in _TOOLING}).items():
        # To leave a lecture out of `scripts` would hide it from the search too.
        if lectures.isdisjoint(tree.match_files(pattern)):
            leave_out(pattern, why)
    for path in sorted(paths):
        if not is_notebook(path) and discovery.is_plain_lecture(course, path) != (path in lectures):
            leave_out(pattern_for(path), "`lectures` decides on this one")
    owners = {discovery.lecture_id(path): path for path in (*sorted(paths, key=is_notebook), *lectures)}
    for path in sorted(paths):
        if owners[discovery.lecture_id(path)] != path:
            leave_out(pattern_for(path), "another file of this name has its address")

    listed = "".join(f"    {line}\n" for line in lines)
    parts = ['# These are published with their source, output and variables. "!" leaves some out.\n']
    parts[0] += f"scripts = [\n{listed}]\n"
    # The limits bind lectures too, and one that builds today must not begin to fail.
    wanted = {"run_in": _RUN_IN} | ({} if lectures else _LIMITS)
    return "\n".join(parts + [text for key, text in wanted.items() if key not in course.settings.keys])


def add_to_file(course: Course, lines: str) -> None:
    """Puts them under `[lectrace]`, and keeps every byte that the file has."""
    file = os.path.realpath(os.path.join(course.root, FILE))
    data = disk.read(file) or b""
    encoding = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(data[:2], "utf-8")
    old = data.decode(encoding, "replace")
    end = "\r\n" if "\r\n" in old else "\n"
    header = re.search(r"(?m)^\ufeff?[ \t]*\[ *lectrace *\].*\n", old)
    at, added = (header.end(), f"{lines}\n") if header else (len(old), f"\n[lectrace]\n{lines}")
    if not header and re.search(r"\[lectrace\][^\n]*\Z", old):
        added = f"\n{lines}"
    new = old[:at] + added.replace("\n", end) + old[at:]
    try:
        is_sound = "scripts" in tomllib.loads(new.removeprefix("\ufeff"))["lectrace"]
    except (tomllib.TOMLDecodeError, KeyError):
        is_sound = False
    if not is_sound:
        raise UsageError(f"has no line `[lectrace]` to add to. Add these settings yourself:\n\n{lines}", FILE)
    disk.replace(file, [new.encode(encoding)])


def say_what_is_public(console: Console, course: Course) -> None:
    paths = sorted(discovery.listed_scripts(course, course.tree())[0], key=discovery.order)
    console.line(
        (f"\n{counted(len(paths), 'file')} will be public", "bold"),
        ", with all their source, what they print and their variables. None has been run.",
    )
    if left_out := [pattern[1:] for pattern in course.settings.scripts if pattern.startswith("!")]:
        console.line(f"Left out: {some_of(left_out, 10)}")
    if private := [path for path in paths if re.search(_PRIVATE, path.lower())]:
        console.line(("These look private by their names: ", "yellow"), some_of(private, 20))
    example = quoted(f"!{pattern_for(private[0])}" if private else "!solutions")
    console.line(f"To leave out a file or folder, add a pattern such as {example} to `scripts` in {FILE}.")
    if "run_in" not in course.settings.keys:
        console.line('If the scripts read data that lies beside them, set `run_in = "folder"`.')
    if _LIMITS.keys() - course.settings.keys:
        console.line("`max_steps = 10000` and `timeout = 60` suit scripts, but would bind your lectures too.")


def _copied_packages(root: str, tree: Tree) -> list[str]:
    """A package that states its version or licence was released by someone, as a course's own seldom is."""
    files = sorted(tree.match("*/**/__init__.py"), key=len)
    released = (f for f in files if re.search(_RELEASED, disk.read(os.path.join(root, f)) or b""))
    return [file.rpartition("/")[0] for file in released]
