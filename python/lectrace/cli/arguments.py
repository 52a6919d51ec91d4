"""The commands and their flags."""

from __future__ import annotations

import argparse
import sys

from lectrace import __version__
from lectrace.building.course.folder import Options
from lectrace.building.course.settings import read_count, read_globs, read_seconds
from lectrace.building.errors import UsageError, nearest
from lectrace.cli.console import Console, columns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn


class Arguments(Options):
    command: str
    json = False
    dry_run = False
    steps = False
    inspect_all = False
    port = 7000
    host = "127.0.0.1"
    open = True
    from_site: str | None = None
    only: list[str] | None = None
    replace = False
    scripts = False


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See `{self.prog} --help`")


def parse(words: list[str]) -> Arguments:
    name = words[0] if words else "--help"
    if name in ("-h", "--help", "help", "-V", "--version"):
        if name == "help" and words[1:]:
            return parse([words[1], "--help"])
        Console(sys.stdout).line(f"lectrace {__version__}" if name in ("-V", "--version") else _overview())
        sys.exit(0)
    if name not in _COMMANDS:
        guess = f"serve {name}" if name.lower().endswith(".py") else nearest(name, list(_COMMANDS))
        advice = f"Did you mean `lectrace {guess}`?" if guess else "See `lectrace --help`"
        raise UsageError(f"`{name}` is not a command. {advice}")

    summary, add_flags = _COMMANDS[name]
    parser = _Parser(
        prog=f"lectrace {name}",
        description=f"{summary}.",
        allow_abbrev=False,
        # Without a width, argparse imports shutil and three compression libraries to ask for one.
        formatter_class=lambda prog: argparse.HelpFormatter(
            prog, max_help_position=28, width=min(columns(), 100) - 2
        ),
    )
    add_flags(parser)
    arguments = Arguments()
    arguments.command = name
    _, unknown = parser.parse_known_intermixed_args(words[1:], arguments)
    if unknown:
        guess = nearest(
            unknown[0], [word.strip("[]") for word in parser.format_help().split() if word[:2] == "--"]
        )
        parser.error(f"unexpected `{unknown[0]}`" + (f" (did you mean `{guess}`?)" if guess else ""))
    return arguments


def _overview() -> str:
    commands = "\n".join(f"  {name:8}{summary}" for name, (summary, _) in _COMMANDS.items())
    return (
        "usage: lectrace COMMAND [options]\n\nTurn Python files into lectures that students step through.\n\n"
        f"commands:\n{commands}\n\n"
        "`lectrace COMMAND --help` lists a command's options, and `lectrace --version` gives the version."
    )


def _init(parser: _Parser) -> None:
    parser.add_argument(
        "--scripts", action="store_true", help="publish the scripts and notebooks that are here"
    )
    parser.add_argument(
        "--replace", action="store_true", help="take the place of the old lectrace's or edtrace's workflow"
    )


def _serve(parser: _Parser) -> None:
    _course(parser)
    parser.add_argument("-p", "--port", type=_port, help="the first port to try (default: 7000)")
    parser.add_argument("--host", help="the address to listen on (default: 127.0.0.1, this computer only)")
    parser.add_argument("--no-open", dest="open", action="store_false", help="do not open a browser")
    _runtime(parser)
    _tracing(parser)


def _build(parser: _Parser) -> None:
    _course(parser)
    parser.add_argument(
        "-o", "--output", metavar="DIR", help="the site's folder (default: _site in the course)"
    )
    parser.add_argument(
        "--no-incremental", dest="incremental", action="store_false", help="trace everything again"
    )
    parser.add_argument("--dry-run", action="store_true", help="say what is stale; run and write nothing")
    _json(parser)
    parser.add_argument("--shard", type=_shard, metavar="I/N", help="build part I of N, for `lectrace merge`")
    parser.add_argument("--environment", metavar="ID", help="stands for the installed packages in the cache")
    _runtime(parser)
    _tracing(parser)


def _run(parser: _Parser) -> None:
    parser.add_argument("paths", nargs=1, metavar="FILE", help="the lecture")
    parser.add_argument("--steps", action="store_true", help="print each step as a line of JSON")
    parser.add_argument(
        "-I", "--inspect-all", action="store_true", help="record all locals in every function"
    )
    _tracing(parser)


def _export(parser: _Parser) -> None:
    _course(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="default: lectures.html, or the one lecture's name"
    )
    parser.add_argument("--from-site", metavar="DIR", help="pack a built site, and run no lecture")
    parser.add_argument(
        "--only", action="append", metavar="ID", help="with --from-site: this lecture (repeatable)"
    )
    _tracing(parser)


def _merge(parser: _Parser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="SITE", help="the output of each `lectrace build --shard`"
    )
    parser.add_argument("-o", "--output", metavar="DIR", help="the whole site's folder (default: _site)")
    _json(parser)


def _runtime(parser: _Parser) -> None:
    parser.add_argument(
        "--runtime", metavar="FOLDER-or-URL", help="where Pyodide's files come from (default: its CDN)"
    )


def _json(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print a report as JSON, and progress on stderr")


def _course(parser: _Parser) -> None:
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="lectures, or a course's folder (default: here)"
    )
    parser.add_argument(
        "--lectures",
        action="extend",
        type=_checked(read_globs, str),
        metavar="GLOB",
        help="which files are lectures (repeatable)",
    )
    parser.add_argument(
        "-j",
        "--jobs",
        type=_checked(read_count, float),
        metavar="N",
        help="lectures at once (default: one a core)",
    )


def _tracing(parser: _Parser) -> None:
    group = parser.add_argument_group("tracing")
    group.add_argument("--offline", action="store_true", help="download nothing; keep URLs as they are")
    group.add_argument(
        "--timeout",
        type=_checked(read_seconds, float),
        metavar="SECONDS",
        help="for each lecture (default: 600)",
    )
    group.add_argument(
        "--max-steps",
        type=_checked(read_count, float),
        metavar="N",
        help="for each lecture (default: 200000)",
    )
    group.add_argument("--cache-dir", metavar="DIR", help="default: .lectrace in the course")


def _checked(read: Callable[[object], object], convert: Callable[[str], object]) -> Callable[[str], object]:
    """A flag obeys the same rule as its setting."""

    def check(word: str) -> object:
        try:
            value = convert(word)
        except ValueError:
            value = word
        try:
            return read(value)
        except ValueError as error:
            raise argparse.ArgumentTypeError(f"must be {error}, not `{word}`") from None

    return check


def _port(word: str) -> int:
    if not word.isdecimal() or int(word) > 65535:
        raise argparse.ArgumentTypeError(f"must be a number from 0 to 65535, not `{word}`")
    return int(word)


def _shard(word: str) -> tuple[int, int]:
    number, _, count = (part.strip() for part in word.partition("/"))
    if not (number.isdecimal() and count.isdecimal() and 1 <= int(number) <= int(count)):
        raise argparse.ArgumentTypeError(f"must be I/N with I from 1 to N, such as 2/4, not `{word}`")
    return int(number), int(count)


_COMMANDS: dict[str, tuple[str, Callable[[_Parser], None]]] = {
    "init": ("Set up this folder as a course that publishes to GitHub Pages", _init),
    "serve": ("Show the lectures in a browser, and update them on every save", _serve),
    "build": ("Trace what has changed and write the site", _build),
    "run": ("Trace one lecture and say where its steps come from", _run),
    "export": ("Write the lectures as one HTML file that needs no server", _export),
    "merge": ("Join the sites of a sharded build", _merge),
}
