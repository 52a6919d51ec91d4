"""Lectures that go wrong cost only themselves, keep their steps, and name the cause and line."""

import os
import re
import sys
import time

import pytest
from tracing.lectures import every_python, trace

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def failing(tmp_path, statement, python=sys.executable, **limits):
    source = "import ctypes, os, signal, sys, time\n"
    source += f"def main():\n    before = 1  # @inspect before\n    {statement}\n"
    source += "def spin():\n    while True: pass\ndef descend(n):\n    return descend(n + 1)\n"
    run = trace(tmp_path, source, python, limits=limits, fails=True)
    assert run.steps[0]["variables"] == {"before": 1}
    published = run.trace["error"]
    assert run.error["message"].startswith(published["message"]) and published["line"] == run.error["line"]
    assert not re.search(r"`(timeout|max_steps|# @)|requirements\.txt|base case", str(published))
    assert "lectrace" + os.sep not in run.error["traceback"]
    return run.error["type"], run.error["line"], run.error["message"]


@pytest.mark.parametrize(
    ("statement", "limits", "cause", "line", "words"),
    [
        ("spin()", {"max_steps": 500}, "StepLimit", 6, "@stepover"),
        (
            "try: spin()\n    except BaseException: spin()",
            {"max_steps": 500},
            "StepLimit",
            7,
            "Line 7 is the busiest",
        ),
        ("spin()  # @stepover", {"timeout": 2}, "Timeout", 6, "after 2 s"),
        ("time.sleep(600)", {"timeout": 2}, "Timeout", 4, "raise `timeout`"),
        pytest.param("sum(range(10**15))", {"timeout": 2}, "Timeout", 4, "after 2 s", id="stuck in C"),
        ("os._exit(0)", {}, "Exit", 4, "os._exit(0)"),
        ("sys.exit(3)", {}, "SystemExit", 4, "status 3"),
        ("input('Name? ')", {}, "EOFError", 4, "no keyboard"),
        ("import no_such_package", {}, "ModuleNotFoundError", 4, "requirements.txt"),
        ("raise ValueError(f'{object()} \\ud800')", {}, "ValueError", 4, "<object object> \ud800"),
        pytest.param("os.kill(os.getpid(), signal.SIGKILL)", {}, "Crash", 3, "memory", marks=posix),
    ],
)
def test_the_cause_and_line_are_named(tmp_path, statement, limits, cause, line, words):
    found = failing(tmp_path, statement, **limits)
    assert found[:2] == (cause, line)
    assert words in found[2]


@posix
@every_python
def test_a_crash_is_blamed_on_its_own_line(tmp_path, python):
    cause, line, message = failing(tmp_path, "ctypes.string_at(0)", python)
    assert (cause, line, "segmentation fault, on this line" in message) == ("Crash", 4, True)


@every_python
def test_runaway_recursion(tmp_path, python):
    cause, line, message = failing(tmp_path, "descend(0)", python)
    assert (cause, "base case" in message) == ("RecursionError", True)
    assert line in (7, 8)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_memory_exhaustion_under_a_cap(tmp_path):
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28))\n"
    cause, line, message = failing(tmp_path, f"{cap}    hoard = [str(n) * 99 for n in range(10**9)]")
    assert (cause, line, "out of memory" in message) == ("MemoryError", 5, True)


def test_a_fault_in_a_helper_names_the_helper_and_the_lecture(tmp_path):
    files = {"_tools.py": "import json\ndef load():\n    json.loads('{')\n"}
    run = trace(tmp_path, "import _tools\ndef main():\n    _tools.load()\n", files=files, fails=True)
    assert (run.error["file"], run.error["line"]) == ("_tools.py", 3)
    assert run.error["traceback"].split("\n")[1] == '  File "talk.py", line 3, in main'
    assert '"json/decoder.py"' in run.error["traceback"]
    assert not run.outcome["reusable"]


@pytest.mark.parametrize(
    ("source", "cause", "line", "words"),
    [
        (b"def main():\n    x = '\xe9'\n", "SyntaxError", 2, "0xE9"),
        ("def main(): pass".encode("utf-16-le"), "SyntaxError", 1, "UTF-16"),
        (b"def main():\n\tx = 1\n        y = 2\n", "TabError", 3, "tabs"),
        (b"x = 1\nreturn x\n", "SyntaxError", 2, "outside function"),
        (b"import lectrace\n", "NoMain", 0, "def main()"),
        (b"x = 1 / 0\ndef main(): pass\n", "ZeroDivisionError", 1, "zero"),
    ],
)
def test_a_lecture_that_cannot_start(tmp_path, source, cause, line, words):
    error = trace(tmp_path, source, fails=True).error
    assert (error["type"], error["file"], error["line"]) == (cause, "talk.py", line)
    assert words in error["message"]


def test_exit_with_zero_is_an_ordinary_end(tmp_path):
    run = trace(tmp_path, "import sys\ndef main():\n    print(1)\n    sys.exit(0)\n    print(2)\n")
    assert (run.lines, run.outcome["reusable"]) == ([3, 4], True)


@pytest.mark.parametrize("write", ["print('x' * 999_999)", "os.write(1, b'x' * 1_000_000)"])
def test_a_flood_of_output_is_cut(tmp_path, write):
    source = f"import os\ndef main():\n    for _ in range(200):\n        {write}\n"
    run = trace(tmp_path, source, limits={"max_output": 1_000})
    assert run.output("stdout") == [(4, "x" * 1_000)]
    assert "199,999,000 more bytes" in run.output("stderr")[0][1]
    assert [line for line, message in run.warnings if "max_output" in message] == [4]


def test_a_lecture_may_change_its_folder_and_its_streams(tmp_path):
    run = trace(tmp_path, """
        import io, os, sys
        from lectrace import text
        def main():
            os.chdir(os.path.expanduser("~"))
            sys.stdout = sys.stderr = None
            os.close(1)
            text("still here")
    """)  # fmt: skip
    assert run.output("text") == [(7, "still here")]


@posix
def test_threads_and_children_left_running_are_ended(tmp_path):
    run = trace(tmp_path, """
        import subprocess, threading, time
        def main():
            threading.Thread(target=time.sleep, args=[600]).start()
            child = subprocess.Popen(["sleep", "600"]).pid  # @inspect child
    """)  # fmt: skip
    for _ in range(200):
        if not is_running(run.last["child"]):
            break
        time.sleep(0.05)
    assert not is_running(run.last["child"])


def is_running(pid):
    return os.popen(f"ps -o stat= -p {pid:d}").read().strip()[:1] not in ("", "Z")


@every_python
@pytest.mark.parametrize("method", ["spawn", pytest.param("fork", marks=posix), None])
def test_multiprocessing_runs_the_lectures_functions(tmp_path, method, python):
    run = trace(tmp_path, f"""
        import multiprocessing
        from lectrace import text
        def main():
            with multiprocessing.get_context({method!r}).Pool(2) as pool:
                squares = pool.map(square, [2, 3])  # @inspect squares
        def square(n):
            text("not shown")
            return n * n
    """, python, path="01.talk.py")  # fmt: skip
    assert (run.last, run.output("text")) == ({"squares": [4, 9]}, [])
