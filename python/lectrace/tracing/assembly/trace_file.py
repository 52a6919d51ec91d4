"""Makes the trace file and the outcome from a journal."""

from __future__ import annotations

import json
import marshal
import os

from lectrace._format import CELL_TAGS, FORMAT_VERSION
from lectrace.tracing.assembly.outline import heading_chapters, state_chapters, with_sections
from lectrace.tracing.assembly.portable import make_portable
from lectrace.tracing.job import NEVER_EXPECTED
from lectrace.tracing.program.source import restored

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._format import Cell, Failure, TraceFile
    from lectrace.tracing.job import Job, Notice, Outcome
    from lectrace.tracing.journal import Logs
    from lectrace.tracing.program.source import Source

_MOST_WARNINGS = 100
_LARGE_BYTES = 10_000_000
_TEXT_WORTH_SHARING = 50_000
_REMOVED_WARNING = "this cell has a warning, which could quote its removed code. Take off its tag to read it"


def assemble(job: Job, lecture: Source, logs: Logs, failure: Failure | None) -> tuple[Outcome, bytes]:
    sources = _in_a_row([lecture, *map(restored, logs["sources"])])
    renderings = [marshal.loads(rendering) for rendering in logs["renderings"]]
    produced: Any = {name: logs[name] for name in ("forms", "values", "changes")}
    produced.update(renderings=renderings, **({"error": failure} if failure else {}))
    if has_long_texts := sum(logs["long texts"]) > _TEXT_WORTH_SHARING:
        from lectrace.tracing.assembly.texts import list_texts_once, share_texts
        from lectrace.values.store import restore_texts

        list_texts_once(produced)
    text = _as_json(produced)
    if (portable := make_portable(text, job.root, set(logs["addresses"]))) != text:
        produced = json.loads(portable)
    if has_long_texts:
        restore_texts(produced)
    if lecture.cells:
        from lectrace.tracing.assembly.printed_places import name_cells

        name_cells(produced["renderings"], lecture)
    headings = heading_chapters(produced["renderings"], logs["outputs"])
    trace: TraceFile = {
        "version": FORMAT_VERSION,
        "path": job.path,
        "title": headings[0]["title"] if headings else os.path.splitext(os.path.basename(job.path))[0],
        "source": "\n".join(source.text for source in sources.values()),
        "files": [{"path": source.path, "first": offset + 1} for offset, source in sources.items()],
        "cells": _cells_as_stored(lecture),
        "cleaned": {
            str(line + offset): text
            for offset, source in sources.items()
            for line, text in source.cleaned.items()
        },
        # Each cell has a line before it that only says where it starts.
        "hidden": sorted({*logs["hidden"], *(cell["first"] - 1 for cell in lecture.cells)}),
        "notes": job.notes or ("hidden" if "edtrace" in logs["imports"] else "shown"),
        "chapters": state_chapters(logs["states"], logs["steps"]),
        "views": [view for view in logs["views"] if view["step"] < len(logs["steps"])],
        "questions": [
            {"line": line, "name": names[0]} if names else {"line": line} for line, names in logs["questions"]
        ],
        "statements": logs["statements"],
        "functions": logs["functions"],
        "names": logs["names"],
        "calls": logs["calls"],
        "steps": logs["steps"],
        "rebinds": logs["rebinds"],
        "exits": logs["exits"],
        "outputs": logs["outputs"],
        "forms": produced["forms"],
        "values": produced["values"],
        "changes": produced["changes"],
        "renderings": produced["renderings"],
    }
    if failure:
        trace["error"] = produced["error"]
    if gaps := [gap for gap in logs["gaps"] if gap["step"] < len(logs["steps"])]:
        trace["gaps"] = gaps
    if logs["waits"]:
        trace["waits"] = True
        if logs["waits"][0] is not None:
            trace["seed"] = logs["waits"][0]
    trace["chapters"] = trace["chapters"] or with_sections(headings, trace)
    warnings = [(line + offset, text) for offset, source in sources.items() for line, text in source.warnings]
    warnings += [(line, text) for line, text, _ in logs["warnings"]]
    if trace["questions"] and not failure:
        from lectrace.tracing.assembly.questions import unanswerable

        warnings += unanswerable(trace)
    omitted: set[str] = set()
    if trace["notes"] == "omitted":
        from lectrace.tracing.assembly.notes import omit_notes

        omitted = omit_notes(trace, list(sources.values()))
    if has_long_texts:
        share_texts(trace)
    error = _take_advice(trace["error"]) if failure else None
    met_limit = bool(logs["limits met"] or (error and error["type"] == "Timeout"))
    if error and job.settings.get("raises") and error["type"] not in NEVER_EXPECTED:
        trace["mayFail"], error = True, None
    data = _as_json(trace).encode()
    if len(data) > _LARGE_BYTES:
        from lectrace.tracing.assembly.size import heaviest

        warnings.append(heaviest(trace, len(data)))
    outcome: Outcome = {
        "title": trace["title"],
        "steps": len(logs["steps"]),
        "error": error,
        "warnings": _notices(sources, warnings),
        "media": sorted(set(logs["media"])),
        "files": dict(sorted(dict(logs["files"]).items())),
        "folders": dict(sorted(dict(logs["folders"]).items())),
        "states": dict(sorted(logs["states of paths"])),
        "libraries": logs["libraries"],
        "omitted": sorted(omitted),
        "met_limit": met_limit,
        "reusable": error is None and not any(passing for _, _, passing in logs["warnings"]),
    }
    return outcome, data


def _take_advice(published: Any) -> Failure:
    """Leaves students the cause alone, and returns the whole failure for the author."""
    # Our own messages say in their first sentence what happened.
    advice = published.pop("advice", "".join(published["message"].partition(". ")[1:]))
    whole: Failure = published.copy()
    published["message"] = whole["message"].removesuffix(advice)
    published["traceback"] = whole["traceback"].removesuffix(advice)
    return whole


def _in_a_row(sources: list[Source]) -> dict[int, Source]:
    """By the number of lines that come before each."""
    placed, offset = {}, 0
    for source in sources:
        placed[offset] = source
        offset += source.text.count("\n") + 1
    return placed


def _cells_as_stored(lecture: Source) -> list[Cell]:
    cells: list[Cell] = []
    for cell in lecture.cells:
        cells.append(
            {"kind": cell["kind"], "number": cell["number"], "first": cell["first"], "last": cell["last"]}
        )
        if tags := [tag for tag in cell["tags"] if tag in CELL_TAGS]:
            cells[-1]["tags"] = tags
    return cells


def _as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False)


def _notices(sources: dict[int, Source], warnings: list[tuple[int, str]]) -> list[Notice]:
    removed = sources[0].removed
    ordered = [warning for warning in warnings if warning[0] not in removed]
    ordered += {(line, _REMOVED_WARNING) for line, _ in warnings if line in removed}
    ordered.sort(key=lambda warning: warning[0])
    if len(ordered) > _MOST_WARNINGS:
        ordered[_MOST_WARNINGS:] = [
            (ordered[_MOST_WARNINGS][0], f"and {len(ordered) - _MOST_WARNINGS} more warnings")
        ]
    notices: list[Any] = []
    for line, message in ordered:
        offset = max(offset for offset in sources if offset < max(line, 1))
        notices.append(sources[offset].place_of(line - offset) | {"message": message})
    return notices
