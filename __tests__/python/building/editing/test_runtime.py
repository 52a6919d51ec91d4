"""Pyodide's files, from a mirror on loopback."""

import functools
import http.server
import json
import threading

import pytest
from building.sandbox import PROJECT, Sandbox, lecture

from lectrace.building import disk
from lectrace.building.editing import runtime

PACKAGE = PROJECT / "node_modules/pyodide"
FILES = {"a.py": lecture(), "lectrace.toml": "[lectrace]\neditable = true\n"}


class Mirror(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path[1:])
        if self.path[1:] in self.server.wrong:
            self.path = "/README.md"
        super().do_GET()

    def log_message(self, *words):
        pass


@pytest.fixture
def mirror():
    with http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Mirror, directory=PACKAGE)) as server:
        server.asked, server.wrong, server.url = [], [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def warning_of(course, *words, **options):
    report = course.report(*words, **options)
    assert "editing" not in course.entries()["a"]
    (warning,) = report["warnings"]
    return warning["message"]


def test_the_pinned_files_are_those_of_the_npm_package():
    assert json.loads((PACKAGE / "package.json").read_bytes())["version"] == runtime.VERSION
    pinned = runtime.CORE | {runtime.LOCK: runtime.LOCK_HASH}
    assert {name: disk.sha256((PACKAGE / name).read_bytes()) for name in pinned} == pinned


def test_the_default_source_is_checked_lock_file_and_all(tmp_path, mirror, monkeypatch):
    monkeypatch.setattr(runtime, "CDN", mirror.url)
    mirror.wrong = [runtime.LOCK]
    with pytest.raises(runtime.Obstacle, match="pyodide-lock.json is damaged"):
        runtime.Runtime(None, str(tmp_path), offline=False)
    mirror.wrong = []
    assert runtime.Runtime(None, str(tmp_path), offline=False).providers("PIL") == ["pillow"]
    assert runtime.Runtime(None, str(tmp_path), offline=True).providers("torch") == []
    assert mirror.asked == [*runtime.CORE, runtime.LOCK, runtime.LOCK]
    with pytest.raises(runtime.Obstacle, match="not in the cache, and the build is offline"):
        runtime.Runtime(None, str(tmp_path / "empty"), offline=True)


def test_a_mirrors_files_are_cached_and_a_damaged_copy_is_fetched_again(tmp_path, mirror):
    course = Sandbox(tmp_path, FILES)
    course.build("--runtime", mirror.url)
    (course.cache / "downloads" / f"pyodide-{runtime.CORE['pyodide.mjs']}").write_text("damaged")
    course.build("--runtime", mirror.url)
    assert mirror.asked == [*runtime.CORE, runtime.LOCK, "pyodide.mjs", runtime.LOCK]
    mirror.shutdown()
    mirror.server_close()
    assert course.report("--runtime", mirror.url)["warnings"] == []
    assert all((course.site / path).is_file() for path in course.entries()["a"]["editing"]["files"])


def test_without_the_runtime_the_site_is_built_with_a_warning(tmp_path, mirror):
    course = Sandbox(tmp_path, FILES)
    assert "pyodide.mjs is missing. Build again, or give --runtime" in warning_of(
        course, "--runtime", "nowhere"
    )
    assert "the server answered 404" in warning_of(course, "--runtime", f"{mirror.url}/other")
    mirror.wrong = ["pyodide.asm.wasm"]
    assert "pyodide.asm.wasm is damaged, or is not that of" in warning_of(course, "--runtime", mirror.url)


def test_a_package_that_cannot_be_had_costs_only_its_lectures(tmp_path, mirror):
    course = Sandbox(tmp_path, FILES | {"a.py": lecture(top="import iniconfig"), "b.py": lecture()})
    mirror.wrong = [json.loads((PACKAGE / runtime.LOCK).read_bytes())["packages"]["iniconfig"]["file_name"]]
    assert f"{mirror.wrong[0]} is damaged" in warning_of(course, "--runtime", mirror.url)
    assert "editing" in course.entries()["b"]
