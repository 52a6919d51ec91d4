"""`lectrace run`."""

from __future__ import annotations

import json
import sys

from lectrace.building.cache import layout
from lectrace.building.course.opening import open_course
from lectrace.building.errors import UsageError
from lectrace.building.pool import Pool
from lectrace.cli.console import counted, shown_bytes, shown_seconds
from lectrace.cli.progress import Progress
from lectrace.tracing.step_listing import locate, step_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._format import TraceFile
    from lectrace.building.result import Result
    from lectrace.cli.arguments import Arguments
    from lectrace.cli.console import Console

# JSON allows these unescaped, but terminals obey some, and others split a line for `str.splitlines`.
_UNSAFE = {code: f"\\u{code:04x}" for code in (*range(0x7F, 0xA0), 0x2028, 0x2029)}
_WORTH_A_HINT = 200


def execute(arguments: Arguments) -> int:
    course = open_course(arguments)
    if len(course.named) != 1:
        raise UsageError("`lectrace run` takes one lecture's file. For several, use `lectrace build`")
    layout.prepare(course.cache)
    with Progress(course.named, on_stderr=True) as progress, Pool(1) as pool:
        pool.add(course.job(course.named[0], inspect_all=arguments.inspect_all))
        while not (result := pool.next(0.1)):
            progress.waiting(pool.running)
    if result.outcome["media"]:
        from lectrace.building.cache.pruning import prune

        prune(course.cache, [result])

    if arguments.steps:
        _list(result)
    else:
        _summarise(result, Progress([]).console)
    progress.warn([*course.settings.warnings, *result.outcome["warnings"]])
    if result.outcome["error"]:
        progress.failure(result.outcome["error"])
    return 1 if result.outcome["error"] else 0


def _list(result: Result) -> None:
    for row in step_lines(json.loads(result.trace)):
        # UTF-8 whatever the locale. A lone surrogate comes out as its JSON escape.
        sys.stdout.buffer.write(
            (row if row.isascii() else row.translate(_UNSAFE)).encode(errors="backslashreplace")
        )
        sys.stdout.buffer.write(b"\n")
    sys.stdout.buffer.flush()


def _summarise(result: Result, console: Console) -> None:
    import zlib

    from lectrace.cli.busy_lines import busiest_lines

    sizes = f"{shown_bytes(len(result.trace))} ({shown_bytes(len(zlib.compress(result.trace)))} compressed)"
    steps = counted(result.outcome["steps"], "step")
    console.line((result.path, "bold"), f": {steps} in {shown_seconds(result.seconds or 0)}, trace {sizes}")
    trace = json.loads(result.trace)
    lines = busiest_lines(trace)[:8]
    if not lines:
        return
    source = trace["source"].split("\n")
    console.line(("\n    steps  in calls   line", "dim"))
    for line, total, inner in lines:
        code = source[line - 1].strip()
        code = code if len(code) <= 72 else f"{code[:69]}..."
        counts = f"{total:>9,} {f'{inner:,}' if inner else '':>9} "
        console.line(counts, (f"{_label(trace, line):>6}", "cyan"), f"  {code}")
    line, _, inner = max(lines, key=lambda row: row[2])
    if inner >= _WORTH_A_HINT:
        where = _label(trace, line)
        where = f"line {where}" if where.isdigit() else where
        console.line(f"\n`# @stepover` on {where} would leave out the {inner:,} steps inside its calls.")


def _label(trace: TraceFile, line: int) -> str:
    place = locate(trace, line)
    if "cell" in place:
        return f"cell {place['cell']}:{place['line']}"
    return f"{place['file']}:{place['line']}" if "file" in place else str(line)
