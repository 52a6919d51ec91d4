"""Listens for browsers, and holds what they are shown. It knows the site's files and no others."""

from __future__ import annotations

import errno
import ipaddress
import json
import socket
import socketserver
import sys
import threading
from collections import deque
from collections.abc import Iterator
from typing import Any

from lectrace.building.errors import UsageError
from lectrace.building.serving.handler import EVENTS, Handler
from lectrace.building.site.contents import INDEX, Site
from lectrace.building.site.viewer import PAGE, Viewer

_PORTS_TRIED = 100
_HEARTBEAT_SECONDS = 15
_STOP_SECONDS = 0.1


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128
    # On Windows, this option would let us take a port that another program is listening on.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, host: str, port: int, viewer: Viewer) -> None:
        self._thread = threading.Thread(target=self.serve_forever, args=[_STOP_SECONDS], daemon=True)
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        if sys.platform == "darwin":
            # macOS would grant us 127.0.0.1:7000 although AirPlay has that port on every address.
            with socket.socket(self.address_family) as probe:
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind(("", port))
        super().__init__((host, port), lambda request, client, _: Handler(request, client, self))
        self._address = ipaddress.ip_address(self.socket.getsockname()[0])
        self.port: int = self.server_address[1]
        self.is_local = self._address.is_loopback
        self._names = {"localhost", host.lower()}
        if not self.is_local:
            name = socket.gethostname().lower()
            self._names |= {name, f"{name.partition('.')[0]}.local"}

        live = f'<meta name="lectrace-live" content="{EVENTS}"></head>'.encode()
        self._viewer = viewer.files | {PAGE: viewer.files[PAGE].replace(b"</head>", live, 1)}
        self._current: dict[str, bytes | str] = {}
        self._previous: dict[str, bytes | str] = {}
        self._lecture_of: dict[str, str] = {}
        self.opened: deque[str] = deque(maxlen=1)
        """The id of the lecture that a page loaded last, until somebody takes it."""
        self._message = ""
        self._news = threading.Condition()

    def start(self) -> None:
        self._thread.start()

    def server_close(self) -> None:
        if self._thread.is_alive():
            self.shutdown()  # On Windows, `serve_forever` raises if its socket is closed under it.
        super().server_close()

    @property
    def url(self) -> str:
        host = "127.0.0.1" if self._address.is_unspecified else str(self._address)
        return f"http://{f'[{host}]' if ':' in host else host}:{self.port}/"

    def show(self, site: Site, status: dict[str, object]) -> None:
        files: dict[str, bytes | str] = {INDEX: site.index(), **site.traces, **site.media, **site.editing}
        message = json.dumps({"digest": site.digest(), **status})
        with self._news:
            if files[INDEX] != self._current.get(INDEX):
                # A page may have just read the old index, and be about to ask for what that names.
                self._previous, self._current = self._current, files
                self._lecture_of = {entry["trace"]: entry["id"] for entry in site.lectures()}
            if message != self._message:
                self._message = message
                self._news.notify_all()

    def find(self, path: str) -> bytes | str | None:
        """A file's content, or the name of the file that has it."""
        with self._news:
            if path in self._lecture_of:
                self.opened.append(self._lecture_of[path])
            return next(
                (files[path] for files in (self._viewer, self._current, self._previous) if path in files),
                None,
            )

    def messages(self) -> Iterator[str | None]:
        """The status now and at every change. None marks a quiet spell, to check for a closed page."""
        sent = None
        while True:
            with self._news:
                if self._message == sent:
                    self._news.wait(_HEARTBEAT_SECONDS)
                message = self._message
            yield None if message == sent else message
            sent = message

    def answers_to(self, host: str) -> bool:
        """Any web site could point a name of its own at this computer, and so read the lectures."""
        try:
            return ipaddress.ip_address(host).is_loopback or not self.is_local
        except ValueError:
            return host in self._names or host.endswith(".localhost")

    def handle_error(self, request: Any, client_address: Any) -> None:
        # Browsers hang up all the time, on every seek in a video for one.
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            super().handle_error(request, client_address)


def listen(host: str, port: int, viewer: Viewer) -> Server:
    """On the port, or the next one that is free."""
    last = min(port + _PORTS_TRIED, 65536) - 1
    for candidate in range(port, last + 1):
        try:
            return Server(host, candidate, viewer)
        except (OSError, TypeError) as error:
            code = getattr(error, "errno", None)
            # Windows denies access to ports that Hyper-V has set aside.
            if code != errno.EADDRINUSE and not (sys.platform == "win32" and code == errno.EACCES):
                reason = getattr(error, "strerror", None) or error
                raise UsageError(
                    f"cannot listen on {host}, port {candidate}: {reason}. Check --host and --port"
                ) from None
    raise UsageError(f"ports {port} to {last} are all taken. Choose another with --port")
