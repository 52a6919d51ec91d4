"""The one link between the lecture API and the tracer. Every lecture imports it, so it imports nothing."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from contextlib import AbstractContextManager
    from typing import Any, Protocol

    from lectrace._limits import Limits

    class Session(Protocol):
        """What a rendering function may ask of the run that it is part of."""

        root: str
        """The course root, absolute."""
        folder: str
        """The lecture's folder, absolute."""
        cache: str
        """The course's cache folder, absolute. Downloads belong in its `downloads`."""
        offline: bool
        limits: Limits

        def emit(self, rendering: dict[str, Any]) -> None:
            """Add a rendering, of plain JSON data only, to the running step."""

        def marking(self, fields: dict[str, Any]) -> AbstractContextManager[None]:
            """Give these fields to the renderings of a block. `timing` also goes to what it prints."""

        def warn(self, message: str, *, passing: bool = False) -> None:
            """Warn at the lecture's current line. A `passing` fault keeps the trace out of the cache."""

        def add_media(self, content: bytes | str, suffix: str) -> str:
            """Store bytes, or the file at a path, and return the `src` that the site serves it under."""

        def depend(self, path: str) -> None:
            """Trace again when this file changes or appears. Files that are opened need no such call."""

        def untraced(self) -> AbstractContextManager[None]:
            """Run a block at full speed, with no steps for the lecture functions that it calls."""


current: Session | None = None
"""None in a plain script."""
