"""`lectrace init`. It only ever adds: new files, and lines at the end of `.gitignore`."""

from __future__ import annotations

import codecs
import glob
import os
import re
import sys

from lectrace.building import disk
from lectrace.building.course import settings
from lectrace.building.course.discovery import find_lectures
from lectrace.building.course.opening import open_course
from lectrace.cli import repository, templates
from lectrace.cli.arguments import Arguments
from lectrace.cli.console import Console

_IGNORED = ("_site/", ".lectrace/", "__pycache__/")


def execute(arguments: Arguments) -> int:
    course = open_course(arguments)
    console = Console(sys.stdout)
    top = repository.find_root(course.root)
    branch = repository.default_branch(course.root)

    steps = ["Preview the lectures as you write: lectrace serve"]
    steps += _add_workflow(console, top or course.root, course.root, branch)
    _create(console, settings.FILE, templates.settings(_title(course.root)))
    _add_ignore_rules(console)
    if not find_lectures(course, course.tree()):
        _create(console, "01_welcome.py", templates.LECTURE)

    if not top:
        steps.append(f"Make this folder a repository, with `git init -b {branch}`, and create one on GitHub.")
    steps += [
        "On GitHub, under Settings > Pages, set Source to GitHub Actions.",
        f"Commit, and push to {branch}. Each push there publishes the site; pull requests get a report.",
    ]
    console.line(("\nNext:", "bold"))
    for number, step in enumerate(steps, 1):
        console.line(f"  {number}. {step}")
    return 0


def _add_workflow(console: Console, top: str, root: str, branch: str) -> list[str]:
    """Returns what is left for the user to do about it."""
    folder = os.path.relpath(os.path.join(top, ".github", "workflows"))
    file = os.path.join(folder, "lectrace.yml")
    path = os.path.relpath(root, top).replace(os.sep, "/")
    # A second workflow that deploys would fight the first over the repository's one site.
    for other in sorted(glob.glob(os.path.join(glob.escape(folder), "*.y*ml"))):
        text = (disk.read(other) or b"").decode(errors="replace")
        if templates.ACTION in text:
            _report(console, "kept", other)
            built = re.findall(r"""^ *path: *["']?([^"'#\r\n]*)""", text, re.M) or ["."]
            if os.path.normpath(path) in (os.path.normpath(each.strip()) for each in built):
                return []
            return [f"{other} builds another folder. To publish this one instead, set `path: {path}` there."]
        if re.search(r"\blectrace +build\b", text):
            _report(console, "kept", other)
            return [f"{other} installs its own lectrace. To switch, delete it and run `lectrace init` again."]
    os.makedirs(folder, exist_ok=True)
    if _create(console, file, templates.workflow(branch, path)):
        return []
    return [f"{file} does not use {templates.ACTION}. Rename it and run `lectrace init` again."]


def _add_ignore_rules(console: Console) -> None:
    if not os.path.lexists(".gitignore"):
        _create(console, ".gitignore", "".join(f"{rule}\n" for rule in _IGNORED))
        return
    content = disk.read(".gitignore")
    if content is None or content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        _report(
            console,
            "kept",
            f".gitignore, which git cannot read. Save it as UTF-8 and add {' '.join(_IGNORED)}",
        )
        return
    present = {line.strip().strip("/") for line in content.decode("utf-8-sig", "replace").splitlines()}
    missing = [rule.encode() for rule in _IGNORED if rule.strip("/") not in present]
    if missing:
        end = b"\r\n" if b"\r\n" in content else b"\n"
        with open(".gitignore", "ab") as file:
            file.write((end if content and not content.endswith(b"\n") else b"") + end.join(missing) + end)
    _report(console, "updated" if missing else "kept", ".gitignore")


def _create(console: Console, file: str, text: str) -> bool:
    is_new = not os.path.lexists(file)
    if is_new:
        disk.replace(file, [text.encode(errors="replace")])
    _report(console, "created" if is_new else "kept", file)
    return is_new


def _report(console: Console, verb: str, what: str) -> None:
    console.line((f"  {verb:9}", "dim" if verb == "kept" else "green"), what)


def _title(root: str) -> str:
    words = re.sub(r"[-_\s]+", " ", os.path.basename(root)).strip()
    return words[:1].upper() + words[1:] or "Lectures"
