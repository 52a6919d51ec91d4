"""Lets a course have a helper named like a standard module, such as `token.py`, beside the real one.

The course's imports get the helper, as under plain Python. The tracer and the libraries, which plain Python
would leave broken, get the standard module. Only a course with such a helper pays for this.
"""

from __future__ import annotations

import builtins
import sys
from importlib.machinery import BuiltinImporter

from lectrace.tracing import isolation
from lectrace.values.introspection import shadowed_modules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Shadowing:
    def __init__(self, names: set[str], aliases: dict[str, str], is_course: Callable[[str], bool]) -> None:
        """`aliases` are packages that we supply to the course under another name."""
        self._names = names
        self._aliases = aliases
        self._is_course = is_course
        self._original = builtins.__import__
        self._for_libraries = 0

    def install(self) -> None:
        for name in self._names:
            shadowed_modules.update(_take_out(name))
        if not self._names.isdisjoint(sys.builtin_module_names):
            # `_bisect` is a file in one build of Python and built into another. The helper wins in both.
            importer: Any = BuiltinImporter
            find = importer.find_spec
            importer.find_spec = lambda name, *rest: (
                None if name in self._names and not self._for_libraries else find(name, *rest)
            )
        vars(builtins)["__import__"] = isolation.import_module = self._import

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        top = name.partition(".")[0]
        if not level and (top in self._names or top in self._aliases):
            by_course = self._is_course(sys._getframe(1).f_code.co_filename)
            if by_course and top in self._aliases:
                self._original(self._aliases[top] + name[len(top) :], globals, locals, fromlist)
                return sys.modules[self._aliases[top] + (name[len(top) :] if fromlist else "")]
            if not by_course and top in self._names and not self._for_libraries:
                return self._import_for_library(name, globals, locals, fromlist)
        return self._original(name, globals, locals, fromlist, level)

    def _import_for_library(self, name: str, globals: Any, locals: Any, fromlist: Any) -> Any:
        helpers = {key: module for top in self._names for key, module in _take_out(top).items()}
        sys.modules.update(shadowed_modules)
        self._for_libraries += 1
        try:
            return self._original(name, globals, locals, fromlist)
        finally:
            self._for_libraries -= 1
            for top in self._names:
                shadowed_modules.update(_take_out(top))
            sys.modules.update(helpers)


def _take_out(top: str) -> dict[str, Any]:
    """A module and its submodules, out of `sys.modules`."""
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == top}
