"""Makes the trace file and the outcome from a journal."""

from __future__ import annotations

import json
import marshal
import os

from lectrace.tracing import FORMAT_VERSION
from lectrace.tracing.assembly.outline import heading_chapters, state_chapters, with_sections
from lectrace.tracing.assembly.portable import make_portable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.job import Failure, Job, Notice, Outcome
    from lectrace.tracing.journal import Logs
    from lectrace.tracing.program.directives import Comments

_AS_LOGGED = ("statements", "hidden", "functions", "names", "calls", "steps", "rebinds", "exits", "outputs")
_MOST_WARNINGS = 100


def assemble(
    job: Job, source: str, comments: Comments, logs: Logs, failure: Failure | None
) -> tuple[Outcome, bytes]:
    renderings = [marshal.loads(rendering) for rendering in logs["renderings"]]
    produced: dict[str, Any] = {name: logs[name] for name in ("forms", "values", "changes")}
    produced.update(renderings=renderings, **({"error": failure} if failure else {}))
    text = _as_json(produced)
    if (portable := make_portable(text, job.root, source)) != text:
        produced = json.loads(portable)
    headings = heading_chapters(produced["renderings"], logs["outputs"])
    trace = {
        "version": FORMAT_VERSION,
        "path": job.path,
        "title": headings[0]["title"] if headings else os.path.splitext(os.path.basename(job.path))[0],
        "source": source,
        "files": [{"path": job.path, "first": 1}],
        "cells": [],
        "views": [],
        "questions": [],
        "cleaned": {str(line): text for line, text in comments.cleaned.items()},
        "notes": job.notes or ("hidden" if "edtrace" in logs["imports"] else "shown"),
        "chapters": state_chapters(logs["states"], logs["steps"])
        or with_sections(headings, logs, produced["renderings"]),
        **{name: logs[name] for name in _AS_LOGGED},
        **produced,
    }
    if trace["notes"] == "omitted":
        from lectrace.tracing.assembly.notes import omit_notes

        omit_notes(trace)
    outcome: Outcome = {
        "title": trace["title"],
        "steps": len(logs["steps"]),
        "error": trace.get("error"),
        "warnings": _notices(job.path, [*comments.warnings, *(warning[:2] for warning in logs["warnings"])]),
        "media": sorted(set(logs["media"])),
        "files": dict(sorted(dict(logs["files"]).items())),
        "folders": dict(sorted(dict(logs["folders"]).items())),
        "reusable": failure is None and not any(passing for _, _, passing in logs["warnings"]),
    }
    return outcome, _as_json(trace).encode()


def _as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False)


def _notices(path: str, warnings: list[tuple[int, str]]) -> list[Notice]:
    ordered = sorted(warnings, key=lambda warning: warning[0])
    if len(ordered) > _MOST_WARNINGS:
        ordered[_MOST_WARNINGS:] = [
            (ordered[_MOST_WARNINGS][0], f"and {len(ordered) - _MOST_WARNINGS} more warnings")
        ]
    return [{"file": path, "line": line, "message": message} for line, message in ordered]
