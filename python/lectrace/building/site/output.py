"""Writes a site to a folder that may also hold other people's files.

A list in the folder records the hash of each file that we wrote, and nothing else is replaced or removed.
New files go in first, then the two that point to them, and old ones go last: the site is always whole.
"""

from __future__ import annotations

import os

from lectrace.building import disk, schemas
from lectrace.building.errors import UsageError
from lectrace.building.site.contents import INDEX, read_index
from lectrace.building.site.viewer import PAGE
from lectrace.tracing.fingerprints import of_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Mapping

    from lectrace.building.site.contents import Site
    from lectrace.building.site.viewer import Viewer
    from lectrace.tracing.job import Notice

_LIST = ".site-files"
_SCRATCH = ".site-files.tmp"
_HEADING = "# The files that lectrace wrote here. It replaces and removes no others.\n"
_HASH_LENGTH = 12


class Output:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.warnings: list[Notice] = []
        self._prepared: dict[str, tuple[bytes, object]] = {}
        """What `prepare` left in each file, and the file's signature then."""
        if os.path.exists(folder) and not os.path.isdir(folder):
            raise UsageError(f"the output {folder} is a file. Name a folder")

    def prepare(self, viewer: Viewer) -> None:
        """Do what needs no trace, so that it overlaps with tracing and a wrong folder is refused early."""
        os.makedirs(self.folder, exist_ok=True)
        with disk.FolderLock(self.folder):
            owned = self._owned()
            self._check([*viewer.files, INDEX], viewer.files, owned)
            assets = {path: data for path, data in viewer.files.items() if path != PAGE}
            self._write(assets, viewer.hashes, owned)
            self._prepared = {path: (data, disk.signature(self._at(path))) for path, data in assets.items()}

    def publish(self, site: Site, *, keep_others: bool = False) -> None:
        os.makedirs(self.folder, exist_ok=True)
        with disk.FolderLock(self.folder):
            if keep_others:
                self._adopt_others(site)
            owned = self._owned()
            files: dict[str, bytes | str] = {**site.media, **site.traces, **site.editing, **site.viewer.files}
            if not os.path.lexists(self._at(".nojekyll")):
                files[".nojekyll"] = b""
            files[PAGE] = files.pop(PAGE)
            files[INDEX] = index = site.index()
            hashes = {path: os.path.basename(path) for path in (*site.media, *site.traces, *site.editing)}
            hashes |= site.viewer.hashes | {INDEX: disk.sha256(index), ".nojekyll": disk.sha256(b"")}
            self._check(files, files, owned)
            self._write(files, hashes, owned)
            for path in {path for path, _ in owned} - hashes.keys():
                if not self._link_on_the_way(os.path.dirname(path)) and self._is_ours(path, owned):
                    self._remove(path)
            self._record({(path, digest[:_HASH_LENGTH]) for path, digest in hashes.items()})

    def _adopt_others(self, site: Site) -> None:
        try:
            entries = read_index(self.folder)["lectures"]
        except UsageError:
            return
        for entry in entries:
            if entry["id"] not in site.entries:
                try:
                    site.adopt(entry, self.folder)
                except UsageError as error:
                    self._warn(str(error))

    def _owned(self) -> set[tuple[str, str]]:
        lines = (disk.read(self._at(_LIST)) or b"").decode(errors="replace").splitlines()
        pairs = (line.partition(" ") for line in lines if not line.startswith("#"))
        owned = {(path, digest) for digest, _, path in pairs if _is_inside(path)}
        return owned | self._inherit(has_list=bool(lines))

    def _inherit(self, has_list: bool) -> set[tuple[str, str]]:
        """Go by content after a build by lectrace 1.1, or a copy that left out the list."""
        index, page = disk.read(self._at(INDEX)) or b"", disk.read(self._at(PAGE)) or b""
        if schemas.parse(index, {"version": str, "traces": [{"id": str}]}):
            message = (
                f"{self.folder} holds a site from lectrace 1.1, whose traces and assets stay. "
                "Delete them, or the whole folder, before you publish it"
            )
            self._warn(message)
        elif has_list or not schemas.parse(
            index, {"digest": str, "lectures": [{"trace": schemas.TRACE_PATH}]}
        ):
            return set()
        is_viewer = b'<div id="root">' in page and b"lectrace" in page.lower()
        inherited = {INDEX: index} | ({PAGE: page} if is_viewer else {})
        return {(path, disk.sha256(data)[:_HASH_LENGTH]) for path, data in inherited.items()}

    def _check(
        self,
        paths: Collection[str],
        files: Mapping[str, bytes | str],
        owned: set[tuple[str, str]],
    ) -> None:
        names = {path for path, _ in owned}
        for folder in {path.rpartition("/")[0] for path in paths}:
            if link := self._link_on_the_way(folder):
                raise UsageError(f"{link} is a link or a file, where the site needs a folder. Move it away")
        for path in paths:
            # A damaged file of ours is mended, but a changed page may be someone's work.
            if (path in names and path != PAGE) or not os.path.lexists(self._at(path)):
                continue
            if not self._is_ours(path, owned) and not (path in files and self._holds(path, files[path])):
                raise UsageError(
                    f"{self._at(path)} would be overwritten, and lectrace did not write what it holds. "
                    "Move it away, or choose another folder with the `output` setting or --output"
                )

    def _write(
        self,
        files: Mapping[str, bytes | str],
        hashes: dict[str, str],
        owned: set[tuple[str, str]],
    ) -> None:
        missing = {path: content for path, content in files.items() if not self._holds(path, content)}
        if not missing:
            return
        # Recorded first, so that the next build knows them even if this one is killed.
        self._record(owned | {(path, hashes[path][:_HASH_LENGTH]) for path in missing})
        for folder in {os.path.dirname(self._at(path)) for path in missing}:
            os.makedirs(folder, exist_ok=True)
        for path, content in missing.items():
            chunks = [content] if isinstance(content, bytes) else disk.chunks_of(content)
            disk.replace(self._at(path), chunks, self._at(_SCRATCH))

    def _record(self, owned: set[tuple[str, str]]) -> None:
        content = (_HEADING + "".join(f"{digest} {path}\n" for path, digest in sorted(owned))).encode()
        if not self._holds(_LIST, content):
            disk.replace(self._at(_LIST), [content], self._at(_SCRATCH))
        disk.remove(self._at(_SCRATCH))

    def _holds(self, path: str, content: bytes | str) -> bool:
        if path in self._prepared and self._prepared[path] == (content, disk.signature(self._at(path))):
            return True
        if isinstance(content, bytes):
            return disk.read(self._at(path)) == content
        return not os.path.islink(self._at(path)) and schemas.is_named_by(path, of_file(self._at(path)))

    def _is_ours(self, path: str, owned: set[tuple[str, str]]) -> bool:
        data = disk.read(self._at(path))
        # git may have changed the line ends of a committed site.
        forms = () if data is None else (data, data.replace(b"\r\n", b"\n"))
        return any((path, disk.sha256(form)[:_HASH_LENGTH]) in owned for form in forms)

    def _link_on_the_way(self, folder: str) -> str | None:
        while folder:
            if os.path.islink(self._at(folder)) or os.path.isfile(self._at(folder)):
                return self._at(folder)
            folder = os.path.dirname(folder)
        return None

    def _remove(self, path: str) -> None:
        disk.remove(self._at(path))
        while path := os.path.dirname(path):
            try:
                os.rmdir(self._at(path))
            except OSError:
                return

    def _warn(self, message: str) -> None:
        if all(warning["message"] != message for warning in self.warnings):
            self.warnings.append({"file": "", "line": 0, "message": message})

    def _at(self, path: str) -> str:
        return self.folder + os.sep + path.replace("/", os.sep)


def _is_inside(path: str) -> bool:
    return not any(c in path for c in "\\:\0") and all(
        part not in ("", ".", "..") for part in path.split("/")
    )
