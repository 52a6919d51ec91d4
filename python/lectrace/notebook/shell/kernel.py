"""Gives a notebook a shell of IPython's, in the recorder's own process. Its cells are still ours to run."""

from __future__ import annotations

import builtins
import os
import re
import sys
import tempfile
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from traitlets.config import Config

from lectrace.notebook.kernel import Kernel
from lectrace.notebook.shell.interactive import ZMQInteractiveShell
from lectrace.renderings.figures import INLINE_BACKEND, draws_inline, show_open_figures

if TYPE_CHECKING:
    from types import FrameType

    from lectrace.notebook.kernel import Run

# By the setting `ast_node_interactivity`, the places of the expressions whose values show.
_SHOWN = {"all": ("last", "other"), "last_expr_or_assign": ("last", "assigned"), "none": ()}


class ShellKernel(Kernel):
    is_real = True
    aliases: dict[str, str] = {}

    def __init__(self, run: Run) -> None:
        os.environ["MPLBACKEND"] = INLINE_BACKEND
        config = Config({"HistoryManager": {"enabled": False}})
        # It makes a profile, which must not be the user's own.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            shell = self._shell = ZMQInteractiveShell.instance(
                config=config, ipython_dir=scratch, user_module=sys.modules["__main__"]
            )
        shell.run, shell.db = run, {}
        shell.set_hook("show_in_pager", _show_help, 80)
        vars(builtins)["get_ipython"] = shell.get_ipython
        self.adjustments = {"ipywidgets.widgets.widget_output": shell.display_pub.watch_widgets}
        self._has_run_magic = False

    @property
    def was_needed(self) -> bool:
        return self._has_run_magic or bool(self._shell.display_pub.serves_libraries)

    def begin_cell(self, text: str) -> None:
        shell, history = self._shell, self._shell.history_manager
        history.input_hist_raw.append(text)
        history.input_hist_parsed.append(text)
        self._cell = SimpleNamespace(
            raw_cell=text, transformed_cell=text, store_history=True, silent=False, cell_id=None
        )
        shell.events.trigger("pre_execute")
        shell.events.trigger("pre_run_cell", self._cell)

    def end_cell(self, error: BaseException | None) -> None:
        shell = self._shell
        shell.events.trigger("post_execute")
        result = SimpleNamespace(
            info=self._cell, success=not error, result=None, error_before_exec=None, error_in_exec=error
        )
        shell.events.trigger("post_run_cell", result)
        shell.execution_count += 1
        if not draws_inline():  # The notebook has chosen a backend for windows or files.
            show_open_figures()

    def show_result(self, value: object, place: str) -> None:
        if place in _SHOWN.get(self._shell.ast_node_interactivity, ("last",)):
            self._shell.displayhook(value)

    def hide(self, variables: dict[str, Any]) -> None:
        self._shell.user_ns_hidden.update(variables)

    def is_magic(self, text: str) -> bool:
        if text.split()[0] in self._shell.user_ns:
            return False
        try:
            python = self._shell.transform_cell(text)
            return python.strip() != text.strip() and bool(compile(python, "", "exec"))
        except Exception:
            return False

    def run_magic(self, text: str, frame: FrameType) -> tuple[bool, object]:
        refusals, python = self._shell.refusals, self._shell.transform_cell(text)
        try:
            code = compile(python, "<magic>", "eval")
        except SyntaxError:
            code = compile(python, "<magic>", "exec")
        try:
            value = eval(code, frame.f_globals, frame.f_locals)
        finally:
            has_run = refusals == self._shell.refusals or text.startswith("%%")
            self._has_run_magic |= has_run
        return has_run, value


def _show_help(shell: Any, data: Any, *rest: object, **options: object) -> None:
    """For `len?` and `%prun`, which Jupyter shows apart from the cell."""
    text = data["text/plain"] if isinstance(data, dict) else data
    shell.display_pub.publish({"text/plain": re.sub(r"\x1b\[[\d;]*m", "", text).rstrip()})
