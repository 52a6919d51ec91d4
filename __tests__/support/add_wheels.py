"""`add_wheels.py MIRROR PACKAGE` packs this Python's copy of a pure package into a mirror of Pyodide."""

import hashlib
import json
import sys
import zipfile
from importlib import metadata
from pathlib import Path

mirror, names = Path(sys.argv[1]), sys.argv[2:]
lock = json.loads((mirror / "pyodide-lock.json").read_text())
installed = {one.name.lower().replace("_", "-"): one for one in metadata.distributions()}
for name in names:
    package = lock["packages"][name]
    package["depends"] = [one for one in package["depends"] if one.replace("_", "-") in installed]
    names += {one.replace("_", "-") for one in package["depends"]}.difference(names)
    wheel = mirror / package["file_name"]
    with zipfile.ZipFile(wheel, "w") as archive:
        for file in installed[name].files:
            if file.parts[0] != ".." and file.suffix not in (".pyc", ".so"):
                archive.write(file.locate(), file)
    package["sha256"] = hashlib.sha256(wheel.read_bytes()).hexdigest()
(mirror / "pyodide-lock.json").write_text(json.dumps(lock))
