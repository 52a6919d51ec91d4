"""`lectrace init`. Without `--replace` it only adds files, and lines to `.gitignore` and the settings."""

from __future__ import annotations

import codecs
import os
import re
import sys

from lectrace import _retry
from lectrace.building import disk
from lectrace.building.course import settings
from lectrace.building.course.discovery import find_lectures, how_to_include_scripts
from lectrace.building.course.opening import Course, open_course
from lectrace.cli import existing_scripts, repository, templates
from lectrace.cli.arguments import Arguments
from lectrace.cli.console import Console
from lectrace.cli.workflows import Workflow, read_workflows

_IGNORED = ("_site/", ".lectrace/", "__pycache__/", ".venv/")


def execute(arguments: Arguments) -> int:
    course = open_course(arguments)
    os.chdir(course.root)  # On a mapped drive the root is on another, and no relative path leads there.
    console = Console(sys.stdout)
    top = repository.find_root(course.root)
    branch = repository.default_branch(course.root)

    scripts = existing_scripts.settings_for(course) if arguments.scripts else ""
    steps = _add_workflows(console, course, top or course.root, arguments.replace)
    steps += _old_dependencies(top or course.root, course.root)
    steps.append("Preview the lectures as you write: lectrace serve")
    if scripts and os.path.lexists(settings.FILE):
        existing_scripts.add_to_file(course, scripts)
        _report(console, "updated", settings.FILE)
    else:
        _create(console, settings.FILE, templates.settings(_title(course.root), scripts))
    _add_ignore_rules(console)
    tree = course.tree()
    if arguments.scripts:
        existing_scripts.say_what_is_public(console, open_course(arguments))
        steps.insert(0, "Run them all, and see what fails: lectrace build")
    elif not find_lectures(course, tree):
        if advice := how_to_include_scripts(tree):
            steps.insert(0, f"{advice}.")
        else:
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


def _add_workflows(console: Console, course: Course, top: str, replace: bool) -> list[str]:
    """Returns what is left for the user to do about them."""
    folder = os.path.relpath(os.path.join(top, ".github", "workflows"), course.root)
    path = os.path.relpath(course.root, top).replace(os.sep, "/")
    found = read_workflows(folder)
    old = [workflow for workflow in found if workflow.is_old_tools]
    ours = next((workflow for workflow in found if workflow.is_ours), None)
    # A second workflow that deploys would fight the first over the repository's one site.
    for other in found:
        if other.deploys and not other.is_ours and not other.is_old_tools:
            message = (
                "this workflow also deploys GitHub Pages, and each deployment replaces the whole site. "
                "Remove it, and publish its pages with the lectures through the input `publish`"
            )
            console.warning({"file": other.file, "line": 0, "message": message})
    if old and not replace:
        for workflow in old:
            _report(console, "kept", workflow.file)
        return [f"{w.file} builds with the old tool. To switch, run `lectrace init --replace`." for w in old]

    file = os.path.join(folder, "lectrace.yml")
    if not ours and os.path.lexists(file) and all(workflow.file != file for workflow in old):
        _report(console, "kept", file)
        return [f"{file} does not use {templates.ACTION}. Rename it and run `lectrace init` again."]
    if replace and not old:
        console.line(
            "  No workflow builds and deploys with the old lectrace or edtrace, so none is replaced."
        )

    inputs, steps = _take_over(old, course, top)
    for workflow in old:
        _retire(console, workflow.file)
    if ours:
        _report(console, "kept", ours.file)
        if inputs:
            steps.append(f"To do as the old workflow did, set in {ours.file}: {_listed(inputs)}")
        if os.path.normpath(path) not in map(os.path.normpath, ours.values("path") or ["."]):
            advice = f"To publish this one instead, set `path: {path}` there."
            return [*steps, f"{ours.file} builds another folder. {advice}"]
    else:
        os.makedirs(folder, exist_ok=True)
        _create(console, file, templates.workflow(inputs if path == "." else {"path": path, **inputs}))
        if inputs:
            console.line(f"{'':11}with {_listed(inputs)}, as in the old workflow")

    if commenting := next((workflow for workflow in found if workflow.only_comments), None):
        _report(console, "kept", commenting.file)
    elif not (ours and "false" in ours.values("comment") and not ours.values("mode")):
        text = templates.comments_workflow(ours.name() if ours else templates.WORKFLOW_NAME, path)
        _create(console, os.path.join(folder, "lectrace-comments.yml"), text)
    return steps


def _take_over(old: list[Workflow], course: Course, top: str) -> tuple[dict[str, str], list[str]]:
    """The inputs that do what the old workflows did, and what the user has to see to."""
    inputs: dict[str, str] = {}
    steps = []
    for workflow in old:
        inputs |= workflow.inputs()
        published = os.path.realpath(os.path.join(top, workflow.published() or course.output))
        folder = os.path.relpath(published, course.root).replace(os.sep, "/")
        if course.output.startswith(os.path.join(published, "")):
            inputs["publish"] = folder
        elif published != course.output and os.path.isfile(os.path.join(published, "index.html")):
            steps.append(
                f"The old workflow published {folder}. If that holds pages of your own, set "
                f'output = "{folder}/slides" in {settings.FILE} and `publish: {folder}` in the workflow.'
            )
        if commands := workflow.other_commands():
            listed = "".join(f"\n       {command}" for command in commands)
            steps.append(f"The new workflow does not run these commands of the old one:{listed}")
    return inputs, steps


def _retire(console: Console, file: str) -> None:
    if repository.is_committed(file):
        _retry.remove(file)
        _report(console, "removed", f"{file}, the old tool's workflow; git still has it")
        return
    # GitHub ignores a file with this ending.
    backup = f"{file}.old"
    while os.path.lexists(backup):
        backup += ".old"
    _retry.replace(file, backup)
    _report(console, "moved", f"{file}, the old tool's workflow, to {backup}")


def _listed(inputs: dict[str, str]) -> str:
    return ", ".join(f"`{name}: {value}`" for name, value in inputs.items())


def _old_dependencies(top: str, root: str) -> list[str]:
    """PyPI's lectrace is the old tool, and installing the course's dependencies would put it back."""
    source = f"git+https://github.com/{templates.ACTION}"
    steps = []
    for folder in dict.fromkeys((root, top)):
        for name in ("pyproject.toml", "requirements.txt"):
            file = os.path.relpath(os.path.join(folder, name), root)
            text = (disk.read(file) or b"").decode(errors="replace")
            start = r"""(?:^|[\[,])\s*["']""" if name.endswith(".toml") else "^"
            asks = re.search(rf"""(?im){start}lectrace(\[.*?\])? *([<>=~!;#"'\\]|\r?$)""", text)
            if not asks or templates.ACTION in text:
                continue
            remedy = f"Write `lectrace @ {source}` there."
            if name.endswith(".toml") and os.path.exists(os.path.join(folder, "uv.lock")):
                remedy = f"Run `uv add {source}`."
            steps.append(f"{file} asks for the old lectrace on PyPI, which would replace this one. {remedy}")
    return steps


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
