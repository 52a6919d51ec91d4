"""A site as one HTML file."""

from __future__ import annotations

import base64
import json
import os

from lectrace.building import disk
from lectrace.building.errors import UsageError, nearest
from lectrace.building.site.contents import INDEX, Site, read_index, settings_in
from lectrace.building.site.media_types import media_type
from lectrace.building.site.viewer import Viewer

_MARKER = b"<!--lectrace:files-->"
_OPENING = b'<script type="application/json" id="lectrace-files">'


def load_site(folder: str, only: list[str]) -> Site:
    index = read_index(folder)
    entries = {entry["id"]: entry for entry in index["lectures"]}
    site = Site(settings_in(index), Viewer())
    for identifier in only or entries:
        if identifier not in entries:
            guess = nearest(identifier, list(entries))
            raise UsageError(
                f"{folder} has no lecture `{identifier}`" + (f". Did you mean `{guess}`?" if guess else "")
            )
        entries[identifier].pop("editing", None)  # One file cannot hold Python too.
        site.adopt(entries[identifier], folder)
    return site


def check_target(file: str) -> None:
    if os.path.isdir(file):
        raise UsageError(f"{file} is a folder. Name a file, such as {os.path.join(file, 'lectures.html')}")
    if os.path.lexists(file) and (content := disk.read(file)) != b"" and _OPENING not in (content or b""):
        raise UsageError(
            f"{file} exists and is not an export. Move it away, or name another file with --output"
        )


def pack(site: Site, file: str) -> None:
    files = {
        path: data.decode(errors="replace") for path, data in {INDEX: site.index(), **site.traces}.items()
    }
    for path, source in site.media.items():
        content = base64.b64encode(b"".join(disk.chunks_of(source))).decode()
        files[path] = f"data:{media_type(path).partition(';')[0]};base64,{content}"
    # With no `<` left, nothing in a lecture can close the script element.
    payload = json.dumps(files, sort_keys=True, separators=(",", ":")).replace("<", "\\u003c").encode()
    before, marker, after = site.viewer.standalone().rpartition(_MARKER)
    if not marker:
        raise UsageError("the viewer's standalone.html has no place for the lectures. Install lectrace again")
    os.makedirs(os.path.dirname(os.path.abspath(file)), exist_ok=True)
    disk.replace(file, [before, _OPENING, payload, b"</script>", after])
