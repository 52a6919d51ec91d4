"""One download, bounded in time, size and attempts. The file appears whole or not at all."""

from __future__ import annotations

import os
import sys
import time

from lectrace import __version__, _retry, _session

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import BinaryIO, TypeAlias

    Check: TypeAlias = Callable[[str], str | None]
    """Says what is wrong with a downloaded file, if anything."""

_PAUSES = (0.5, 2.0)
"""Seconds before each further attempt."""
_LONGEST_PAUSE = 10
_WORTH_RETRYING = (408, 425, 429, 500, 502, 503, 504)
_NO_ISSUER = (2, 18, 19, 20)
"""OpenSSL's codes for a chain of certificates that ends in none that is trusted."""

_given_up: dict[str, str] = {}
"""Hosts that stalled or kept turning us away. A hundred citations must not each wait for the same one."""


class Bounds:
    def __init__(self, size: int, seconds: float, silence: float) -> None:
        self.size = size
        self.seconds = seconds
        """For all attempts together."""
        self.silence = silence
        """How long the server may send nothing."""


MEDIA = Bounds(size=100_000_000, seconds=60, silence=15)
DATA = Bounds(size=4_000_000_000, seconds=600, silence=30)


class DownloadError(OSError):
    def __init__(self, url: str, reason: str, *, passing: bool = True) -> None:
        super().__init__(f"could not download {url}: {reason}")
        self.passing = passing
        """Whether another build with the same settings may fare better."""


class _Failure(Exception):
    def __init__(self, reason: str, *, pause: float | None = None, host_wide: bool = False) -> None:
        self.reason = reason
        self.pause = pause
        """The least wait before another attempt; None if that is pointless."""
        self.host_wide = host_wide


def download(url: str, destination: str, bounds: Bounds, check: Check | None = None) -> None:
    if _session.current is not None and _session.current.offline:
        raise DownloadError(url, "the build is offline", passing=False)
    if not url.lower().startswith(("http://", "https://")):
        raise DownloadError(url, "it must start with http:// or https://", passing=False)
    host = url.split("/")[2]
    if host in _given_up:
        raise DownloadError(url, _given_up[host])
    folder = os.path.dirname(destination) or "."
    os.makedirs(folder, exist_ok=True)
    partial = os.path.join(folder, f".{os.urandom(8).hex()}.part")
    try:
        _persevere(url, partial, bounds)
        if check and (fault := check(partial)):
            raise _Failure(fault)
        _retry.replace(partial, destination)
    except _Failure as failure:
        if failure.host_wide:
            _given_up[host] = failure.reason
        raise DownloadError(url, failure.reason) from None
    finally:
        if os.path.exists(partial):
            _retry.remove(partial)


def advice_on_certificates(error: object) -> str:
    """Nothing, unless the error says that Python trusts no issuer of a server's certificate."""
    if (
        getattr(getattr(error, "reason", None), "verify_code", getattr(error, "verify_code", 0))
        not in _NO_ISSUER
    ):
        return ""
    if sys.platform == "darwin":
        folder = "/Applications/Python {}.{}".format(*sys.version_info)
        return f"If your Python is from python.org, open `Install Certificates.command` in {folder}"
    return "Install the system's certificates, or set SSL_CERT_FILE to a file with those of your network"


def _persevere(url: str, partial: str, bounds: Bounds) -> None:
    deadline = time.monotonic() + bounds.seconds
    for usual in (*_PAUSES, None):
        try:
            with open(partial, "wb") as file:
                return _attempt(url, file, bounds, deadline)
        except _Failure as failure:
            if usual is None or failure.pause is None:
                raise
            pause = max(usual, failure.pause)
            if pause > _LONGEST_PAUSE or time.monotonic() + pause >= deadline:
                raise
            time.sleep(pause)


def _attempt(url: str, file: BinaryIO, bounds: Bounds, deadline: float) -> None:
    from http.client import HTTPException, InvalidURL
    from urllib.error import HTTPError
    from urllib.parse import quote
    from urllib.request import Request, urlopen

    too_large = _Failure(f"it is larger than {bounds.size / 1e6:g} MB")
    headers = {"User-Agent": f"Mozilla/5.0 (compatible; lectrace/{__version__})", "Accept": "*/*"}
    try:
        request = Request(quote(url, safe="%/:?#[]@!$&'()*+,;="), headers=headers)
        with urlopen(request, timeout=bounds.silence) as response:
            promised = response.length
            if promised and promised > bounds.size:
                raise too_large
            while chunk := response.read1(1 << 16):
                file.write(chunk)
                if file.tell() > bounds.size:
                    raise too_large
                if time.monotonic() > deadline:
                    raise _Failure(f"it took more than {bounds.seconds:g} s")
    except HTTPError as error:
        error.close()
        asked = error.headers.get("Retry-After", "")
        pause = (int(asked) if asked.isdecimal() else 0) if error.code in _WORTH_RETRYING else None
        raise _Failure(
            f"the server answered {error.code}", pause=pause, host_wide=error.code == 429
        ) from None
    except (ValueError, InvalidURL):
        raise _Failure("it is not a valid URL") from None
    except (OSError, HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise _Failure(f"the server was silent for {bounds.silence:g} s", host_wide=True) from None
        if isinstance(cause, ConnectionResetError | HTTPException):
            raise _Failure("the connection broke", pause=0) from None
        if advice := advice_on_certificates(cause):
            raise _Failure(f"its certificate could not be checked. {advice}") from None
        raise _Failure(getattr(cause, "strerror", None) or str(cause)) from None
    if promised and file.tell() < promised:
        raise _Failure("the connection broke", pause=0)
    if not file.tell():
        raise _Failure("the answer is empty")
