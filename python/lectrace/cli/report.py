"""The JSON that `build --json` and `merge --json` print."""

from __future__ import annotations

import json
import re

from lectrace.building.course.discovery import lecture_id

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import LectureEntry
    from lectrace.building.remedies import Remedies
    from lectrace.building.result import Result
    from lectrace.tracing.job import Notice


def of_result(result: Result) -> dict[str, object]:
    outcome = result.outcome
    row = _row(result.path, outcome["title"], outcome["steps"], result.status)
    row |= {"seconds": round(result.seconds or 0, 3), "warnings": outcome["warnings"]}
    return row | ({"error": outcome["error"]} if outcome["error"] else {})


def of_stale(path: str) -> dict[str, object]:
    return _row(path, lecture_id(path).rpartition("/")[2], 0, "stale")


def of_entry(entry: LectureEntry, trace: bytes) -> dict[str, object]:
    error = entry.get("error")
    # Only the trace tells a notebook from a Python file, and it is too large to parse for that.
    stored = re.search(rb'"path": ?"(?:\\.|[^"\\])*?(\.[A-Za-z]+)"', trace)
    path = entry["id"] + (stored[1].decode() if stored else ".py")
    row = _row(path, entry["title"], entry["steps"], "failed" if error else "reused")
    return row | ({"error": error} if error else {})


def show(
    title: str,
    output: str,
    digest: str | None,
    rows: list[dict[str, object]],
    warnings: list[Notice],
    remedies: Remedies | None,
    **more: object,
) -> None:
    report = {"title": title, "output": output, "digest": digest, "lectures": rows, "warnings": warnings}
    print(json.dumps(report | more | ({"remedies": remedies} if remedies else {})))


def _row(path: str, title: str, steps: int, status: str) -> dict[str, object]:
    row = {"id": lecture_id(path), "path": path, "title": title, "steps": steps, "status": status}
    return {**row, "seconds": 0, "warnings": []}
