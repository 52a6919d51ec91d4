"""How a lecture's imports are found: our `edtrace` wins, and no course file takes a library's place."""

from __future__ import annotations

import os
import sys
from importlib.machinery import FrozenImporter, ModuleSpec, PathFinder, SourceFileLoader

from lectrace.tracing.installation import EDTRACE_HOME, OURS
from lectrace.values.introspection import library_folders

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from types import CodeType, FrameType, ModuleType
    from typing import Any

    from lectrace.tracing.recording.environment.dependencies import Dependencies

    # From a module's spec and its file's content.
    Compiler = Callable[[ModuleSpec, bytes], CodeType]

_NEEDED_TO_IMPORT = ("encodings", "_imp", "_io", "_thread", "_warnings", "_weakref")


class CourseFinder:
    def __init__(self, lecture: str, root: str, dependencies: Dependencies, compiler: Compiler) -> None:
        self._lecture = lecture
        self._folders = list(dict.fromkeys((os.path.dirname(lecture), root)))
        self._dependencies = dependencies
        self._compiler = compiler
        self._importers: dict[str, str] = {}
        """Which module asked for each one that lies outside the course. The course has no name here."""
        self._adjustments: dict[str, Callable[[ModuleType], None]] = {"matplotlib.pyplot": _capture_figures}

    def after_import(self, name: str, adjust: Callable[[ModuleType], None]) -> None:
        """Adjusts a library's module once the program has imported it."""
        self._adjustments[name] = adjust
        if name in sys.modules:
            adjust(sys.modules[name])

    def install(self, aliases: dict[str, str]) -> None:
        shadowing = self._helpers_named_like_libraries()
        if shadowing or aliases:
            from lectrace.tracing.recording.environment.shadowing import Shadowing

            Shadowing(shadowing, aliases, self._dependencies.in_course).install()
        entries = (os.path.join(os.path.abspath(entry), "") for entry in sys.path)
        apart = (entry for entry in entries if not self._lecture.startswith(entry))
        library_folders.extend(entry for entry in apart if not self._dependencies.in_course(entry))
        sys.path[:0] = self._folders
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)

    def free_name(self) -> str:
        """What the lecture is called as a module: its file's name, unless a library has that."""
        name = os.path.splitext(os.path.basename(self._lecture))[0]
        taken = "." in name or name in sys.modules or name in sys.stdlib_module_names or name == "edtrace"
        # Under this name `multiprocessing` finds the main module in the processes that it starts.
        return "__mp_main__" if taken or self._library(name) else name

    def expect_standard_modules(self, names: Iterable[str]) -> None:
        """A new helper would replace one, even if we happen to have imported it and so are not asked."""
        for name in sorted(sys.stdlib_module_names.intersection(names)):
            if not _is_fixed(name):
                self._depend_on_absence(name, self._folders)

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name == "edtrace":
            return PathFinder.find_spec(name, [EDTRACE_HOME])
        frame = _importing_frame()
        by_course = self._dependencies.in_course(frame.f_code.co_filename)
        importer = "" if by_course else str(frame.f_globals.get("__name__"))
        if by_course:
            self._depend_on_absence(name, self._folders if path is None else path)
        spec = PathFinder.find_spec(name, path)
        origin = spec and spec.origin and os.path.abspath(spec.origin)
        if not spec or not origin:
            return spec
        if not self._dependencies.in_course(origin):
            self._importers[name] = importer
            if name in self._adjustments:
                _adjust_after_loading(spec.loader, self._adjustments[name])
            return spec
        if (
            path is None
            and (not by_course or self._is_lecture(name, origin))
            and (library := self._library(name))
        ):
            self._importers[name] = importer
            return library
        if type(spec.loader) is SourceFileLoader:
            spec.loader = _FromSource(spec, origin, self._compile)
        self._dependencies.add_file(origin)
        return spec

    def libraries_loaded(self) -> list[list[str]]:
        """A module that was only looked for, or that failed to load, is not in `sys.modules`."""
        pairs = dict.fromkeys(
            (name.partition(".")[0], importer.partition(".")[0])
            for name, importer in list(self._importers.items())
            if name in sys.modules
        )
        given = {"lectrace", "edtrace", *sys.stdlib_module_names}
        return [[name, importer] for name, importer in pairs if name not in given]

    def _compile(self, spec: ModuleSpec, data: bytes) -> CodeType:
        code = self._compiler(spec, data)
        self.expect_standard_modules(name.partition(".")[0] for name in code.co_names)
        return code

    def _helpers_named_like_libraries(self) -> set[str]:
        found = set()
        for folder in self._folders:
            for name in sys.stdlib_module_names.intersection(
                n.removesuffix(".py") for n in os.listdir(folder)
            ):
                spec = None if _is_fixed(name) else PathFinder.find_spec(name, [folder])
                if spec and spec.origin and not self._is_lecture(name, spec.origin):
                    found.add(name)
        return found

    def _library(self, name: str) -> ModuleSpec | None:
        elsewhere = [entry for entry in sys.path if not self._dependencies.in_course(os.path.abspath(entry))]
        spec = PathFinder.find_spec(name, elsewhere)
        return spec if spec and spec.origin else None

    def _is_lecture(self, name: str, file: str) -> bool:
        if file == self._lecture:
            return True
        if name not in sys.stdlib_module_names:
            return False
        with open(file, "rb") as source:
            text = source.read()
        return b"def main(" in text and (b"lectrace" in text or b"edtrace" in text)

    def _depend_on_absence(self, name: str, folders: Sequence[str]) -> None:
        """A new file of that name would be imported instead."""
        last = name.rpartition(".")[2]
        for folder in map(os.path.abspath, folders):
            for file in (os.path.join(folder, f"{last}.py"), os.path.join(folder, last, "__init__.py")):
                if self._dependencies.in_course(file) and not os.path.exists(file):
                    self._dependencies.add_file(file)


def _importing_frame() -> FrameType:
    frame = sys._getframe(2)
    while frame.f_back and (
        "importlib" in str(frame.f_globals.get("__name__"))
        or (frame.f_code.co_name == "_import" and frame.f_code.co_filename.startswith(OURS))
    ):
        frame = frame.f_back
    return frame


def _is_fixed(name: str) -> bool:
    """No helper can take the place of these. A name that starts with `_` is one that helpers are given."""
    is_built_in = name in sys.builtin_module_names and not name.startswith("_")
    return bool(is_built_in or FrozenImporter.find_spec(name) or name in _NEEDED_TO_IMPORT)


def main_module(name: str, file: str) -> dict[str, Any]:
    """A lecture is `__main__` for doctest and timeit, but by another name, so that its guard stays shut."""
    module = sys.modules[name] = sys.modules["__main__"] = type(sys)(name)
    vars(module).update(__file__=file, __builtins__=sys.modules["builtins"])
    return vars(module)


class _FromSource(SourceFileLoader):
    """Bytecode caches would litter the course, and miss an edit made within the same second."""

    def __init__(self, spec: ModuleSpec, file: str, compiler: Compiler) -> None:
        super().__init__(spec.name, file)
        self._spec = spec
        self._compiler = compiler

    def get_code(self, fullname: str) -> CodeType:
        return self._compiler(self._spec, self.get_data(self.path))


def _adjust_after_loading(loader: Any, adjust: Callable[[ModuleType], None]) -> None:
    load = loader.exec_module

    def load_and_adjust(module: ModuleType) -> None:
        load(module)
        adjust(module)

    loader.exec_module = load_and_adjust


def _capture_figures(pyplot: ModuleType) -> None:
    from lectrace.renderings.figures import replace_show

    replace_show(pyplot)
