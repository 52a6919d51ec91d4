"""`lectrace export`."""

from __future__ import annotations

import os

from lectrace.building.build import Build
from lectrace.building.course.opening import open_course
from lectrace.building.errors import UsageError
from lectrace.building.site.packing import check_target, load_site, pack
from lectrace.cli.arguments import Arguments
from lectrace.cli.console import counted, shown_bytes
from lectrace.cli.progress import Progress


def execute(arguments: Arguments) -> int:
    if arguments.from_site and (arguments.paths or arguments.lectures):
        raise UsageError(
            "--from-site packs a built site, so it takes no lectures. Choose some with --only ID"
        )
    if arguments.only and not arguments.from_site:
        raise UsageError("--only needs --from-site. Without it, name the lectures' files")
    target = arguments.output or _default_name(arguments.paths or [])
    check_target(target)

    failed = False
    with Progress([], brief=True) as progress:
        if arguments.from_site:
            site = load_site(arguments.from_site, arguments.only or [])
        else:
            arguments.output = None  # To a course, that is the site's folder.
            build = Build(open_course(arguments))
            progress.expect(build.paths)
            site = build.run(progress, None)
            progress.warn(build.warnings)
            progress.sum_up(build.remedies(site))
            failed = any(result.status == "failed" for result in build.results.values())
        pack(site, target)
        size = shown_bytes(os.path.getsize(target))
        progress.console.line(
            (f"Exported {counted(len(site.entries), 'lecture')} to {target} ({size})", "bold")
        )
    return 1 if failed else 0


def _default_name(paths: list[str]) -> str:
    if len(paths) == 1 and os.path.isfile(paths[0]):
        return f"{os.path.splitext(os.path.basename(paths[0]))[0]}.html"
    return "lectures.html"
