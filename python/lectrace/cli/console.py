"""Writing to a terminal or a pipe. Whatever came from a lecture stays text."""

from __future__ import annotations

import os
import sys

from lectrace.building.errors import place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TextIO

    from lectrace.tracing.job import Failure, Notice

_COLOURS = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "cyan": 36}
_CONTROLS = {
    code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0)) if chr(code) not in "\n\t"
} | {code: f"\\u{code:04x}" for code in (*range(0x2028, 0x202F), *range(0x2066, 0x206A))}


class Console:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.live = stream.isatty() and os.environ.get("TERM") != "dumb" and _enable_escapes(stream)
        forced = os.environ.get("FORCE_COLOR", "") not in ("", "0")
        self._coloured = (self.live or forced) and not os.environ.get("NO_COLOR")
        self._has_status = False

    def line(self, *parts: str | tuple[str, str]) -> None:
        """A part is a text, or a text and its colour."""
        self.clear_status()
        self._write("".join(self._paint(part) for part in parts) + "\n")

    def status(self, text: str) -> None:
        """On a terminal, a last line that the next one replaces."""
        if self.live:
            # With wrapping off, wide characters cannot spill onto a line that we would fail to erase.
            self._write(f"\r\x1b[K\x1b[?7l{self._paint((one_line(text)[: columns() - 1], 'dim'))}\x1b[?7h")
            self._has_status = True

    def clear_status(self) -> None:
        if self._has_status:
            self._write("\r\x1b[K")
            self._has_status = False

    def error(self, message: str) -> None:
        self.line(("error:", "red"), f" {message}")

    def warning(self, notice: Notice) -> None:
        where = f"{place(notice['file'], notice['line'], notice.get('cell'))}: " if notice["file"] else ""
        self.line((where, "bold"), ("warning:", "yellow"), f" {notice['message']}")

    def failure(self, failure: Failure) -> None:
        where = place(failure["file"], failure["line"], failure.get("cell"))
        self.line((f"{where}: ", "bold"), (f"{failure['type']}:", "red"), f" {failure['message']}")
        if traceback := failure["traceback"].rstrip():
            self.line(("\n".join(f"    {row}" for row in traceback.split("\n")), "dim"))

    def _paint(self, part: str | tuple[str, str]) -> str:
        text, colour = (part, "") if isinstance(part, str) else part
        text = text.translate(_CONTROLS)
        return f"\x1b[{_COLOURS[colour]}m{text}\x1b[0m" if self._coloured and colour and text else text

    def _write(self, text: str) -> None:
        encoding = self._stream.encoding or "utf-8"
        self._stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        self._stream.flush()


def columns() -> int:
    for stream in (sys.stdout, sys.stderr):
        try:
            return max(os.get_terminal_size(stream.fileno()).columns or 80, 20)
        except (OSError, ValueError):
            continue
    return 100


def one_line(text: str) -> str:
    return text.replace("\n", "\\n").replace("\t", " ")


def shown_path(path: str) -> str:
    """From the working directory, if it lies there."""
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some_of(names: list[str], most: int) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return one_line(", ".join(names[:most])) + rest


def shown_seconds(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.0f} s"


def shown_bytes(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 999_950 else f"{size / 1e3:.1f} kB"


def _enable_escapes(stream: TextIO) -> bool:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        # 4 is ENABLE_VIRTUAL_TERMINAL_PROCESSING, which a legacy console refuses.
        return bool(
            kernel.GetConsoleMode(handle, ctypes.byref(mode))
            and kernel.SetConsoleMode(handle, mode.value | 4)
        )
    return True
