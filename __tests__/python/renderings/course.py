"""A course in a temporary folder, whose lectures run under the real tracer or as plain scripts."""

import json
import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent, indent

from lectrace._limits import Limits
from lectrace.tracing.hosting.launch import Run
from lectrace.tracing.job import Job

PYTHON = Path(__file__).parents[3] / "python"


class Traced:
    def __init__(self, outcome, content):
        self.outcome = outcome
        self.content = content
        self.trace = json.loads(content)
        self.error = outcome["error"]
        self.warnings = [warning["message"] for warning in outcome["warnings"]]

    @property
    def shown(self):
        assert self.error is None, self.error
        return [self.trace["renderings"][index] for _, _, index in self.trace["outputs"]]

    @property
    def texts(self):
        return [rendering["text"] for rendering in self.shown]


class Course:
    def __init__(self, root):
        self.root = root
        self.cache = root / ".lectrace"

    def write(self, path, content):
        file = self.root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)

    def lecture(self, body, above="", path="lecture.py", imports="from lectrace import *"):
        """`main` comes first, so that `body` starts on line 3. `above` runs before it all the same."""
        main = indent(dedent(body).strip("\n"), "    ")
        self.write(
            path, f'{imports}\ndef main():\n{main}\n{dedent(above)}\nif __name__ == "__main__":\n    main()\n'
        )
        return path

    def trace(self, body, above="", *, offline=False, **options):
        return self.run(self.lecture(body, above, **options), offline=offline)

    def run(self, path, **options):
        job = Job(str(self.root), path, str(self.cache), Limits(timeout=120), **options)
        return Traced(*Run(job).wait())

    def script(self, body, above="", *, env=None, **options):
        done = subprocess.run(
            [sys.executable, self.lecture(body, above, **options)],
            cwd=self.root,
            env=os.environ | {"PYTHONPATH": str(PYTHON), "PYTHONUTF8": "1"} | (env or {}),
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def media(self, rendering):
        return (self.cache / rendering["src"]).read_bytes()
