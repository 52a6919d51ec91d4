"""Describes how a lecture failed: the cause, the course's own line, and a traceback without our frames."""

from __future__ import annotations

import linecache
import os
import sys
import traceback

from lectrace import __version__
from lectrace._spelling import respelt
from lectrace.remote.transfer import advice_on_certificates
from lectrace.tracing.installation import OURS
from lectrace.tracing.program.source import REMOVED_FILE
from lectrace.values.addresses import without_addresses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from types import FrameType
    from typing import Any

    from lectrace.tracing.job import Failure
    from lectrace.tracing.program.source import Source
    from lectrace.tracing.recording.environment.dependencies import Dependencies
    from lectrace.tracing.recording.files import Files

    Place = tuple[str, int, str]

_FRAMES_AT_EACH_END = 12
_LONGEST_CYCLE = 6
_LONGEST_MESSAGE = 4_000
_MOST_LINKED = 5
_IPYTHON = ("lectrace.notebook.ipython", "IPython", "get_ipython")


class Reporter:
    def __init__(
        self, lecture: str, source: Source, files: Files, dependencies: Dependencies, answers: list[str]
    ) -> None:
        """`answers` are those of an `@input` that has run out."""
        self._lecture = lecture
        self._programs = files.programs
        self._sources = {lecture: source} | {file: found.source for file, found in files.programs.items()}
        self._dependencies = dependencies
        self._answers = answers

    def of_exception(self, error: BaseException) -> Failure:
        places = self._places_of(error)
        ours = any(entry.f_code.co_filename.startswith(OURS) for entry, _ in _walk(error))
        if (
            ours
            and not places
            and not isinstance(error, SyntaxError | RecursionError | MemoryError | SystemExit)
        ):
            if not self._is_entry_call(error):
                return self.of_own_fault(error)
        if places and (failure := self._of_removed_cell(error, places[0])):
            return failure
        advice = self._advice(error)
        failure = self._failure(type(error).__name__, _message(error) + advice, places, self._story(error, 0))
        return failure | {"advice": advice}  # type: ignore[return-value]

    def of_cause(self, cause: str, message: str, frame: FrameType | None) -> Failure:
        """For an end that is no exception, such as a limit."""
        places = self._stack_of(frame)
        return self._failure(cause, message, places, f"{self._listing(places)}{cause}: {message}")

    def of_step_limit(self, steps: list[list[int]], most: int) -> Failure:
        from collections import Counter

        line, count = Counter(step[0] for step in steps).most_common(1)[0]
        file, own_line = self._locate(line)
        place = self._place_of(file, own_line)
        functions = self._programs[file].functions
        found = (one for function in functions for _, one in function.statements if one.trace_line == line)
        remedies = ["`# @stepover` on the call that leads to it"]
        if loop := next((statement.outer_loop for statement in found), None):
            is_called = any(
                f.header.line <= loop.line <= f.node.end_lineno for f in functions if not f.is_entry
            )
            remedies = [f"`# @passes 3` on the loop in line {loop.line}", *remedies * is_called]
        message = (
            f"more than {most:,} steps. Line {place['line']} is the busiest, with {count:,}. "
            f"Put {' or '.join(remedies)}, check that it ends, or raise `max_steps`"
        )
        return _at(place, self.of_cause("StepLimit", message, sys._getframe()))

    def of_unmet_expectation(self, line: int, wanted: str, error: BaseException | None) -> Failure:
        directive = f"`{f'@raises {wanted}'.strip()}`"
        if error is None:
            message = (
                f"{directive} expects an error here, but none came. Mend the line, or remove the directive"
            )
            failure = self.of_cause("MissingError", message, None)
        else:
            failure = self.of_exception(error)
            failure["message"] += f". {directive} expects another error: mend the line, or name this one"
        return _at(self._place_of(*self._locate(line)), failure)

    def of_own_fault(self, error: BaseException) -> Failure:
        message = (
            f"lectrace {__version__} itself failed here, through no fault of the lecture's "
            f"({type(error).__name__}: {_message(error)}). Please report it with this traceback. "
            "`# @stepover` on the line may get round it"
        )
        ours = [(frame.f_code.co_filename, line, frame.f_code.co_name) for frame, line in _walk(error)]
        places = self._stack_of(sys._getframe())
        story = f"{self._listing([*places, *ours])}{type(error).__name__}: {_message(error)}"
        return self._failure("InternalError", message, places, story)

    def is_programs(self, error: BaseException) -> bool:
        """Whether the course's own code raised it."""
        return any(self.is_own(frame.f_code.co_filename) for frame, _ in _walk(error))

    def rendering_of(self, error: BaseException) -> dict[str, Any]:
        """For the page, which quotes none of the course's files but those that it shows."""
        return {"type": "error", "text": _last_line(error), "traceback": self._story(error, 0, public=True)}

    def _of_removed_cell(self, error: BaseException, outermost: Place) -> Failure | None:
        """A failure is published, and a message such as "expected 1729" could give the cell away."""
        source = self._sources[self._lecture]
        cell = source.cell_at(outermost[1]) if outermost[0] == self._lecture else None
        if not (cell and "remove-input" in cell["tags"]):
            return None
        removed = self._lecture + REMOVED_FILE
        # Its code starts on the second line of its file, under `# %%`.
        lines = [line - 1 for frame, line in _walk(error) if frame.f_code.co_filename.startswith(removed)]
        message = "the message is left out, since this cell is removed. Take off its tag to read it"
        if "remove-output" not in cell["tags"]:
            message = _message(error) + self._advice(error)
        place = {"cell": cell["number"], "line": lines[0] if lines else 1, "file": source.path}
        return _at(place, self._failure(type(error).__name__, message, [], ""))

    def _is_entry_call(self, error: BaseException) -> bool:
        """As when `main` wants arguments."""
        return (
            isinstance(error, TypeError) and [frame.f_code.co_name for frame, _ in _walk(error)][-1] == "_run"
        )

    def _failure(self, cause: str, message: str, places: list[Place], story: str) -> Failure:
        own = [place for place in places if self.is_own(place[0])]
        program = self._programs.get(self._lecture)
        entry = next((f.header.line for f in program.functions if f.is_entry), 0) if program else 0
        file, line, _ = own[-1] if own else (self._lecture, entry, "")
        failure: Failure = {"type": cause, "message": message, "file": "", "line": 0, "traceback": story}
        return _at(self._place_of(file, line), failure)

    def _locate(self, trace_line: int) -> tuple[str, int]:
        file, program = [pair for pair in self._programs.items() if pair[1].offset < trace_line][-1]
        return file, trace_line - program.offset

    def _place_of(self, file: str, line: int) -> dict[str, Any]:
        source = self._sources.get(file)
        return source.place_of(line) if source else {"file": self._dependencies.relative(file), "line": line}

    def _story(self, error: BaseException, depth: int, public: bool = False) -> str:
        story = self._listing(self._places_of(error), public) + _last_line(error)
        if depth < _MOST_LINKED and isinstance(error, BaseExceptionGroup):
            story += "".join(
                f"\n\nIt holds:\n\n{self._story(part, depth + 1, public)}" for part in error.exceptions[:3]
            )
        earlier = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        if earlier is None or depth >= _MOST_LINKED or isinstance(error, RecursionError):
            return story
        link = "That was the cause of:" if error.__cause__ else "While that was being handled:"
        return f"{self._story(earlier, depth + 1, public)}\n\n{link}\n\n{story}"

    def _places_of(self, error: BaseException) -> list[Place]:
        places = self._visible(_walk(error))
        if isinstance(error, SyntaxError) and error.filename and self.is_own(error.filename):
            places.append((error.filename, error.lineno or 1, ""))
        return places

    def _stack_of(self, frame: FrameType | None) -> list[Place]:
        return self._visible(reversed(list(traceback.walk_stack(frame)))) if frame else []

    def _visible(self, frames: Iterable[tuple[FrameType, int | None]]) -> list[Place]:
        """From the course's first frame on, less our own, the import machinery's and removed code's."""
        places: list[Place] = []
        hidden = (*OURS, "<frozen importlib", self._lecture + REMOVED_FILE)
        for frame, line in frames:
            file = frame.f_code.co_filename
            if not file.startswith(hidden) and (places or self.is_own(file)):
                program = self._programs.get(file)
                if program and line and line > len(program.lines):
                    # The parts of a loop on one line have line numbers of their own, past the file's end.
                    found = (one.by_line[line].line for one in program.functions if line in one.by_line)
                    line = next(found, None)
                places.append((file, line or frame.f_code.co_firstlineno, frame.f_code.co_name))
        return places

    def _listing(self, places: list[Place], public: bool = False) -> str:
        entries = [part if isinstance(part, str) else self._entry(part, public) for part in _folded(places)]
        skipped = len(entries) - 2 * _FRAMES_AT_EACH_END
        if skipped > 1:
            entries[_FRAMES_AT_EACH_END:-_FRAMES_AT_EACH_END] = [f"  [… {skipped} more calls]\n"]
        return "".join(["Traceback (most recent call last):\n", *entries]) if entries else ""

    def _entry(self, place: Place, public: bool) -> str:
        file, line, function = place
        source = self._sources.get(file)
        code = "".join(source.text.split("\n")[line - 1 : line]) if source else linecache.getline(file, line)
        code = source.cleaned.get(line, code) if source else code
        if public and not source and self.is_own(file):
            code = ""
        cell = source.place_of(line) if source else {}
        where = f"Cell {cell['cell']}, line {cell['line']}" if "cell" in cell else ""
        heading = where or f'File "{self._shorten(file)}", line {line}'
        if function and not (where and function == "<module>"):
            heading += f", in {function}"
        return f"  {heading}\n    {code.strip()[:300]}\n" if code.strip() else f"  {heading}\n"

    def _shorten(self, file: str) -> str:
        if self.is_own(file):
            return self._dependencies.relative(file)
        file = file.removeprefix(os.path.dirname(os.__file__) + os.sep).replace(os.sep, "/")
        return file.rpartition("-packages/")[2]

    def is_own(self, file: str) -> bool:
        return file == self._lecture or self._dependencies.in_course(file)

    def _advice(self, error: BaseException) -> str:
        is_missed = isinstance(error, ImportError | NameError) and (error.name or "").startswith(_IPYTHON)
        if is_missed and "IPython" not in sys.modules:
            return ". Install IPython where lectrace runs: `pip install ipython`"
        if isinstance(error, ModuleNotFoundError):
            stem = (error.name or "").replace(".", "/")
            for folder in (os.path.dirname(self._lecture), os.getcwd()):
                for wanted in (f"{stem}.py", stem):
                    if actual := respelt(folder, wanted):
                        return (
                            f". Letter case counts in an import: rename {actual} to {wanted}, or import that"
                        )
            return (
                ". If it is a package, install it where lectrace runs, and list it in the course's "
                "requirements.txt or under `dependencies` in its pyproject.toml"
            )
        if isinstance(error, EOFError) and "reading a line" in str(error):
            return _advice_on_input(self._answers)
        if isinstance(error, FileNotFoundError) and isinstance(error.filename, str):
            beside = os.path.join(os.path.dirname(self._lecture), error.filename)
            if os.path.exists(beside):
                setting = 'set `run_in = "folder"`, or ' * bool(self._dependencies.on_missed)
                path = self._dependencies.relative(beside)
                return f". Paths start at the course's root: {setting}write {path!r}"
            if actual := respelt(os.getcwd(), error.filename):
                cause = (
                    "Backslashes part folders only on Windows"
                    if "\\" in error.filename
                    else "Letter case counts"
                )
                return f". {cause}: write {actual!r}"
        if isinstance(error, OSError) and (advice := advice_on_certificates(error)):
            return f". {advice}"
        if isinstance(error, SyntaxError) and "unicodeescape" in str(error.msg):
            return '. For LaTeX or a Windows path, make it a raw string: r"…"'
        if isinstance(error, RecursionError):
            return ". Check that the recursion has a base case and moves towards it"
        if isinstance(error, MemoryError) and not str(error):
            return "the lecture ran out of memory. Use less data"
        return ""


