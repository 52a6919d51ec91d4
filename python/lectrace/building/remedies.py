"""What to do about a build's failures: their causes, and settings that let the site publish all the same."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from lectrace.building.course.discovery import lecture_id
from lectrace.building.course.patterns import pattern_for
from lectrace.building.course.settings import FILE, quoted
from lectrace.tracing.job import NEVER_EXPECTED

if TYPE_CHECKING:
    from lectrace.building.course.opening import Course
    from lectrace.building.result import Result
    from lectrace.building.site.contents import Failures
    from lectrace.tracing.job import Failure

_MANY = 3
_NETWORK = ("URLError", "HTTPError", "gaierror", "ConnectionError", "ConnectionRefusedError", "SSLError")
_STUCK = (
    "No setting lets it publish",
    'Do as its message says, or leave it out with "!PATH" in `scripts` or `lectures`',
)
_EFFECT = (
    f"To publish now, paste this at the end of {FILE}. It mends nothing: each of these pages will end "
    "at its error, and the build will not tell you of another one there."
)


class Cause(TypedDict):
    cause: str
    remedy: str
    lectures: list[str]


class Remedies(TypedDict):
    causes: list[Cause]
    settings: str
    """TOML for the end of the settings file. Empty if it would help no file."""
    effect: str


def describe_failures(course: Course, failed: list[Result]) -> Failures:
    tables = {}
    for result in failed:
        error = result.outcome["error"]
        if error and error["type"] not in NEVER_EXPECTED and "raises" not in course.settings_of(result.path):
            pattern = pattern_for(result.path)
            # TOML allows no second table of one name, but a path has other spellings.
            while pattern in course.settings.files:
                pattern = f"./{pattern}"
            tables[lecture_id(result.path)] = pattern
    return {"tables": tables, "has_scripts": bool(course.settings.scripts)}


def remedies_for(failures: Failures | None, failed: dict[str, Failure]) -> Remedies | None:
    """None for a failure or two in a course without scripts, whose author will rather mend them."""
    if not failures or (len(failed) < _MANY and not failures["has_scripts"]):
        return None
    tables = failures["tables"]
    causes: dict[str, Cause] = {}
    for identifier, error in failed.items():
        cause, remedy = _cause_of(error) if identifier in tables else _STUCK
        causes.setdefault(cause, {"cause": cause, "remedy": remedy, "lectures": []})["lectures"].append(
            identifier
        )
    patterns = dict.fromkeys(tables[identifier] for identifier in failed if identifier in tables)
    block = "".join(f"[lectrace.files.{quoted(pattern)}]\nraises = true\n" for pattern in patterns)
    return {
        "causes": sorted(causes.values(), key=lambda cause: -len(cause["lectures"])),
        # The comment comes first, so that the block is valid even after a last line that lacks its end.
        "settings": block and f"# These are published with their errors.\n{block}",
        "effect": block and _EFFECT,
    }


def _cause_of(error: Failure) -> tuple[str, str]:
    kind = error["type"]
    if kind == "ModuleNotFoundError":
        return "A module is missing", "Install its package, and list it in requirements.txt"
    if kind == "FileNotFoundError" and "`run_in" in error["message"]:
        return "Its data lies beside it", 'Set `run_in = "folder"` under `[lectrace]`'
    if kind == "FileNotFoundError":
        return "A file is missing", "Add it to the course, or mend its path"
    if kind == "SystemExit" or (kind == "IndexError" and "argv[" in error["traceback"]):
        return "It exits, or lacks an argument", 'If it needs arguments, put `args = ["..."]` in its table'
    if kind == "EOFError":
        return "It lacks an answer", 'Put `input = ["..."]` in its table'
    if kind == "Timeout":
        return "It does not end in time", "Raise `timeout`, unless it is meant to run for ever"
    if kind == "StepLimit":
        return "Too many steps", "Put `# @passes 3` on its busiest loop, or raise `max_steps`"
    if kind == "SyntaxError" and "Missing parentheses in call" in error["message"]:
        return "It is Python 2", "Convert it to Python 3"
    if kind in ("SyntaxError", "IndentationError", "TabError"):
        return "A syntax error", "Mend it, unless the mistake is the lesson"
    if kind in _NETWORK:
        return "The network failed", 'Save its data in the course, or leave it out with "!PATH" in `scripts`'
    return "Another error", "Mend it, unless the error is the lesson"
