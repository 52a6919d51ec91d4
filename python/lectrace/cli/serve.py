"""`lectrace serve`."""

from __future__ import annotations

import os
import sys
import threading

from lectrace.building.course.discovery import no_lectures
from lectrace.building.course.opening import open_course
from lectrace.building.pool import Pool
from lectrace.building.serving.live import LiveCourse
from lectrace.building.serving.server import listen
from lectrace.building.serving.spares import Spares
from lectrace.building.site.viewer import Viewer
from lectrace.cli.arguments import Arguments
from lectrace.cli.progress import Progress


def execute(arguments: Arguments) -> int:
    course = open_course(arguments)
    viewer = Viewer()
    try:
        with (
            listen(arguments.host, arguments.port, viewer) as server,
            Progress([]) as progress,
            Spares() as spares,
            Pool(arguments.jobs) as pool,
        ):
            console = progress.console
            if arguments.port not in (0, server.port):
                console.line(f"Port {arguments.port} is taken, so this is on port {server.port}.")
            console.line("Serving at ", (server.url, "cyan"), " and watching for changes. Ctrl-C stops.")
            if not server.is_local:
                console.line(
                    (f"Anyone who can reach port {server.port} here can read the lectures.", "yellow")
                )

            live = LiveCourse(course, viewer, pool, spares, progress)
            if not live.paths:
                progress.warn([{"file": "", "line": 0, "message": no_lectures(course)}])
            server.show(live.site(), live.status())
            server.start()
            if arguments.open:
                threading.Thread(target=_open_browser, args=[server.url], daemon=True).start()

            while True:
                if live.advance():
                    server.show(live.site(), live.status())
                if server.opened:
                    live.note_opened(server.opened.pop())
                if pool.pending:
                    progress.waiting(pool.running)
                else:
                    console.clear_status()
    except KeyboardInterrupt:
        return 0


def _open_browser(url: str) -> None:
    import webbrowser

    # With no desktop, `webbrowser` would start a text browser in this very terminal.
    if sys.platform != "linux" or any(map(os.environ.get, ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY"))):
        webbrowser.open(url)
