import json
import signal
import socket
import sys

import pytest
from building.sandbox import Sandbox, gated, is_running, lecture, pid_at, posix_only, until
from building.serving.serving import Serving

VIDEO = bytes(range(256)) * 1000


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    files = {"a.py": lecture("video('clip.mp4')"), "clip.mp4": VIDEO, "secret.txt": "x"}
    with Serving(Sandbox(tmp_path_factory.mktemp("served"), files), "--no-open") as server:
        server.shows({"a": "a"})
        server.video = "/" + server.index()["lectures"][0]["media"][0]
        yield server


def test_the_page_is_told_where_to_listen(server):
    status, page, headers = server.get("/?trace=a")
    assert (status, headers["Content-Type"]) == (200, "text/html; charset=utf-8")
    assert b'<meta name="lectrace-live" content="__lectrace/events">' in page
    assert json.loads(server.get("/" + server.index()["lectures"][0]["trace"])[1])["path"] == "a.py"


@pytest.mark.parametrize(
    "path",
    ["/a.py", "/secret.txt", "/../secret.txt", "/media/%2e%2e/.gitignore", "/.lectrace/", "/traces/", "/%00"],
)
def test_only_the_site_is_served(server, path):
    assert server.get(path)[0] == 404


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("LOCALHOST:1", 200),
        ("[::1]:7000", 200),
        ("other.test", 403),
        ("localhost.other.test", 403),
        ("", 403),
    ],
)
def test_the_host_header_is_checked(server, host, status):
    assert server.get("/traces/index.json", Host=host)[0] == status
    assert server.get("/__lectrace/events", "HEAD", Host=host)[0] == status


@pytest.mark.parametrize(
    ("asked", "status", "body", "answered"),
    [
        ("bytes=10-19", 206, VIDEO[10:20], "bytes 10-19/256000"),
        ("bytes=1000-", 206, VIDEO[1000:], "bytes 1000-255999/256000"),
        ("bytes=-5", 206, VIDEO[-5:], "bytes 255995-255999/256000"),
        ("bytes=255990-999999", 206, VIDEO[-10:], "bytes 255990-255999/256000"),
        ("bytes=256000-", 416, b"", "bytes */256000"),
        ("bytes=9-1", 200, VIDEO, None),
        ("bytes=0-1,5-6", 200, VIDEO, None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_video_can_seek(server, asked, status, body, answered):
    found = server.get(server.video, Range=asked)
    assert found[:2] == (status, body)
    assert (found[2]["Content-Range"], found[2]["Content-Type"]) == (answered, "video/mp4")


def test_a_taken_port_gives_way_to_the_next_free_one(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with Serving(Sandbox(tmp_path), "--no-open", "--port", str(port)) as server:
            assert f"Port {port} is taken, so this is on port {server.port}." in server.greeting
            assert server.port > port and server.status["total"] == 0


@posix_only
def test_the_browser_opens_at_once_and_ctrl_c_leaves_no_process(tmp_path):
    course = Sandbox(tmp_path / "course", {"slow.py": gated(tmp_path / "gate")})
    opened = tmp_path / "opened"
    browser = f"""{sys.executable} -c 'import sys; open("{opened}", "w").write(sys.argv[1])' %s"""
    with Serving(
        course, env={"BROWSER": browser}, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as server:
        pid = pid_at(tmp_path / "gate")
        assert until(lambda: opened.exists() and opened.read_text()) == f"http://127.0.0.1:{server.port}/"
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait() == 0
    assert not is_running(pid) and server.stderr == ""
