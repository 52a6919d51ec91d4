"""Where a lecture runs, what it can import, and what it is found to depend on."""

import hashlib
import re

import pytest
from tracing.lectures import trace

PLAIN = "from lectrace import text\n\ndef main():\n    word = 'café'  # @inspect word\n    text(word)\n"


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode(),
        PLAIN.encode("utf-16"),
        PLAIN.replace("    ", "\t").rstrip().encode(),
        ("# coding: cp1252\n" + PLAIN.replace("\n\n", "\n")).encode("cp1252"),
    ],
    ids=["bom and crlf", "cr", "utf-16", "tabs, no final newline", "code page"],
)
def test_a_lecture_reads_the_same_however_it_was_saved(tmp_path, saved):
    run = trace(tmp_path, saved)
    assert (run.lines, run.last, run.output("text")) == ([4, 5], {"word": "café"}, [(5, "café")])


@pytest.mark.parametrize(
    "path", ["random.py", "main.py", "json.py", "lectrace/search.py", "numpy.py", "a.b #1.py"]
)
def test_no_file_name_confuses_the_tracer(tmp_path, path):
    neighbours = {f"{name}.py": PLAIN for name in ("bisect", "traceback", "hashlib", "tempfile")}
    run = trace(tmp_path, """
        import dataclasses, json, pickle, random, tempfile
        import numpy
        from lectrace import text
        @dataclasses.dataclass
        class Die:
            face: int
        def main():
            die = pickle.loads(pickle.dumps(Die(random.choice([4]))))  # @inspect die
            text(json.dumps(int(numpy.ones(1)[0])))
    """, path=path, files=neighbours)  # fmt: skip
    assert (run.last, run.output("text")) == ({"die": {"face": 4}}, [(9, "1")])


def test_the_lectures_folder_comes_before_the_root_and_before_the_library(tmp_path):
    files = {
        "_a.py": "V = 'root'",
        "unit/_a.py": "V = 'unit'",
        "_b.py": "V = 'root'",
        "unit/queue.py": "V = 'own'",
    }
    source = "import _a, _b, queue\ndef main():\n    found = _a.V, _b.V, queue.V  # @inspect found\n"
    assert trace(tmp_path, source, path="unit/talk.py", files=files).last == {
        "found": ["unit", "root", "own"]
    }
    assert not list(tmp_path.rglob("__pycache__"))


def test_our_packages_win_over_others_of_their_name(tmp_path):
    files = {f"{name}/__init__.py": "raise ImportError('the other one')" for name in ("edtrace", "lectrace")}
    source = "import edtrace, lectrace\ndef main():\n    edtrace.text('a'), lectrace.text('b')\n"
    assert trace(tmp_path, source, files=files).output("text") == [(3, "a"), (3, "b")]


def test_what_was_read_is_recorded_as_it_was_then(tmp_path):
    files = {"_helper.py": "", "_unused.py": "", "data/a.txt": "old", "pictures/x": ""}
    run = trace(tmp_path, """
        import os, pathlib
        import _helper
        def main():
            pathlib.Path("data/a.txt").read_text()
            pathlib.Path("data/a.txt").write_text("new")
            pathlib.Path("scratch").write_text("mine")
            pathlib.Path("scratch").read_text()
            os.listdir("pictures")
            try:
                open("optional.csv")
            except OSError:
                import decimal
    """, files=files)  # fmt: skip
    recorded = run.outcome["files"]
    assert [path for path, digest in recorded.items() if digest] == ["_helper.py", "data/a.txt", "talk.py"]
    assert recorded["data/a.txt"] == hashlib.sha256(b"old").hexdigest()
    assert (recorded["optional.csv"], recorded["decimal.py"]) == (None, None)
    assert list(run.outcome["folders"]) == ["pictures"]


def test_a_trace_is_the_same_in_any_folder(tmp_path):
    source = """
        import pathlib, threading
        class Node:
            def __init__(self, n):
                self.n = n
        def main():
            path = pathlib.Path(__file__).parent / "a.png"
            show(path, {"x", "y", "z"}, {Node(2), Node(1)}, threading.Lock())
        def show(path, letters, nodes, lock):
            print(path, list(letters))
    """
    first, second = (trace(tmp_path / name, source) for name in ("one", "a longer näme"))
    assert first.text == second.text
    assert first.steps[-2]["variables"]["path"] == "a.png"


def test_printed_addresses_are_numbered(tmp_path):
    source = "def main():\n    a, b = object(), object()\n    print(a, b, a, '<T at 0x7f00deadbeef>')\n"
    [(_, printed)] = trace(tmp_path, source).output("stdout")
    assert re.findall(r"0x\w+", printed) == ["0x0001", "0x0002", "0x0001", "0x7f00deadbeef"]


def test_the_lecture_is_the_main_module(tmp_path):
    run = trace(tmp_path, '''
        import doctest, timeit
        def double(n):  # @stepover
            """
            >>> double(2)
            4
            """
            return 2 * n
        def main():
            timeit.timeit("double(1)", "from __main__ import double", number=1)
            tried = doctest.testmod().attempted  # @inspect tried
    ''')  # fmt: skip
    assert run.last == {"tried": 1}


def test_a_database_is_a_dependency_and_a_folder_of_the_lectures_making_is_none(tmp_path):
    run = trace(tmp_path, """
        import os, sqlite3, tempfile
        def main():
            sqlite3.connect("file:marks.db?mode=ro", uri=True)
            with tempfile.TemporaryDirectory() as folder:
                os.listdir(folder)
    """, files={"marks.db": b""})  # fmt: skip
    assert (bool(run.outcome["files"]["marks.db"]), run.outcome["folders"]) == (True, {})
