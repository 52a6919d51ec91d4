"""`lectrace build`."""

from __future__ import annotations

from lectrace.building.build import Build
from lectrace.building.course.opening import open_course
from lectrace.cli.console import counted, shown_path, shown_seconds
from lectrace.cli.progress import Progress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.building.course.opening import Course
    from lectrace.cli.arguments import Arguments


def execute(arguments: Arguments) -> int:
    course = open_course(arguments)
    course.check_output()
    build = Build(course)
    digest = remedies = None
    with Progress(build.paths, on_stderr=arguments.json, brief=True) as progress:
        if arguments.dry_run:
            build.look_up()
            for path in build.paths:
                progress.row("reused" if path in build.results else "stale", path)
        else:
            site = build.run(progress, course.output)
            digest, remedies = site.digest(), build.remedies(site)
        progress.warn(build.warnings)
        progress.sum_up(remedies)

        statuses = [build.results[path].status if path in build.results else "stale" for path in build.paths]
        tally = [f"{statuses.count(s)} {s}" for s in ("traced", "reused", "stale", "failed") if s in statuses]
        summary = counted(len(statuses), "lecture") + (f" ({', '.join(tally)})" if tally else "")
        if not arguments.dry_run:
            summary = (
                f"Built {summary} into {shown_path(course.output)} in {shown_seconds(progress.elapsed())}"
            )
        progress.console.line((summary, "red" if "failed" in statuses else "bold"))

    if arguments.json:
        from lectrace.cli import report

        rows = [
            report.of_result(build.results[p]) if p in build.results else report.of_stale(p)
            for p in build.paths
        ]
        needs = _needs(course, build.paths) if arguments.dry_run else {}
        report.show(course.settings.title, course.output, digest, rows, build.warnings, remedies, **needs)
    return 1 if "failed" in statuses else 0


def _needs(course: Course, paths: list[str]) -> dict[str, object]:
    """What the action must know to add IPython between a dry run and the build."""
    from lectrace.building.cache.environment import installed_packages

    return {
        "notebooks": any(course.is_notebook(path) for path in paths),
        "environment": course.options.environment or installed_packages(),
    }
