"""Records the files and folders that a lecture reads, as they were when it first read them."""

from __future__ import annotations

import os
import sys
from _thread import get_ident

from lectrace.tracing.installation import OURS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import Any

    from lectrace.tracing.journal import Journal

_STAT = "lectrace.stat"
_EVENTS = frozenset(
    {
        _STAT,
        "open",
        "os.listdir",
        "os.scandir",
        "os.mkdir",
        "sqlite3.connect",
        "_winapi.CopyFile2",
        "builtins.input",
    }
)
# These ask about a file only on behalf of their caller.
_PATH_MODULES = ("os", "genericpath", "posixpath", "ntpath", "pathlib", "glob")
# These list the course only because it is on `sys.path`.
_PATH_WALKERS = ("importlib", "_frozen_importlib", "pkgutil", "pkg_resources", "zipimport")
_NOT_DATA = ("/dev/", "/proc/", "/sys/")


class Dependencies:
    def __init__(self, journal: Journal, root: str, lecture: str, ignored: tuple[str, ...]) -> None:
        self.on_access: Callable[[str, bool, str], None] | None = None
        """Hears of every path, in the course or not: whether it is written, and which module asks."""
        self.on_input: Callable[[], None] = lambda: None
        """Hears that `input()` is about to read."""
        self.on_missed: Callable[[str], None] | None = None
        """Hears of each relative path that leads nowhere, but would from the lecture's own folder."""
        self._folder = os.path.dirname(lecture)
        self._root = root
        self._ignored = ignored
        self._files: list[tuple[str, str | None]] = journal.log("files")
        self._folders: list[tuple[str, str | None]] = journal.log("folders")
        self._states: list[tuple[str, str | None]] = journal.log("states of paths")
        self._known = {("file", lecture)}
        self._home = _repository_of(root)
        python = {sys.prefix, sys.base_prefix, os.path.dirname(os.__file__)}
        foreign = [*ignored, *(folder for folder in python if not _inside(root, folder)), *_NOT_DATA]
        if sys.pycache_prefix and not _inside(root, os.path.abspath(sys.pycache_prefix)):
            foreign.append(os.path.abspath(sys.pycache_prefix))
        self._foreign = (*OURS, *(os.path.join(folder, "") for folder in foreign))

    def listen(self, on_fault: Callable[[Exception], None]) -> None:
        busy: set[int] = set()

        def hook(event: str, arguments: tuple[Any, ...]) -> None:
            # What we open in order to record a file is no input of the lecture's.
            if event in _EVENTS and get_ident() not in busy:
                busy.add(get_ident())
                try:
                    self._on_event(event, arguments)
                except Exception as error:
                    on_fault(error)
                    raise
                finally:
                    busy.discard(get_ident())

        def announcing(stat: Callable[..., Any]) -> Callable[..., Any]:
            def announce(path: Any, *mode: Any, **options: Any) -> Any:
                if options.get("dir_fd") is None:
                    hook(_STAT, (path,))
                return stat(path, *mode, **options)

            # `shutil` looks the function up in these sets.
            for supported in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
                supported.update([announce] * (stat in supported))
            return announce

        sys.addaudithook(hook)
        # Python has no audit event for `os.stat`, which `exists()` and `getsize()` use.
        vars(sys.modules["os"]).update(stat=announcing(os.stat), access=announcing(os.access))

    def in_course(self, path: str) -> bool:
        """Anywhere in the course's repository counts, since a course may share data or code with another."""
        return _inside(path, self._home) and not self._is_foreign(path)

    def relative(self, path: str) -> str:
        try:
            return os.path.relpath(path, self._root).replace(os.sep, "/")
        except ValueError:  # On another drive.
            return path

    def add_file(self, path: str) -> None:
        if not self._is_foreign(path) and self._is_new("file", path):
            digest = None
            if os.path.exists(path):
                from lectrace.tracing.fingerprints import of_file

                digest = of_file(path)
            self._files.append((self.relative(path), digest))

    def _on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "builtins.input":
            return self.on_input()
        target = "." if arguments[0] is None else arguments[0]
        # Asking any other object for its path would run the lecture's code once more.
        if not isinstance(target, str | bytes) and not type(target).__module__.startswith("pathlib"):
            return
        given = os.fsdecode(target)
        if event == "sqlite3.connect" and given.startswith("file:"):
            given = given.removeprefix("file:").partition("?")[0]
        try:
            path, caller = os.path.abspath(given), sys._getframe(2)
        except (OSError, ValueError):
            return
        makes = event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_TRUNC | os.O_EXCL))
        if self.on_missed and not (makes or os.path.isabs(given) or os.path.exists(path)):
            if os.path.exists(beside := os.path.normpath(os.path.join(self._folder, given))):
                self._add_state(beside)
                self.on_missed(given)
        if event == _STAT:
            while (caller := caller.f_back or caller).f_back and _is_go_between(caller):
                pass
            if self.in_course(caller.f_code.co_filename) and "\0" not in given:
                self._add_state(path)
            return
        if self.on_access:
            opens_to_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
            writes = opens_to_write or (event in ("os.mkdir", "sqlite3.connect") and self.in_course(path))
            self.on_access(path, bool(writes), str(caller.f_globals.get("__name__")))
        if self._is_foreign(path) or given == ":memory:" or "\0" in given:
            return
        # What the lecture makes itself is no input, even if it reads it back.
        if event == "os.mkdir":
            if not os.path.exists(path):
                self._is_new("folder", path)
        elif event == "open" and arguments[2] & (os.O_TRUNC | os.O_EXCL | os.O_WRONLY):
            # To append to a file, or to demand a new one, is to depend on what is there.
            if not arguments[2] & os.O_TRUNC:
                self._add_state(path)
            self._is_new("file", path)
        elif not (self.in_course(path) or self.in_course(caller.f_code.co_filename) or ".." in given):
            return
        elif event not in ("os.listdir", "os.scandir"):
            self.add_file(path)
        elif not str(caller.f_globals.get("__name__")).startswith(_PATH_WALKERS) and self._is_new(
            "folder", path
        ):
            from lectrace.tracing.fingerprints import of_folder

            self._folders.append((self.relative(path), of_folder(path, self._ignored)))

    def _add_state(self, path: str) -> None:
        is_known = ("file", path) in self._known or ("folder", path) in self._known
        if not is_known and self.in_course(path) and self._is_new("state", path):
            from lectrace.tracing.fingerprints import of_state

            self._states.append((self.relative(path), of_state(path)))

    def _is_new(self, kind: str, path: str) -> bool:
        new = (kind, path) not in self._known
        self._known.add((kind, path))
        return new

    def _is_foreign(self, path: str) -> bool:
        below = path.removeprefix(self._root)
        installed = (
            "site-packages" in below
            or "dist-packages" in below
            or "__pycache__" in below
            or below.endswith(".pyc")
        )
        return installed or (path + os.sep).startswith(self._foreign)


def _is_go_between(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] in _PATH_MODULES


def _inside(path: str, folder: str) -> bool:
    return (path + os.sep).startswith(os.path.join(folder, ""))


def _repository_of(root: str) -> str:
    folder = root
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == os.path.dirname(folder):
            return root
        folder = os.path.dirname(folder)
    return folder
