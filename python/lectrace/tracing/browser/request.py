"""One run that the page asks for, and the reply. src/viewer/editing has the other side."""

from __future__ import annotations

import json
import os

from lectrace._limits import Limits
from lectrace.tracing.assembly.trace_file import assemble
from lectrace.tracing.browser.edits import as_file, read_notebook
from lectrace.tracing.job import Job
from lectrace.tracing.program.reading import read_source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.job import Failure, Notice
    from lectrace.tracing.journal import Logs

    # A message's kind, its text and its bytes.
    Send = Callable[[str, str, bytes], None]

HOME = "/home/pyodide"
_OFFLINE = "the build is offline"
"""The page itself says what becomes of an address."""
# By cause: where the advice for an author starts, and what a reader can do instead.
_ADVICE = {
    "ModuleNotFoundError": (
        ". If it is a package",
        ". Only Python's own modules and the packages that this lecture uses can be imported here",
    ),
    "StepLimit": (" Put `# @", " Check that its loop ends"),
    "EOFError": (". A lecture has no keyboard", ""),
    "NoMain": (", or list it", ""),
}


class Request:
    def __init__(self, text: str) -> None:
        """Writes the edited files into the course, beside those that the page has put there."""
        fields = json.loads(text)
        project, path = fields["project"], fields["project"]["path"]
        self.answers: list[str | None] = fields["answers"]
        """What the reader has typed for `input()` so far. None is the end of input."""
        self.takes_given: bool = fields["takesGiven"]
        """The answers of `@input` are used without asking."""
        self.seed: int | None = fields.get("seed")
        settings: Any = project["settings"]
        if not project["cells"]:
            settings.pop("raises", None)  # The editor must point out a reader's own errors.
        self.job = Job(
            f"{HOME}/course",
            path,
            f"{HOME}/cache",
            Limits(**project["limits"]),
            notes=project["notes"],
            offline=True,
            # A reader may paste plain code over a lecture.
            may_be_script=True,
            settings=settings,
        )
        files = {name: as_file(source.replace("\0", "\ufffd")) for name, source in fields["sources"].items()}
        for folder in (*project["folders"], *map(os.path.dirname, files)):
            os.makedirs(os.path.join(self.job.root, folder), exist_ok=True)
        for name, data in files.items():
            with open(os.path.join(self.job.root, name), "wb") as file:
                file.write(data)
        self._cell_starts: dict[int, int] = {}
        if project["cells"]:
            self.source, self._cell_starts = read_notebook(fields["sources"][path], path, project["cells"])
            self.source.is_for_jupyter = project["isForJupyter"]
        else:
            self.source = read_source(files[path], path)

    def reply(self, send: Send, logs: Logs, failure: Failure | None, question: str | None = None) -> None:
        """`question` is the suggested answer, if the run has come to an `input()` that has none yet."""
        if failure and failure["type"] in _ADVICE:
            start, advice = _ADVICE[failure["type"]]
            old = failure["message"]
            failure["message"] = old.partition(start)[0] + advice * (start in old)
            failure["traceback"] = failure["traceback"].replace(old, failure["message"])
        for_reader: Any = failure and {**failure, "advice": ""}
        outcome, trace = assemble(self.job, self.source, logs, for_reader)
        problems = [
            self._problem(warning, "warning", "")
            for warning in outcome["warnings"]
            if _OFFLINE not in warning["message"]
        ]
        if error := outcome["error"]:
            problems.insert(0, self._problem(error, "error", f"{error['type']}: "))
        send("result", json.dumps({"problems": problems, "question": question}), trace)

    def _problem(self, notice: Notice | Failure, severity: str, label: str) -> dict[str, Any]:
        line = notice["line"] + self._cell_starts.get(notice.get("cell", 0), 1) - 1
        message = (label + notice["message"]).removesuffix(": ")
        if severity == "warning" and ("lectrace.toml" in message or "`max_" in message):
            message = message.partition(". ")[0]  # The rest is about settings, which a reader cannot change.
        return {"file": notice["file"], "line": line, "severity": severity, "message": message}
