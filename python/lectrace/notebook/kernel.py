"""What a notebook's cells ask of Jupyter, and the answers of a Python that has no IPython."""

from __future__ import annotations

import builtins
import re

from lectrace.notebook import notices
from lectrace.notebook.outputs import display, show

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import Any, Protocol

    class Run(Protocol):
        """What a kernel may ask of the recorder."""

        has_shell: bool
        """The file's `shell` setting."""
        removes_output: bool
        """The running cell is tagged so."""

        def show_error(self, error: BaseException) -> None:
            """For one that IPython has caught, after which the cell goes on."""

        def is_private(self, file: str) -> bool:
            """Whether it is the course's own, and the page does not show it."""


class Kernel:
    is_real = False
    aliases = {"IPython": "lectrace.notebook.ipython"}
    """The packages that the course's imports get from us."""
    adjustments: dict[str, Callable[[Any], None]] = {}
    """What to do to a library's module once it is imported."""

    def __init__(self) -> None:
        vars(builtins)["display"] = display

    @property
    def was_needed(self) -> bool:
        """Whether it has done something that the stand-in cannot."""
        return False

    def begin_cell(self, text: str) -> None:
        pass

    def end_cell(self, error: BaseException | None) -> None:
        from lectrace.renderings.figures import show_open_figures

        show_open_figures()

    def show_result(self, value: object, place: str) -> None:
        """`place` is `last` for a cell's last expression, `assigned` for a last assignment, or `other`."""
        if value is not None and place == "last":
            remember_result(value)
            show(value, closes=True)

    def hide(self, variables: dict[str, Any]) -> None:
        """Keeps them out of listings such as `%whos`."""

    def is_magic(self, text: str) -> bool:
        """Whether IPython reads a cell that has no `%` as other than Python, as it does `pip list`."""
        return bool(re.match(r"(pip|conda) \w", text))

    def run_magic(self, text: str, frame: FrameType) -> tuple[bool, object]:
        """Whether it has run, and its value. `frame` is that of the line."""
        (notices.report_installer if notices.is_installer(text) else notices.report_lack_of_ipython)(text)
        return False, None


def remember_result(value: object) -> None:
    """Among the built-ins, `_` stays off the panel of a notebook that also has `for _ in …`."""
    known = vars(builtins)
    known.update(___=known.get("__", ""), __=known.get("_", ""), _=value)
