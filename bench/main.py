"""The benchmark. docs/performance.md gives its method and current figures. Linux and macOS only."""

import argparse
import os
import platform
import subprocess
import sys

from comparison import compare_builds
from editing import editing
from notebooks import PACKAGES, compare_with_jupyter
from saving import saves
from scaling import tenfold, unstepped_work, whole_courses
from tools import ours, peer
from values import LIBRARIES, awkward_values
from viewers import compare_viewers

PARTS = ("builds", "viewer", "unstepped", "courses", "notebook", "values", "saves", "editing")


def main() -> None:
    parser = argparse.ArgumentParser(prog="npm run bench --", description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="runs behind each median (3)")
    parser.add_argument("--skip", action="append", default=[], choices=PARTS)
    parser.add_argument("--python", action="append", default=[], help="another interpreter for `unstepped`")
    options = parser.parse_args()
    wanted = set(PARTS) - set(options.skip)

    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}", flush=True)
    us = ours(sys.executable, "ours", "numpy")
    if "builds" in wanted:
        sites = compare_builds(us, peer("lectrace", "numpy"), options.rounds)
        if "viewer" in wanted:
            compare_viewers([*sites, ("sorting × 30", us, tenfold(us, options.rounds))])
    if "unstepped" in wanted:
        versions = {platform.python_version(): us}
        for python in options.python:
            version = subprocess.check_output([python, "-V"], text=True).split()[1]
            versions[version] = ours(python, f"ours-{version}")
        unstepped_work(versions, options.rounds)
    if "courses" in wanted:
        whole_courses(us, options.rounds)
    if "notebook" in wanted:
        compare_with_jupyter(ours(sys.executable, "ours-notebook", *PACKAGES), options.rounds)
    if wanted & {"values", "saves"}:
        with_libraries = ours(sys.executable, "ours-libraries", *LIBRARIES)
        if "values" in wanted:
            awkward_values(with_libraries, options.rounds)
        if "saves" in wanted:
            saves(with_libraries, options.rounds)
    if "editing" in wanted:
        editing(us)


if __name__ == "__main__":
    main()
