"""What editing costs a reader: the bytes, and the time from Run to the screen."""

import json
import shutil
import subprocess

from measuring import print_table, size
from tools import ROOT, Tool


def editing(us: Tool) -> None:
    course = us.course("editing", {})
    made = shutil.ignore_patterns("_site", ".lectrace")
    shutil.copytree(ROOT / "examples", course, ignore=made, dirs_exist_ok=True)
    settings = course / "lectrace.toml"
    if "editable" not in settings.read_text():
        settings.write_text(settings.read_text() + "editable = true\n")
    us.build(course, "--runtime", str(ROOT / "node_modules/pyodide"))

    found = {}
    for entry in json.loads((course / "_site/traces/index.json").read_bytes())["lectures"]:
        if "editing" in entry:
            path = json.loads((course / "_site" / entry["trace"]).read_bytes())["path"]
            native = [us.python.with_name("lectrace"), "run", path]
            command = ["node", ROOT / "bench/editing.js", course / "_site", entry["id"], *native]
            found[entry["id"]] = json.loads(subprocess.check_output(command, cwd=course))
    times = ("start", "spare", "first", "run", "native")
    print_table(
        "Editing, in ms",
        [
            "Example",
            "Edit to ready",
            "Next interpreter",
            "First run",
            "Run to screen",
            "`lectrace run`",
            "Ratio",
        ],
        (
            [name, *(f"{row[time]:,.0f}" for time in times), f"{row['run'] / row['native']:.2f}"]
            for name, row in found.items()
        ),
    )
    sizes = [size(max(row[key] for row in found.values())) for key in ("before", "editor", "download")]
    print_table("Editing, gzipped", ["Loaded before Edit", "The editor", "The first download"], [sizes])
