"""`lectrace serve` on a free loopback port, seen as a page sees it."""

import http.client
import json
import re
import threading

from building.sandbox import until


class Serving:
    def __init__(self, course, *words, **options):
        self.process = course.start("serve", "--port", "0", *words, **{"env": {"BROWSER": "true"}} | options)
        self.greeting = ""
        while not (found := re.search(r"http://127\.0\.0\.1:(\d+)/", self.greeting)):
            line = self.process.stdout.readline()
            assert line, self.process.stderr.read()
            self.greeting += line
        self.port = int(found[1])
        self.status = None
        threading.Thread(target=self._listen, args=[self._request("/__lectrace/events")], daemon=True).start()
        until(lambda: self.status)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.stdout, self.stderr = self.process.communicate()
        assert "lectrace/cli" not in self.stderr, "the server printed a traceback of its own"

    def get(self, path, method="GET", **headers):
        with self._request(path, method, **headers) as response:
            return response.status, response.read(), response.headers

    def index(self):
        return json.loads(self.get("/traces/index.json")[1])

    def shows(self, titles, problems=()):
        """Waits until nothing is pending, with these titles by id and these problems as `file:line`."""

        def settled():
            status, index = self.status, self.index()
            return (
                (status["digest"], status["pending"]) == (index["digest"], [])
                and {entry["id"]: entry["title"] for entry in index["lectures"]} == titles
                and [f"{problem['file']}:{problem['line']}" for problem in status["problems"]]
                == list(problems)
            )

        until(settled)

    def _request(self, path, method="GET", **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, path, headers={"Connection": "close", **headers})
        return connection.getresponse()

    def _listen(self, events):
        with events:
            for line in events:
                if line.startswith(b"data: "):
                    self.status = json.loads(line[6:])
