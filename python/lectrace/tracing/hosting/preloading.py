"""The inside of a spare process: it imports a lecture's libraries, reports, and waits for the next save.

The imports run in the very surroundings that the lecture will have, and the lecture later repeats them. Any
import whose repetition would not be the same as a first time makes the process give up.
"""

from __future__ import annotations

import marshal
import os
import sys
import time
from _thread import _count
from os import _exit

from lectrace import _retry
from lectrace.tracing.program.source import restored

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from io import FileIO
    from typing import Any, NoReturn, TypedDict

    from lectrace.tracing.program.compiling import Compiled
    from lectrace.tracing.program.source import Source
    from lectrace.tracing.recording.environment.dependencies import Dependencies

    Stamp = tuple[int, ...] | None

    class Report(TypedDict):
        usable: int
        """How many of the actions can be done ahead. Unless that is all of them, the process has ended."""
        stamps: dict[str, Stamp]
        """Of what the imports read."""
        seconds: float
        memory: int | None


REPORT = "report"
_CONSTANTS = (type(None), bool, int, float, complex, str, bytes)


def stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


class Preloader:
    def __init__(self, request: dict[str, Any], receive: Callable[[FileIO], Any]) -> None:
        self.is_script: bool = request["is_script"]
        self._actions: list[str] = request["actions"]
        self._folder: str = request["folder"]
        self._receive = receive
        job = request["job"]
        self._lecture = os.path.normpath(os.path.join(job["root"], job["path"]))
        self._course_folders = {job["root"], os.path.dirname(self._lecture)}
        self._began = time.time_ns()
        self._clock_at_start = time.monotonic()
        self._stamps: dict[str, Stamp] = {}
        self._written: set[str] = set()
        self._done: list[tuple[Any, dict[str, Any]]] = []
        self._saw_tracing = False
        # A library that reads standard input must find it empty, as it would in any other run.
        self._requests = open(os.dup(0), "rb", 0)
        empty, other_end = os.pipe()
        os.dup2(empty, 0)
        os.close(empty)
        os.close(other_end)

    def wait(self, dependencies: Dependencies, is_silent: Callable[[], bool]) -> Source:
        self._in_course = dependencies.in_course
        for folder in set(map(os.path.abspath, sys.path)) - self._course_folders:
            self._stamps[folder] = stamp(folder)
        dependencies.on_access = self._on_access
        self._import_all(is_silent)
        dependencies.on_access = None
        self._stamp_modules()
        self._report(len(self._actions))
        self._done.clear()
        with self._requests:
            request = self._receive(self._requests)
        # A library that looked at the stack has had the lecture's old text put there.
        getattr(sys.modules.get("linecache"), "cache", {}).pop(self._lecture, None)
        return restored(request["source"])

    def compile(self, work: Callable[[], Compiled]) -> Compiled:
        """The server saw no warning in compiling this lecture. The libraries' filters must not add one."""
        if "warnings" not in sys.modules:
            return work()
        with sys.modules["warnings"].catch_warnings(action="ignore"):
            return work()

    def _import_all(self, is_silent: Callable[[], bool]) -> None:
        folder, builtins = os.getcwd(), vars(sys.modules["builtins"])
        originals = dict(builtins)
        has_data = False
        for text in self._actions:
            if self.is_script and has_data:
                self._give_up()  # An earlier step may show that data, and this import could change it.
            try:
                code = compile(text, self._lecture, "exec", dont_inherit=True)
                bound = self._execute(code, self.is_script)
                repeats = self._all_repeat([*self._done, (code, bound)])
            except BaseException:
                self._give_up()
            if (
                not (repeats and is_silent())
                or "__warningregistry__" in bound  # A warning about the importer, which filters may show.
                or self._saw_tracing
                or _count()
                or os.getcwd() != folder
                or any(builtins.get(name) is not value for name, value in originals.items())
            ):
                self._give_up()
            self._done.append((code, bound))
            has_data |= not all(map(_is_fixed, bound.values()))

    def _execute(self, code: Any, is_stepped: bool = False) -> dict[str, Any]:
        """Returns the names that it binds."""
        builtins = sys.modules["builtins"]
        namespace: dict[str, Any] = {"__name__": "__main__", "__builtins__": builtins, "__code__": code}
        probes = {name: self._probe(name) for name in ("gettrace", "settrace") if is_stepped}
        originals = {name: vars(sys)[name] for name in probes}
        vars(sys).update(probes)
        try:
            # Two frames deep, for a warning about the file that imported a helper.
            exec(compile("exec(__code__)", self._lecture, "exec"), namespace)
        finally:
            self._saw_tracing |= any(vars(sys)[name] is not probe for name, probe in probes.items())
            vars(sys).update(originals)
        return {n: v for n, v in namespace.items() if n not in ("__name__", "__builtins__", "__code__")}

    def _probe(self, name: str) -> Callable[..., Any]:
        """At a step, a library would find that it is being traced."""
        original = vars(sys)[name]

        def probe(*arguments: Any) -> Any:
            self._saw_tracing = True
            return (original if vars(sys)[name] is probe else vars(sys)[name])(*arguments)

        return probe

    def _all_repeat(self, done: list[tuple[Any, dict[str, Any]]]) -> bool:
        """A later import may have rebound a name, or added one for `*`."""
        for code, bound in done:
            again = self._execute(code)
            if again.keys() != bound.keys() or any(again[name] is not bound[name] for name in bound):
                return False
        return True

    def _on_access(self, path: str, writes: bool, reader: str) -> None:
        if path == self._lecture and reader in ("tokenize", "linecache"):
            return
        if path in self._course_folders and "importlib" in reader:
            return  # The server compares their listings, since their times change at every save.
        if self._in_course(path) and (writes or path.endswith(".py")):
            self._give_up()  # In time: only a save may run the course's code, or change its files.
        if writes:
            self._written.add(path)
        elif (
            path not in self._stamps
            and "__pycache__" not in path
            and not path.startswith(("/proc/", "/dev/"))
        ):
            self._stamps[path] = stamp(path)

    def _stamp_modules(self) -> None:
        """Python reads their bytecode, and not the files that an author would edit."""
        now = time.time_ns()
        for module in list(sys.modules.values()):
            try:
                file = object.__getattribute__(module, "__dict__").get("__file__")  # Wakes no lazy module.
            except AttributeError:
                continue
            if type(file) is str and file != self._lecture and file not in self._stamps:
                found = stamp(file)
                was_edited = found and any(self._began < moment <= now for moment in found[:2])
                self._stamps[os.path.abspath(file)] = () if was_edited else found
        for path in self._written:
            self._stamps.pop(path, None)

    def _give_up(self) -> NoReturn:
        self._report(len(self._done))
        _exit(0)

    def _report(self, usable: int) -> None:
        stamps, self._stamps = self._stamps, {}
        seconds = time.monotonic() - self._clock_at_start
        report: Report = {"usable": usable, "stamps": stamps, "seconds": seconds, "memory": _memory_used()}
        partial = os.path.join(self._folder, f"{REPORT}.partial")
        with open(partial, "wb") as file:
            marshal.dump({**report}, file)
        _retry.replace(partial, os.path.join(self._folder, REPORT))


def _is_fixed(value: object) -> bool:
    return type(value) in _CONSTANTS or issubclass(type(value), type(sys)) or callable(value)


def _memory_used() -> int | None:
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # There `getrusage` counts the memory of the process that started this one.
        with open("/proc/self/statm") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    was_loaded = "resource" in sys.modules
    import resource

    if not was_loaded:
        del sys.modules["resource"]
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
