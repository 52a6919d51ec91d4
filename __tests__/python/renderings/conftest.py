import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from renderings.course import Course


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


class Web(ThreadingHTTPServer):
    """Answers each path with its planned replies in turn, and goes on repeating the last."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.base = f"http://127.0.0.1:{self.server_port}"
        self.plans = {}
        self.requests = []
        self.closing = threading.Event()

    def serve(self, path, *replies):
        """A reply is a body, a status, or a function that is given the handler."""
        self.plans[path] = list(replies)
        return self.base + path


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        plan = self.server.plans.get(self.path, [404])
        reply = plan.pop(0) if len(plan) > 1 else plan[0]
        try:
            if callable(reply):
                reply(self)
            elif isinstance(reply, int):
                self.answer(reply)
            else:
                self.answer(200, reply, {"Content-Length": len(reply)})
        except ConnectionError:
            pass  # The client gave up, as some tests want it to.

    def answer(self, status, body=b"", headers=None):
        self.send_response(status)
        for name, value in (headers or {}).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def web(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Web() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
