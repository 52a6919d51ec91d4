"""`lectrace merge`."""

from __future__ import annotations

import os

from lectrace.building.remedies import remedies_for
from lectrace.building.site.merging import merge
from lectrace.building.site.output import Output
from lectrace.cli import report
from lectrace.cli.arguments import Arguments
from lectrace.cli.console import counted, shown_path
from lectrace.cli.progress import Progress


def execute(arguments: Arguments) -> int:
    site = merge(arguments.paths or [])
    output = Output(os.path.realpath(arguments.output or "_site"))
    output.publish(site)

    progress = Progress([], on_stderr=arguments.json, brief=True)
    progress.warn(output.warnings)
    failures = {entry["id"]: error for entry in site.lectures() if (error := entry.get("error"))}
    for failure in failures.values():
        progress.failure(failure)
    remedies = remedies_for(site.failures, failures)
    progress.sum_up(remedies)
    progress.console.line(
        (f"Merged {counted(len(site.entries), 'lecture')} into {shown_path(output.folder)}", "bold")
    )
    if arguments.json:
        rows = [report.of_entry(entry, site.traces[entry["trace"]]) for entry in site.lectures()]
        report.show(site.settings["title"], output.folder, site.digest(), rows, output.warnings, remedies)
    return 1 if failures else 0
