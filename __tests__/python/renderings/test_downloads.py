import socket

import pytest

from edtrace import file_util
from lectrace import files
from lectrace.remote import transfer
from lectrace.remote.transfer import Bounds, DownloadError

ROOMY = Bounds(size=1000, seconds=30, silence=30)


@pytest.fixture(autouse=True)
def quick(monkeypatch, tmp_path):
    monkeypatch.setattr(transfer, "_PAUSES", (0, 0))
    monkeypatch.setattr(transfer, "_given_up", {})
    monkeypatch.chdir(tmp_path)


def cut_short(handler):
    handler.answer(200, b"half", {"Content-Length": 8})


def cut_chunk(handler):
    handler.answer(200, b"8\r\nhalf", {"Transfer-Encoding": "chunked"})


def stalled(handler):
    handler.answer(200, b"half")
    handler.server.closing.wait()


def dripping(handler):
    handler.answer(200)
    while not handler.server.closing.wait(0.01):
        handler.wfile.write(b"x")


def test_passing_faults_are_retried(web, tmp_path):
    transfer.download(web.serve("/a", 503, cut_short, b"whole"), "new/a", ROOMY)
    assert [(file.name, file.read_bytes()) for file in (tmp_path / "new").iterdir()] == [("a", b"whole")]


@pytest.mark.parametrize(
    ("reply", "bounds", "reason", "requests"),
    [
        (404, ROOMY, "the server answered 404", 1),
        (500, ROOMY, "the server answered 500", 3),
        (lambda handler: handler.answer(429, headers={"Retry-After": 3600}), ROOMY, "answered 429", 1),
        (cut_short, ROOMY, "the connection broke", 3),
        (cut_chunk, ROOMY, "the connection broke", 3),
        (lambda handler: None, ROOMY, "the connection broke", 3),
        (b"", ROOMY, "the answer is empty", 1),
        (b"x" * 1001, ROOMY, "larger than 0.001 MB", 1),
        (lambda handler: handler.answer(200, b"x" * 1001), ROOMY, "larger than", 1),
        (stalled, Bounds(1000, 30, 0.5), "silent for 0.5 s", 1),
        (dripping, Bounds(10**6, 0.1, 30), "more than 0.1 s", 1),
    ],
)
def test_a_failure_is_bounded_says_why_and_leaves_no_file(web, tmp_path, reply, bounds, reason, requests):
    with pytest.raises(DownloadError, match=reason):
        transfer.download(web.serve("/a", reply), "a", bounds)
    assert (len(web.requests), list(tmp_path.iterdir())) == (requests, [])


def test_a_host_that_keeps_turning_us_away_is_left_alone(web):
    for url in (web.serve("/a", 429), web.serve("/b", b"fine")):
        with pytest.raises(DownloadError, match="429"):
            transfer.download(url, "a", ROOMY)
    assert web.requests == ["/a"] * 3


def test_redirects_are_followed_and_odd_letters_are_quoted(web, tmp_path):
    web.serve("/caf%C3%A9%20a%2Fb", lambda handler: handler.answer(302, headers={"Location": "/b"}))
    web.serve("/b", b"moved")
    transfer.download(f"{web.base}/café a%2Fb", "a", ROOMY)
    assert (tmp_path / "a").read_bytes() == b"moved"


def test_a_closed_port_and_bad_urls_are_download_errors(web):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(DownloadError, match="refused"):
            transfer.download(f"http://127.0.0.1:{deaf.getsockname()[1]}/", "a", ROOMY)
    with pytest.raises(DownloadError, match="not a valid URL"):
        transfer.download("http://127.0.0.1:port/", "a", ROOMY)
    with pytest.raises(DownloadError, match="must start with http"):
        transfer.download("data.csv", "a", ROOMY)


def test_a_lectures_own_data_is_downloaded_once_even_in_a_script(web, tmp_path):
    url = web.serve("/d.csv?v=1", b"1,2")
    for _ in range(2):
        file_util.download_file(url, "data/d.csv")
        theirs, ours = file_util.cached(url, "edtrace"), files.cached(url, "lectrace")
    assert theirs.startswith("var/files/edtrace-") and theirs.endswith("_d_csv_v_1.csv")
    assert ours.suffix == ".csv" and files.relativize(ours).startswith(".lectrace/downloads/")
    assert {(tmp_path / path).read_bytes() for path in ("data/d.csv", theirs, ours)} == {b"1,2"}
    assert len(web.requests) == 3


def test_a_url_too_long_for_a_file_name_is_cached(web, tmp_path):
    assert (tmp_path / file_util.cached(web.serve("/" + "a" * 400, b"1"), "x")).read_bytes() == b"1"


def test_offline_missing_data_fails_the_lecture(course, web):
    url = web.serve("/d.csv", b"1")
    imports = "from edtrace.file_util import download_file"
    error = course.trace(f"download_file({url!r}, 'd.csv')", imports=imports, offline=True).error
    assert (error["message"], error["line"]) == (f"could not download {url}: the build is offline", 3)
    assert web.requests == []
