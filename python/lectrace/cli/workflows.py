"""What `lectrace init` can tell about a repository's workflows, from their text alone."""

from __future__ import annotations

import glob
import os
import re

from lectrace.building import disk
from lectrace.cli.templates import ACTION

_OLD_BUILD = r"\blectrace +build\b|\bedtrace\.execute\b"
_DEPLOYS = (
    r"actions/deploy-pages|actions-gh-pages|github-pages-deploy-action|ghaction-github-pages"
    r"|\bgh-deploy\b|\bghp-import\b|\bgit +push\b.*\bgh-pages\b|\bgh-pages +-d\b|target: *gh-pages\b"
)
# Commands whose work the action does by itself.
_ROUTINE = re.compile(
    rf"{_OLD_BUILD}|\buv (venv|sync)\b|\bapt(-get)? |^(fi|done|else)$"
    r"|\bpip3? install( +(-U|--upgrade|-r +\S+|-e +\.|pip|uv|\S*(lec|ed)trace\S*))+ *(;.*)?$"
)


class Workflow:
    def __init__(self, file: str) -> None:
        self.file = file
        text = (disk.read(file, links=True) or b"").decode("utf-8-sig", "replace")
        self._text = re.sub(r"(?m)(^|[ \t])#.*", "", text.replace("\r\n", "\n"))
        uses_action = ACTION + "@" in self._text or ACTION + "/.github/" in self._text
        self.only_comments = uses_action and "workflow_run" in self._text and "comment" in self.values("mode")
        self.is_ours = uses_action and not self.only_comments
        self.deploys = bool(re.search(_DEPLOYS, self._text))
        # One that only checks that the lectures build is in nobody's way.
        in_the_way = self.deploys or os.path.basename(file) == "lectrace.yml"
        self.is_old_tools = not uses_action and in_the_way and bool(re.search(_OLD_BUILD, self._text))

    def name(self) -> str:
        """As `workflow_run` refers to it."""
        found = re.search(r"""(?m)^name: *(["']?)(.+?)\1 *$""", self._text)
        return found[2] if found else f".github/workflows/{os.path.basename(self.file)}"

    def values(self, key: str) -> list[str]:
        return [value.strip() for value in re.findall(rf"""(?m)^ +{key}: *["']?([^"'\n]*)""", self._text)]

    def inputs(self) -> dict[str, str]:
        """Those that make the reusable workflow install what this one did."""
        commands = "\n".join(self._commands())
        lists = re.findall(r"\bapt(?:-get)? +(?:-\S+ +)*install +([^;&|\n]*)", commands)
        packages = [word for words in lists for word in words.split() if re.fullmatch(r"\w[\w.+-]+", word)]
        files = set(re.findall(r"\bpip3? install\b.*? -r +([\w./-]+)", commands)) - {"requirements.txt"}
        versions = [version for version in self.values("python-version") if re.fullmatch(r"[\d.]+", version)]
        found = {"python-version": versions[:1], "requirements": sorted(files)[:1], "apt-packages": packages}
        return {name: " ".join(words) for name, words in found.items() if words}

    def published(self) -> str | None:
        """The folder that it uploads to Pages."""
        found = re.search(
            r"""upload-pages-artifact\S*\s+(?:[\w-]+:.*\s+)*?path: *["']?([^"'\n]+)""", self._text
        )
        return found[1].strip() if found else None

    def other_commands(self) -> list[str]:
        return [command for command in self._commands() if not _ROUTINE.search(command)]

    def _commands(self) -> list[str]:
        blocks = re.findall(
            r"(?m)^( *)(?:- )?run: *(?:[|>][+-]? *\n((?:(?:\1  +(?![\w-]+: ).*)?\n)*)|(.*))",
            self._text + "\n",
        )
        lines = "\n".join(block or line for _, block, line in blocks).replace("\\\n", " ").splitlines()
        return [" ".join(line.split()) for line in lines if line.strip()]


def read_workflows(folder: str) -> list[Workflow]:
    files = glob.glob(os.path.join(glob.escape(folder), "*"))
    return [Workflow(file) for file in sorted(files) if file.endswith((".yml", ".yaml"))]
