"""Answers one browser's requests under `lectrace serve`."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any, BinaryIO, Protocol
from urllib.parse import unquote

from lectrace.building.site.media_types import media_type
from lectrace.building.site.viewer import PAGE

EVENTS = "__lectrace/events"


class Source(Protocol):
    def answers_to(self, host: str) -> bool: ...

    def find(self, path: str) -> bytes | str | None: ...

    def messages(self) -> Iterator[str | None]: ...


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    # Headers and body go out separately, and the second would wait 40 ms for the first's acknowledgement.
    disable_nagle_algorithm = True

    def __init__(self, request: Any, client: Any, source: Source) -> None:
        self._source = source
        super().__init__(request, client, source)  # type: ignore[arg-type]

    def do_GET(self) -> None:
        host = re.sub(r":\d*$", "", self.headers.get("Host", "")).strip("[]").lower()
        path = unquote(self.path.partition("?")[0]).removeprefix("/") or PAGE
        if not self._source.answers_to(host):
            self._refuse(
                HTTPStatus.FORBIDDEN, "Use the address that `lectrace serve` printed, or set --host."
            )
        elif path == EVENTS:
            self._send_events()
        elif (content := self._source.find(path)) is None:
            self._refuse(HTTPStatus.NOT_FOUND, "That is not a part of the site.")
        else:
            try:
                file: BinaryIO = io.BytesIO(content) if isinstance(content, bytes) else open(content, "rb")
            except OSError:
                self._refuse(HTTPStatus.NOT_FOUND, "That file is no longer in the cache.")
                return
            with file:
                self._send_file(path, file)

    do_HEAD = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the lectures' progress."""

    def _send_file(self, path: str, file: BinaryIO) -> None:
        size = file.seek(0, io.SEEK_END)
        headers = {"Content-Type": media_type(path), "Accept-Ranges": "bytes"}
        if path.startswith("media/"):
            # An SVG that is opened by itself could otherwise run scripts as the site.
            headers["Content-Security-Policy"] = "sandbox"
        part = _requested_part(self.headers.get("Range", ""), size)
        if part is None:
            status, part = HTTPStatus.OK, range(size)
        elif part:
            status = HTTPStatus.PARTIAL_CONTENT
            headers["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{size}"
        else:
            status = HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE
            headers["Content-Range"] = f"bytes */{size}"
        if self._begin(status, headers | {"Content-Length": str(len(part))}):
            file.seek(part.start)
            for start in part[:: 1 << 16]:
                self.wfile.write(file.read(min(1 << 16, part.stop - start)))

    def _send_events(self) -> None:
        if self._begin(HTTPStatus.OK, {"Content-Type": "text/event-stream", "Connection": "close"}):
            self.wfile.write(b"retry: 500\n\n")
            for message in self._source.messages():
                self.wfile.write(b":\n\n" if message is None else f"data: {message}\n\n".encode())

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        if self._begin(
            status, {"Content-Type": media_type("reason.txt"), "Content-Length": str(len(reason))}
        ):
            self.wfile.write(reason.encode())

    def _begin(self, status: HTTPStatus, headers: dict[str, str]) -> bool:
        """Send the head, and say whether a body should follow."""
        self.send_response(status)
        for name, value in (
            headers | {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}
        ).items():
            self.send_header(name, value)
        self.end_headers()
        return self.command != "HEAD"


def _requested_part(header: str, size: int) -> range | None:
    """Empty if it lies past the end. None for no header or one that we may ignore, such as several ranges."""
    match = re.fullmatch(r"bytes=([0-9]{0,18})-([0-9]{0,18})", header.strip())
    if not match or match.groups() == ("", ""):
        return None
    first, last = match.groups()
    if not first:
        return range(max(size - int(last), 0), size)
    if last and int(last) < int(first):
        return None
    return range(int(first), min(int(last) + 1, size) if last else size)
