"""Describes how a lecture failed: the cause, the course's own line, and a traceback without our frames."""

from __future__ import annotations

import linecache
import os
import traceback

from lectrace.tracing.installation import OURS
from lectrace.values.introspection import without_addresses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from types import FrameType

    from lectrace.tracing.job import Failure
    from lectrace.tracing.recording.dependencies import Dependencies

    Place = tuple[str, int, str]

_FRAMES_AT_EACH_END = 12
_LONGEST_MESSAGE = 4_000
_MOST_LINKED = 5


class Reporter:
    def __init__(self, lecture: str, source: str, main_line: int, dependencies: Dependencies) -> None:
        self._lecture = lecture
        self._lines = source.split("\n")
        self._main_line = main_line
        self._dependencies = dependencies

    def of_exception(self, error: BaseException) -> Failure:
        places = self._places_of(error)
        return self._failure(
            type(error).__name__, _message(error) + _advice(error), places, self._story(error, 0)
        )

    def of_cause(self, cause: str, message: str, frame: FrameType | None) -> Failure:
        """For an end that is no exception, such as a limit."""
        places = self._visible(reversed(list(traceback.walk_stack(frame)))) if frame else []
        return self._failure(cause, message, places, f"{self._listing(places)}{cause}: {message}")

    def _failure(self, cause: str, message: str, places: list[Place], story: str) -> Failure:
        own = [place for place in places if self._is_own(place[0])]
        file, line, _ = own[-1] if own else (self._lecture, self._main_line, "")
        return {
            "type": cause,
            "message": message,
            "file": self._dependencies.relative(file),
            "line": line,
            "traceback": story,
        }

    def _story(self, error: BaseException, depth: int) -> str:
        story = f"{self._listing(self._places_of(error))}{type(error).__name__}: {_message(error)}"
        if depth < _MOST_LINKED and isinstance(error, BaseExceptionGroup):
            story += "".join(
                f"\n\nIt holds:\n\n{self._story(part, depth + 1)}" for part in error.exceptions[:3]
            )
        earlier = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        if earlier is None or depth >= _MOST_LINKED or isinstance(error, RecursionError):
            return story
        link = "That was the cause of:" if error.__cause__ else "While that was being handled:"
        return f"{self._story(earlier, depth + 1)}\n\n{link}\n\n{story}"

    def _places_of(self, error: BaseException) -> list[Place]:
        places = self._visible(traceback.walk_tb(error.__traceback__))
        if isinstance(error, SyntaxError) and error.filename and self._is_own(error.filename):
            places.append((error.filename, error.lineno or 1, ""))
        return places

    def _visible(self, frames: Iterable[tuple[FrameType, int | None]]) -> list[Place]:
        """From the course's first frame on, less our own and the import machinery's."""
        places: list[Place] = []
        hidden = (*OURS, "<frozen importlib")
        for frame, line in frames:
            file = frame.f_code.co_filename
            if not file.startswith(hidden) and (places or self._is_own(file)):
                real = line and (file != self._lecture or line <= len(self._lines))
                places.append(
                    (file, line if line and real else frame.f_code.co_firstlineno, frame.f_code.co_name)
                )
        return places

    def _listing(self, places: list[Place]) -> str:
        skipped = len(places) - 2 * _FRAMES_AT_EACH_END
        if skipped > 1:
            entries = [
                *map(self._entry, places[:_FRAMES_AT_EACH_END]),
                f"  [… {skipped} more calls]\n",
                *map(self._entry, places[-_FRAMES_AT_EACH_END:]),
            ]
        else:
            entries = list(map(self._entry, places))
        return "".join(["Traceback (most recent call last):\n", *entries]) if entries else ""

    def _entry(self, place: Place) -> str:
        file, line, function = place
        in_lecture = file == self._lecture and line <= len(self._lines)
        code = (self._lines[line - 1] if in_lecture else linecache.getline(file, line)).strip()
        heading = f'  File "{self._shorten(file)}", line {line}' + (f", in {function}" if function else "")
        return f"{heading}\n    {code[:300]}\n" if code else f"{heading}\n"

    def _shorten(self, file: str) -> str:
        if self._is_own(file):
            return self._dependencies.relative(file)
        file = file.removeprefix(os.path.dirname(os.__file__) + os.sep).replace(os.sep, "/")
        return file.rpartition("-packages/")[2]

    def _is_own(self, file: str) -> bool:
        return file == self._lecture or self._dependencies.in_course(file)


def _message(error: BaseException) -> str:
    try:
        text = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        text = "(its message cannot be shown)"
    if isinstance(error, SystemExit) and isinstance(error.code, int):
        text = f"the lecture ended with exit status {error.code}"
    text = "\n".join([text, *map(str, getattr(error, "__notes__", ()))])
    return without_addresses(text[:_LONGEST_MESSAGE] + "…" * (len(text) > _LONGEST_MESSAGE))


def _advice(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError):
        return (
            ". If it is a package, install it where lectrace runs, and list it in the course's "
            "requirements.txt or under `dependencies` in its pyproject.toml"
        )
    if isinstance(error, EOFError) and "reading a line" in str(error):
        return ". A lecture has no keyboard, so input() cannot work: assign the value in the code"
    if isinstance(error, RecursionError):
        return ". Check that the recursion has a base case and moves towards it"
    if isinstance(error, MemoryError) and not str(error):
        return "the lecture ran out of memory. Use less data"
    return ""