def _at(place: dict[str, Any], failure: Failure) -> Failure:
    failure.pop("cell", None)
    return failure | place  # type: ignore[return-value]


def _walk(error: BaseException) -> Iterator[tuple[FrameType, int]]:
    return traceback.walk_tb(error.__traceback__)


def _folded(places: list[Place]) -> Iterator[Place | str]:
    """A call, or a few in turn, that repeat many times stand once, with their count."""
    start = 0
    while start < len(places):
        for size in range(1, _LONGEST_CYCLE + 1):
            cycle, end = places[start : start + size], start + size
            while places[end : end + size] == cycle:
                end += size
            if (repeats := (end - start) // size - 1) > 2:
                yield from cycle
                calls = "This call" if size == 1 else f"These {size} calls"
                yield f"  [{calls} repeated {repeats:,} more times]\n"
                start = end
                break
        else:
            yield places[start]
            start += 1


def _last_line(error: BaseException) -> str:
    message = _message(error)
    return type(error).__name__ + (f": {message}" if message else "")


def _message(error: BaseException) -> str:
    try:
        text = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        text = "(its message cannot be shown)"
    if isinstance(error, SystemExit) and isinstance(error.code, int):
        text = f"the lecture ended with exit status {error.code}"
    text = "\n".join([text, *map(str, getattr(error, "__notes__", ()))])
    return without_addresses(text[:_LONGEST_MESSAGE] + "…" * (len(text) > _LONGEST_MESSAGE))


def _advice_on_input(answers: list[str]) -> str:
    if not answers:
        return '. A lecture has no keyboard, so give the answers on the line, as in `# @input 5 "New Town"`'
    import shlex

    return f". The answers of `# @input {shlex.join(answers)}` have run out: add one for each call of input()"
