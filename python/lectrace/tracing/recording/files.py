"""The course's files as they are loaded: the lecture, the helpers that have steps, and the other helpers."""

from __future__ import annotations

import sys
from importlib.machinery import PathFinder

from lectrace._runtime import all_code
from lectrace._source import decode, has_removal_tags
from lectrace.tracing.program import syntax
from lectrace.tracing.program.compiling import compile_entry, compile_helper, parse
from lectrace.tracing.program.imports import imports_in
from lectrace.tracing.program.reading import read_source
from lectrace.tracing.program.statements import Program
from lectrace.values.introspection import FUNCTION, course_sources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from importlib.machinery import ModuleSpec
    from types import CodeType, FrameType
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.journal import Journal
    from lectrace.tracing.program.compiling import Compiled
    from lectrace.tracing.program.source import Source
    from lectrace.tracing.program.statements import Function
    from lectrace.tracing.recording.switch import TraceSwitch


class _Request:
    """One module that a `@stepin` asks for. With `name`, only if that is no submodule of it."""

    def __init__(self, line: int, module: str, name: str | None = None) -> None:
        self.line = line
        self.module = module
        self.name = name


class Files:
    def __init__(
        self, journal: Journal, switch: TraceSwitch, relative: Callable[[str], str], job: Job
    ) -> None:
        self.programs: dict[str, Program] = {}
        """Those with steps, by absolute path. The lecture's is first."""
        self.functions: dict[int, Function] = {}
        """By the `id` of their code."""
        self.rebound_globals: set[str] = set()
        self.nonlocals: set[str] = set()
        self.skipping: dict[str, bytes | set[int]] = {}
        """Helpers without steps that may have `@stepover`: their content, and once needed, those lines."""
        self.on_added: Callable[[Program], None] = lambda program: None
        self.on_finaliser: Callable[[], None] = lambda: None
        """Called when a helper mentions `__del__`."""
        self._journal = journal
        self._switch = switch
        self._relative = relative
        self._job = job
        self._codes: list[CodeType] = []
        self._requests: list[_Request] = []
        self._granted: set[int] = set()
        self._reloads: dict[str, CodeType] = {}

    def load_entry(self, source: Source, file: str) -> Compiled:
        compiled = compile_entry(source, file, self._switch.runtime, self._job)
        self._journal.log("imports", sorted(compiled.program.imports))
        self._add(file, compiled, "")
        return compiled

    def load_helper(self, spec: ModuleSpec, data: bytes) -> CodeType:
        file = spec.loader.path  # type: ignore[union-attr]
        with self._switch.untraced():
            if b"__del__" in data:
                self.on_finaliser()
            asking = {request.line for request in self._requests if _means(request, spec)}
            self._granted |= asking
            if file in self._reloads:
                return self._reloads[file]
            is_listed = self._relative(file) in self._job.settings.get("stepin", ())
            has_steps = asking or (is_listed and not has_removal_tags(data, file))
            if not has_steps or file in self.programs:
                course_sources[file] = decode(data, file)
                if b"@stepover" in data or b"@invisible" in data:
                    self.skipping[file] = data
                return compile(course_sources[file], file, "exec", dont_inherit=True)
            last = list(self.programs.values())[-1]
            source = read_source(data, self._relative(file))
            count = len(self._journal.log("functions"))
            compiled = compile_helper(
                source, file, self._switch.runtime, last.offset + len(last.lines), count
            )
            self._journal.log("sources").append(vars(source))
            self._add(file, compiled, spec.parent or "")
            self._reloads[file] = compiled.code
            return compiled.code

    def running_lines(self) -> list[int]:
        """Where the frames of files with steps are, innermost first, as the trace numbers lines."""
        lines = []
        frame: FrameType | None = sys._getframe(1)
        while frame:
            program = self.programs.get(frame.f_code.co_filename)
            if program and 0 < (frame.f_lineno or 0) <= len(program.lines):
                lines.append(frame.f_lineno + program.offset)
            frame = frame.f_back
        return lines

    def expects_end_of_input(self, lines: list[int]) -> bool:
        """Whether the course names EOFError, or one of these running lines is meant to fail."""
        programs = self.programs.values()
        expected = [(node, one) for program in programs for node, one, _ in program.expected_errors]
        cell = next(iter(programs)).source.cell_at(lines[-1])
        return (
            any("EOFError" in program.identifiers for program in programs)
            or any("EOFError" in text for file, text in course_sources.items() if file not in self.programs)
            or any(
                0 <= line - one.trace_line <= getattr(node, "end_lineno", 0) - one.line
                for node, one in expected
                for line in lines
            )
            or bool(cell and "raises-exception" in cell["tags"])
        )

    def is_stepped_over(self, frame: Any, stepped: Any) -> bool:
        """Whether a helper's `@stepover` line lies between a new frame and the innermost one with steps."""
        while (frame := frame.f_back) is not stepped and frame is not None:
            file = frame.f_code.co_filename
            lines = self.skipping.get(file, ())
            if isinstance(lines, bytes):
                source = read_source(lines, file)
                lines = self.skipping[file] = Program(source, parse(source, file), None).skipped_lines
            if frame.f_lineno in lines:
                return True
        return False

    def idle_stepins(self) -> Iterator[tuple[int, str]]:
        """Each `@stepin` that has led to no steps although its module was imported, with the reason."""
        for request in self._requests:
            module = sys.modules.get(request.module)
            if request.line in self._granted and (home := self._other_home_of(module, request.name)):
                remedy = f"Import it from there: `from {home} import {request.name}  # @stepin`"
                yield (
                    request.line,
                    f"@stepin does not reach `{request.name}`, which `{home}` defines. {remedy}",
                )
            if request.line not in self._granted and (module or not request.module):
                self._granted.add(request.line)
                if not request.module:
                    reason = "it belongs on an import, as in `import _tools  # @stepin`"
                elif vars(module).get("__file__") in course_sources:
                    reason = f"`{request.module}` had been imported already. Put it on the first import"
                else:
                    reason = f"`{request.module}` is not a Python file of this course"
                yield request.line, f"@stepin has no effect: {reason}"

    def _other_home_of(self, module: object, name: str | None) -> str | None:
        """The course's module without steps from which a function or class was passed on."""
        found = vars(module).get(name or "") if module else None
        home = found.__module__ if type(found) is FUNCTION or issubclass(type(found), type) else ""
        file = getattr(sys.modules.get(home), "__file__", None)
        return home if file in course_sources and file not in self.programs else None

    def _add(self, file: str, compiled: Compiled, package: str) -> None:
        program, journal = compiled.program, self._journal
        self.programs[file] = program
        course_sources[file] = program.source.python
        self._bind_code(program, compiled.code)
        self._switch.add(program, compiled.off_in_libraries)
        self.nonlocals |= program.nonlocals
        for node, statement in program.stepped_imports:
            self._requests += _requests_of(node, statement.trace_line, package)
        journal.log("statements").extend(program.spans)
        journal.log("hidden").extend(line + program.offset for line in sorted(program.hidden))
        journal.log("states").extend(program.states)
        journal.log("questions").extend(program.questions)
        for function in program.functions:
            self.rebound_globals |= function.names.declared_global
            end = len(program.lines) if function.is_top_level else function.node.end_lineno
            names = {
                "name": function.name,
                "qualified": function.qualified,
                "parameters": function.parameters(),
            }
            place = {"line": function.header.trace_line, "end": end + program.offset}
            journal.log("functions").append(names | place)
        self.on_added(program)

    def _bind_code(self, program: Program, module: CodeType) -> None:
        by_place = {(syntax.first_line(f.node), f.name): f for f in program.functions}
        codes = all_code(module)
        for code in codes:
            if function := by_place.get((code.co_firstlineno, code.co_name)):
                self.functions[id(code)] = function
                function.take_code(code, program.nonlocals)
        self._codes += codes  # No other code may take their `id`.


def _requests_of(node: Any, line: int, package: str) -> list[_Request]:
    found = imports_in(node, package)
    submodules = [_Request(line, one.meaning) for one in found if one.name]
    return [*submodules, *(_Request(line, one.module, one.name) for one in found)] or [_Request(line, "")]


def _means(request: _Request, spec: ModuleSpec) -> bool:
    """`from package import module` steps into the module, and leaves the package's own source private."""
    inside = spec.submodule_search_locations
    return request.module == spec.name and not (
        request.name and inside and PathFinder.find_spec(f"{spec.name}.{request.name}", inside)
    )
