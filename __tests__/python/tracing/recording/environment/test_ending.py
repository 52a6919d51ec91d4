"""A script ends as Python ends it."""

import gzip
import subprocess
import zipfile

import pytest
from tracing.lectures import every_python, plain_output, trace

PET = """
class Pet:
    def __init__(self, name):
        self.name = name
    def __del__(self):
        print("Goodbye,", self.name, FAREWELL)
FAREWELL = "and thanks"
"""
SCRIPTS = {
    "finalisers": PET + "rex, pets = Pet('Rex'), [Pet('Tom'), Pet('Kit')]\npets[0].friend = pets[1]",
    "after an error": PET + "rex = Pet('Rex')\n1 / 0",
    "after exit()": PET + "import sys\nrex = Pet('Rex')\nsys.exit()",
    "generator": "def lines():\n    try:\n        yield 1\n    finally:\n        print('shut')\n"
    "reader = lines()\nnext(reader)",
    "threads, then atexit": PET + "import atexit, threading, time\nrex = Pet('Rex')\n"
    "atexit.register(print, 'exit')\n"
    "threading.Thread(target=lambda: time.sleep(0.2) or print('late')).start()\n"
    "threading.Thread(target=time.sleep, args=[600], daemon=True).start()",
}


@every_python
@pytest.mark.parametrize("name", SCRIPTS)
def test_it_prints_what_python_prints(tmp_path, python, name):
    run = trace(tmp_path, SCRIPTS[name], python, may_be_script=True, fails="error" in name)
    plain = subprocess.run([python, "talk.py"], cwd=tmp_path, capture_output=True, text=True)
    assert plain.stdout and (run.printed, run.output("stderr")) == (plain.stdout, [])


def test_files_that_it_left_open_are_whole(tmp_path):
    trace(tmp_path, """
        import gzip, zipfile
        log, packed = open("log.txt", "w"), gzip.open("log.gz", "wt")
        archive = zipfile.ZipFile("log.zip", "w")
        log.write("kept"), packed.write("kept"), archive.writestr("log", "kept")
    """, may_be_script=True)  # fmt: skip
    assert (tmp_path / "log.txt").read_bytes() == b"kept"
    assert gzip.decompress((tmp_path / "log.gz").read_bytes()) == b"kept"
    assert zipfile.ZipFile(tmp_path / "log.zip").read("log") == b"kept"


def test_a_lectures_marked_variable_is_finalised_too(tmp_path):
    run = trace(tmp_path, PET + "def main():\n    rex = Pet('Rex')  # @inspect rex\n")
    assert run.printed == plain_output(tmp_path)
