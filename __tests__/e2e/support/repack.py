"""Writes wheels of an installed package and of all that it needs: `repack.py NAME FOLDER`."""

import sys
import zipfile
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement


def repack(name: str, folder: Path) -> None:
    package = distribution(name)
    wheel = folder / f"{package.name.lower().replace('-', '_')}-{package.version}-py3-none-any.whl"
    if wheel.exists():
        return
    with zipfile.ZipFile(wheel, "w") as archive:
        for file in package.files or ():
            if file.parts[0] != ".." and file.suffix not in (".pyc", ".pyi"):
                archive.writestr(str(file), file.read_binary())
    for need in map(Requirement, package.requires or ()):
        if not need.marker or need.marker.evaluate({"extra": ""}):
            repack(need.name, folder)


repack(sys.argv[1], Path(sys.argv[2]))
