"""What the recorder needs from the place where it runs. `hosting/process_host.py` is one such host."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import NoReturn, Protocol

    from lectrace.tracing.program.compiling import Compiled
    from lectrace.tracing.program.source import Source
    from lectrace.tracing.recording.environment.dependencies import Dependencies

    class Host(Protocol):
        def start(self, run: Interruptible) -> None:
            """The program is about to run. From now on the host may interrupt it."""

        def save_journal(self, piece: bytes) -> None:
            """Append to the journal, so that the piece outlives a crash."""

        def save_media(self, name: str, content: bytes) -> None:
            """Store an image or video under `media/<hash>.<extension>`."""

        def descriptor_of(self, stream: str) -> int:
            """What `fileno()` gives for `stdout` or `stderr`."""

        def read_native_output(self, most: int) -> list[tuple[str, bytes, int]]:
            """What compiled code and child processes have printed since the last call.

            Each item is a stream's name, its bytes, and how many more were left out to stay within `most`.
            """

        def crash(self) -> NoReturn:
            """The recorder has failed so badly that it cannot describe it. Report the current exception."""

        def end(self, failed: bool) -> NoReturn:
            """The journal is complete. None of the program's code may run after this."""

    class Preload(Protocol):
        """A host's work in the program's surroundings, before the program's final text is known."""

        is_script: bool

        def wait(self, dependencies: Dependencies, is_silent: Callable[[], bool]) -> Source:
            """Returns that text. `is_silent` tells that nothing has been printed, shown or warned of."""

        def compile(self, work: Callable[[], Compiled]) -> Compiled:
            """Calls `work`, which must go as it would have before the host's own."""

    class Interruptible(Protocol):
        """What a host may do to the run."""

        def stop_at(self, frame: FrameType | None, cause: str, message: str) -> NoReturn:
            """Fail at that frame, keeping the steps so far."""

        def save_progress(self, frame: FrameType | None) -> None:
            """Save the journal now, with the line that is running, unless that frame is in mid-step."""

        def detach(self) -> None:
            """Record nothing more, and let the program go on as a plain script."""
