"""Keeps a lecture's mocks away from our own code. A host calls `install` before it imports the recorder.

`patch("builtins.open")` and `patch("os.path.exists")` replace names that we use too. So our modules get
copies of `builtins`, `os` and `time` from before the lecture ran: a mock neither breaks them nor counts their
calls. To change one of those modules for the lecture, take it from `sys.modules`.
"""

from __future__ import annotations

import builtins
import genericpath
import os
import sys
import time
from importlib.machinery import PathFinder

from lectrace import _mocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any

import_module: Any = builtins.__import__
"""How our modules import all others."""

_FUNCTION: Any = type(lambda: None)
_copies: dict[str, Any] = {}
_builtins: dict[str, Any] = {}


def install() -> None:
    copies = {id(module): type(sys)(module.__name__) for module in (os, os.path, genericpath, time)}
    namespaces = {id(vars(module)): vars(copies[id(module)]) for module in (os, os.path, genericpath)}

    def copied(value: Any) -> Any:
        """A function's copy looks its globals up among the copies too."""
        if type(value) is not _FUNCTION or id(value.__globals__) not in namespaces:
            return copies.get(id(value), value)
        namespace = namespaces[id(value.__globals__)]
        function = _FUNCTION(value.__code__, namespace, None, value.__defaults__, value.__closure__)
        function.__kwdefaults__ = value.__kwdefaults__
        return function

    _builtins.update(vars(builtins), __import__=_import)
    for namespace in namespaces.values():
        namespace["__builtins__"] = _builtins
    for module in (os, os.path, genericpath, time):
        names = {name: copied(value) for name, value in vars(module).items() if name != "__builtins__"}
        vars(copies[id(module)]).update(names)
    _copies.update(os=copies[id(os)], time=copies[id(time)])
    sys.meta_path.insert(0, _Finder())


def _import(name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
    if name in _copies:
        return _copies[name]
    lifted = _mocks.lift()
    try:
        return import_module(name, globals, locals, fromlist, level)
    finally:
        _mocks.put_back(lifted)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec: Any = PathFinder.find_spec(name, path) if name.startswith("lectrace.") else None
        if spec is None:
            return None
        spec.loader.create_module = _create_module
        return spec  # type: ignore[no-any-return]


def _create_module(spec: ModuleSpec) -> ModuleType:
    module = type(sys)(spec.name)
    vars(module)["__builtins__"] = _builtins
    return module
