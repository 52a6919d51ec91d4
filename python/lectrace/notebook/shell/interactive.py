"""IPython's own shell, held to what a published notebook may do."""

from __future__ import annotations

import builtins
import importlib
import os
import re
import sys
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.process import get_output_error_code

from lectrace import _session
from lectrace._source import has_removal_tags
from lectrace.notebook import notices
from lectrace.notebook.shell.displays import Formatter, Publisher, ResultHook
from lectrace.notebook.timing import print_timing

if TYPE_CHECKING:
    from lectrace.notebook.kernel import Run

# The homes of IPython's magics that run programs, or read and write files and the environment.
_OUTSIDE = {f"IPython.core.magics.{name}" for name in ("osm", "script", "code", "logging")}
_OUTSIDE |= {"IPython.core.alias", "IPython.extensions.storemagic"}
_QUOTING = {"pinfo", "pinfo2", "pdef", "pdoc", "psource", "pfile"}
_BENCHMARKS = {"timeit", "prun"}


class ZMQInteractiveShell(InteractiveShell):
    """Libraries tell a notebook from a terminal by this name, or by `kernel`."""

    kernel = None
    run: Run
    refusals = 0
    """How many magics and shell lines it has left unrun."""

    def init_virtualenv(self) -> None:
        """It would add the packages of another environment than the one that the cache knows."""

    def init_user_ns(self) -> None:
        super().init_user_ns()
        # Python's own stay in force, so that a notebook ends and opens files as it does without IPython.
        for name in ("exit", "quit", "open"):
            self.user_ns.pop(name, None)
        # Among the built-ins, these stay off the panel.
        vars(builtins).update({name: self.user_ns.pop(name) for name in ("In", "Out")})

    def init_display_formatter(self) -> None:
        self.display_formatter = Formatter(parent=self)
        self.configurables.append(self.display_formatter)

    def init_display_pub(self) -> None:
        self.display_pub_class = Publisher
        super().init_display_pub()

    def init_displayhook(self) -> None:
        self.displayhook_class = ResultHook
        super().init_displayhook()
        for name in ("_", "__", "___"):
            self.user_ns.pop(name, None)

    def enable_gui(self, gui: object = None) -> None:
        pass

    def enable_matplotlib(self, gui: object = None) -> Any:
        return super().enable_matplotlib("inline")

    def showtraceback(self, exc_tuple: Any = None, *rest: Any, **options: Any) -> None:
        """A magic such as `%%capture` has run code that failed. Our traceback quotes no private file."""
        if error := exc_tuple[1] if isinstance(exc_tuple, tuple) else sys.exception():
            self.run.show_error(error)

    showsyntaxerror = showindentationerror = showtraceback

    def debugger(self, force: bool = False) -> None:
        notices.report_not_run("this needs a running Jupyter", "the debugger needs a running Jupyter")

    # IPython fills in `{name}` from the frame that calls it, which must hold no likely name of ours.

    def run_line_magic(self, magic_name: str, line: str, _stack_depth: int = 1) -> Any:
        if not self._allows_magic("line", magic_name, line):
            return None
        with _marking_times(magic_name):
            return super().run_line_magic(magic_name, line, _stack_depth + 1)

    def run_cell_magic(self, _name: str, _line: str, _cell: str) -> Any:
        if not self._allows_magic("cell", _name, _line, _cell):
            return None
        try:
            with _marking_times(_name):
                return super().run_cell_magic(_name, _line, _cell)
        finally:
            importlib.invalidate_caches()  # The next cell may import what `%%writefile` wrote a moment ago.

    def system(self, cmd: str) -> None:
        command = self.var_expand(cmd, depth=1)
        if self._allows_outside(f"!{cmd}", command):
            printed, complaints, self.user_ns["_exit_code"] = get_output_error_code(command)
            print((printed + complaints).replace("\r\n", "\n"), end="")

    system_piped = system_raw = system

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        if not self._allows_outside(f"!{cmd}", self.var_expand(cmd, depth=depth + 1)):
            return None
        return super().getoutput(cmd, split, depth + 1)

    def _allows_magic(self, kind: str, name: str, line: str, cell: str = "") -> bool:
        written = f"{'%%' if kind == 'cell' else '%'}{name}"
        magic = self.find_magic(name, kind)
        while hasattr(magic, "magic_name"):  # Another name for one, as `%%file` is.
            name, magic = magic.magic_name, self.find_magic(magic.magic_name, kind)
        home = getattr(magic, "__module__", None)
        if magic is None:
            remedy = "Load its extension with `%load_ext`, or remove it"
            warning = f"IPython has no `{written}` here, so it is shown but not run. {remedy}"
            notices.report_not_run("this command is unknown here", warning)
        elif home == "IPython.core.magics.packaging" or (name == "run" and notices.is_installer(line)):
            notices.report_installer(written)
        elif name == "debug":
            self.debugger()
        elif name == "run" and _runs_removed_cells(self.var_expand(line)):
            warning = (
                "`%run` would publish what that notebook removes. Move the code that both need to a module"
            )
            notices.report_not_run("this would show what is not published", warning)
        elif (home in _OUTSIDE and name != "writefile") or (name in _QUOTING and self._is_private(line)):
            return self._allows_outside(written, f"{line}\n{cell}")
        else:
            return True
        self.refusals += 1
        return False

    def _allows_outside(self, written: str, command: str) -> bool:
        if notices.is_installer(command):
            notices.report_installer(written)
        elif not self.run.has_shell:
            notices.report_outside(written)
        else:
            return True
        self.refusals += 1
        return False

    def _is_private(self, name: str) -> bool:
        """Whether help on it would quote a file of the course that the page does not show."""
        name = name.strip(" ?")
        file = name if os.path.isfile(name) else self.object_inspect(name).get("file") or "<none>"
        return "<" not in file and self.run.is_private(os.path.abspath(os.path.expanduser(file)))


def _runs_removed_cells(arguments: str) -> bool:
    for word in re.findall(r"""(?:"[^"]*"|'[^']*'|\\.|\S)+""", arguments):
        path = os.path.expanduser(word.strip("\"'").replace("\\ ", " "))
        if path.endswith((".py", ".ipynb")) and os.path.isfile(path):
            with open(path, "rb") as file:
                return has_removal_tags(file.read(), path)
    return False


def _marking_times(magic: str) -> AbstractContextManager[None]:
    """A benchmark repeats its code for a while, so all that it prints differs from run to run."""
    if magic == "time":
        vars(importlib.import_module("IPython.core.magics.execution"))["print"] = print_timing
    session = _session.current
    return session.marking({"timing": True}) if session and magic in _BENCHMARKS else nullcontext()
