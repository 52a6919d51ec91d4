"""Fingerprints of what every lecture depends on outside its course."""

from __future__ import annotations

import os
import sys

from lectrace.building import disk
from lectrace.tracing import fingerprints
from lectrace.tracing.installation import HOME, PACKAGE

PYTHON = [sys.implementation.name, *sys.version_info, sys.platform]


def own_code() -> str:
    """The source and not the version number, since a git URL installs any commit."""
    found = []
    for top in (PACKAGE, os.path.join(HOME, "edtrace")):
        for folder, inner, names in os.walk(top):
            inner[:] = [name for name in inner if name not in ("__pycache__", "_viewer", "cli", "serving")]
            found += [
                disk.read(os.path.join(folder, n), links=True) or b"" for n in names if n.endswith(".py")
            ]
    return disk.sha256(b"\0".join(sorted(found)))


def installed_packages() -> str:
    """Names and versions, and for a package from a URL, the commit or archive that it came from."""
    found = []
    for folder in sys.path:
        try:
            names = os.listdir(folder)
        except OSError:
            continue
        for name in names:
            if name.endswith((".dist-info", ".egg-info", ".egg-link", ".egg")):
                found.append(f"{name} {fingerprints.of_file(os.path.join(folder, name, 'direct_url.json'))}")
    return disk.digest_of(sorted(found))
