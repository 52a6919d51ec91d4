"""A Python that trusts no issuer of a server's certificate, as python.org's for macOS does at first."""

import shutil
import ssl
import subprocess
import threading
import types
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from tracing.lectures import ENV, trace

from lectrace.remote import transfer

pytestmark = pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")


@pytest.fixture
def url(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setitem(ENV, "no_proxy", "127.0.0.1")
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out cert.pem"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"https://127.0.0.1:{server.server_port}/a.png"
        server.shutdown()


def test_on_macos_the_remedy_is_the_installers_command(url, tmp_path, monkeypatch):
    monkeypatch.setattr(transfer, "sys", types.SimpleNamespace(platform="darwin", version_info=(3, 14)))
    with pytest.raises(transfer.DownloadError, match="Install Certificates.command` in .*Python 3.14"):
        transfer.download(url, str(tmp_path / "a.png"), transfer.MEDIA)


def test_a_lectures_own_download_gets_a_remedy_too(url, tmp_path):
    source = f"from urllib.request import urlopen\ndef main():\n    urlopen({url!r})\n"
    message = trace(tmp_path, source, fails=True).error["message"]
    assert "SSL_CERT_FILE" in message or "Install Certificates" in message
