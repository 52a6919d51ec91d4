"""Gathers what a lecture renders and prints, and gives it to the step that produced it."""

from __future__ import annotations

import io
import marshal
import sys
from _thread import get_ident

from lectrace.values.introspection import muted_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace.tracing.journal import Journal
    from lectrace.tracing.recording.host import Host

_TIMING = " timing"
"""After a stream's name, this marks what differs from run to run."""


class Output:
    def __init__(self, host: Host, journal: Journal, most: int, warn: Callable[[int, str], None]) -> None:
        self.waiting: list[tuple[int, str | None, Any]] = []
        """A line (0 for the step's own), a stream's name (None for a rendering), and the bytes."""
        self.line_now: Callable[[], int] | None = None
        """Set while output cannot wait for its step to learn its line."""
        self.muted = False
        """Set while a notebook runs a cell whose output is removed."""
        self.fields: dict[str, Any] = {}
        """What each rendering gets besides its own."""
        self._renderings: list[bytes] = journal.log("renderings")
        self._outputs: list[tuple[int, int, int]] = journal.log("outputs")
        self._numbers: dict[bytes, int] = {}
        self.warn = warn
        self._most = most
        self._printed = self._missing = 0
        self._is_gathering = False
        self._host = host
        self._streams = [_text_stream(self, host, stream) for stream in ("stdout", "stderr")]
        sys.stdout, sys.stderr = self._streams
        vars(sys).update(__stdout__=sys.stdout, __stderr__=sys.stderr)

    def render(self, rendering: dict[str, Any], line: int = 0) -> None:
        if not self.muted and get_ident() not in muted_threads:
            self._take_native_output()
            line = line or (self.line_now() if self.line_now else 0)
            item = (line, None, marshal.dumps(rendering | self.fields, 2))
            # One plotly figure is two outputs that need scripts.
            if not (rendering["type"] == "notice" and self.waiting[-1:] == [item]):
                self.waiting.append(item)

    def print(self, name: str, data: bytes) -> None:
        if self._is_gathering and name == "stderr":
            self._flush()
        if self.muted:
            return
        room = self._most - self._printed
        self._printed += len(data)
        if room < len(data):
            self._missing += len(data) - max(room, 0)
            if room <= 0:
                return
        line = self.line_now() if self.line_now else 0
        if "timing" in self.fields:
            name += _TIMING
        if self.waiting and self.waiting[-1][:2] == (line, name):
            self.waiting[-1][2].extend(data[:room])
        else:
            self.waiting.append((line, name, bytearray(data[:room])))

    def gather(self) -> None:
        """Until the next step, standard output comes in large pieces, which is several times faster."""
        self._is_gathering = True
        self._flush()

    def mute(self, muted: bool) -> None:
        self._take_native_output()
        self.muted = muted

    def mark(self, fields: dict[str, Any]) -> None:
        self._take_native_output()
        self.fields = fields

    def is_empty(self) -> bool:
        self._take_native_output()
        return not (self.waiting or self._printed)

    def assign(self, step: int, own_line: int) -> None:
        if self._is_gathering:
            self._is_gathering = False
            self._flush()
        self._take_native_output()
        if not self.waiting:
            return
        waiting, self.waiting = self.waiting, []
        for line, name, data in waiting:
            if name:
                printed = {"type": name.removesuffix(_TIMING), "text": data.decode(errors="replace")}
                data = marshal.dumps(printed | {"timing": True} if name.endswith(_TIMING) else printed, 2)
            number = self._numbers.get(data)
            if number is None:
                number = self._numbers[data] = len(self._renderings)
                self._renderings.append(data)
            self._outputs.append((step, line or own_line, number))

    def drop(self, line: int) -> None:
        self._take_native_output()
        kept = [item for item in self.waiting if item[0]]
        if len(kept) < len(self.waiting):
            self.warn(line, "this line is @invisible, so its output is dropped. Use @hide to keep the step")
        self.waiting = kept

    def close(self, step: int, line: int) -> None:
        """Whatever is left goes to the last step."""
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except Exception:
                continue  # The lecture may have put anything there.
        self.renew_allowance(next((where for _, where, _ in reversed(self._outputs)), line))
        self.assign(step, line)

    def renew_allowance(self, line: int) -> None:
        """Says at that line what was cut. Each cell of a notebook may print as much as a whole script."""
        self._take_native_output()
        if missing := self._missing:
            self.warn(
                line, f"printed output is cut at {self._most:,} bytes. Print less, or raise `max_output`"
            )
            self.waiting.append((line, "stderr", f"[… {missing:,} more bytes were printed]\n".encode()))
        self._printed = self._missing = 0

    def _flush(self) -> None:
        try:
            self._streams[0].reconfigure(write_through=not self._is_gathering)
        except ValueError:
            pass  # The program has detached its buffer.

    def _take_native_output(self) -> None:
        if self._is_gathering:
            self._flush()
        for name, data, left_out in self._host.read_native_output(self._most - self._printed):
            if data:
                self.print(name, data)
            self._missing += 0 if self.muted else left_out


class _Sink(io.RawIOBase):
    def __init__(self, output: Output, host: Host, stream: str) -> None:
        self._output = output
        self._host = host
        self._stream = stream
        self.name = f"<{stream}>"

    def write(self, data: Any) -> int:
        data = bytes(data)
        if not muted_threads or get_ident() not in muted_threads:
            self._output.print(self._stream, data)
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._host.descriptor_of(self._stream)

    def close(self) -> None:
        """A second wrapper around `sys.stdout.buffer` closes it when collected. That must not end output."""


def _text_stream(output: Output, host: Host, stream: str) -> io.TextIOWrapper[Any]:
    sink: Any = _Sink(output, host, stream)
    return io.TextIOWrapper(sink, "utf-8", "backslashreplace", "\n", write_through=True)
