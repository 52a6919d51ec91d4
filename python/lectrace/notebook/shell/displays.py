"""The parts of IPython's shell through which outputs leave it, made to lead to the page."""

from __future__ import annotations

import builtins
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from IPython import display
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.formatters import DisplayFormatter

from lectrace import _session, renderings
from lectrace.notebook.bundles import OWN, as_result, show_bundle
from lectrace.notebook.ipython.display import IFrame, YouTubeVideo, clear_output
from lectrace.notebook.kernel import remember_result
from lectrace.renderings import figures
from lectrace.renderings.specs import is_instance

if TYPE_CHECKING:
    from lectrace._session import Session


class Formatter(DisplayFormatter):
    def format(self, obj: Any, include: Any = None, exclude: Any = None) -> Any:
        if (session := _session.current) is None:
            return super().format(obj, include, exclude)
        with session.untraced():
            if own := _own_way(session, obj):
                return {OWN: own, "text/plain": repr(obj)}, {}
            return super().format(obj, include, exclude)


class Publisher(DisplayPublisher):
    serves_libraries = False
    """A library has displayed something, which it cannot do through the stand-in."""
    _open_widgets = 0

    def publish(self, data: Any, metadata: Any = None, *rest: Any, **options: Any) -> None:
        if session := _session.current:
            with session.untraced():
                self.serves_libraries |= _is_called_by_library()
                display_id = (options.get("transient") or {}).get("display_id")
                show_bundle(session, data, metadata, display_id, bool(options.get("update")))

    def clear_output(self, wait: bool = False) -> None:
        if not self._open_widgets:
            clear_output(wait)

    def watch_widgets(self, module: Any) -> None:
        """Within `with Output():`, Jupyter clears only that widget, and not the rest of the cell."""

        def counting(method: Callable[..., Any], change: int) -> Callable[..., Any]:
            def count(*arguments: Any) -> Any:
                self._open_widgets += change
                return method(*arguments)

            return count

        cls = module.Output
        cls.__enter__, cls.__exit__ = counting(cls.__enter__, 1), counting(cls.__exit__, -1)


class ResultHook(DisplayHook):
    def quiet(self) -> bool:
        """A cell that ends in `;` is compiled to show nothing."""
        return False

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        self.shell.display_pub.publish(format_dict, md_dict)

    def update_user_ns(self, result: object) -> None:
        history = self.shell.history_manager
        number = len(history.input_hist_raw) - 1
        if result is not history.output_hist:
            remember_result(result)
            if not self.shell.run.removes_output:
                history.output_hist[number] = vars(builtins)[f"_{number}"] = result

    def log_output(self, format_dict: Any) -> None:
        pass

    def finish_displayhook(self) -> None:
        self._is_active = False


def _own_way(session: Session, obj: Any) -> Callable[[], object] | None:
    """For what we draw better than a bundle would, or whose HTML points at a file that the site must get."""
    if is_instance(obj, "matplotlib.figure", "Figure"):
        if figures.is_blank(obj):
            return None
        picture = figures.picture_of(obj)  # Now, since `%%capture` shows it later or never.
        return lambda: session.emit({"type": "plot", **figures.stored(session, picture)})
    if is_instance(obj, "altair", "TopLevelMixin"):
        return lambda: renderings.plot(obj)
    if is_instance(obj, "IPython.core.magics.execution", "TimeitResult"):
        return lambda: session.emit({**as_result(session, f"<TimeitResult : {obj}>"), "timing": True})
    cls = type(obj)
    if cls is display.YouTubeVideo:
        return YouTubeVideo(obj.id)._ipython_display_
    if issubclass(cls, display.IFrame):
        return IFrame(obj.src)._ipython_display_
    if cls is display.Code:
        return lambda: renderings.text(obj.data, verbatim=True, language=obj.language or "python")
    if cls is display.Image and not obj.embed and obj.url:
        return lambda: renderings.image(obj.url, width=obj.width, alt=getattr(obj, "alt", None))
    if cls is display.Video and (obj.filename or obj.url):
        return lambda: renderings.video(obj.filename or obj.url, width=obj.width)
    return None


def _is_called_by_library() -> bool:
    frame: Any = sys._getframe()
    while frame and (package := str(frame.f_globals.get("__name__")).partition(".")[0]) != "__main__":
        if package not in ("IPython", "lectrace", "matplotlib", "matplotlib_inline"):
            return True
        frame = frame.f_back
    return False
