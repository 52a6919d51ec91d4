"""The benchmark. docs/performance.md gives its method and current figures. Linux and macOS only."""

import argparse
import os
import platform
import subprocess
import sys

from comparison import compare_builds, compare_viewers
from editing import editing
from measuring import print_table
from saving import PACKAGES, saves
from scaling import tenfold, unstepped_work, whole_courses
from tools import ours, peer

PARTS = ("builds", "viewer", "unstepped", "courses", "saves", "editing")


def main() -> None:
    parser = argparse.ArgumentParser(prog="npm run bench --", description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="runs behind each median (3)")
    parser.add_argument("--skip", action="append", default=[], choices=(*PARTS, "edtrace"))
    parser.add_argument("--python", action="append", default=[], help="another interpreter for `unstepped`")
    options = parser.parse_args()
    wanted = set(PARTS) - set(options.skip)

    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}", flush=True)
    us = ours(sys.executable, "ours", "numpy")
    targets, longest = tenfold(us, options.rounds)
    if "builds" in wanted:
        tools = [us, peer("lectrace", "1.1.15", "numpy"), peer("lectrace", None, "numpy")]
        if "edtrace" not in options.skip:
            tools.append(peer("edtrace", None, "torch==2.13.0"))
        reached, sites = compare_builds(tools, options.rounds)
        targets += reached
        if "viewer" in wanted:
            targets += compare_viewers([*sites, ("sorting × 30", us, longest)])
    if "unstepped" in wanted:
        versions = {platform.python_version(): us}
        for python in options.python:
            version = subprocess.check_output([python, "-V"], text=True).split()[1]
            versions[version] = ours(python, f"ours-{version}")
        targets += unstepped_work(versions, options.rounds)
    if "courses" in wanted:
        targets += whole_courses(us, options.rounds)
    if "saves" in wanted:
        targets += saves(ours(sys.executable, "ours-saving", *PACKAGES), options.rounds)
    if "editing" in wanted:
        targets += editing(us)
    rows = ([asked, found, "met" if met else "MISSED"] for asked, found, met in targets)
    print_table("Targets", ["Target", "Measured", "Result"], rows)


if __name__ == "__main__":
    main()
