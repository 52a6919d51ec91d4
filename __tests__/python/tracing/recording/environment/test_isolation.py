"""The lecture and the tracer stay out of each other's way."""

import subprocess
import sys

import pytest
from tracing.lectures import ENV, every_python, plain_output, trace, write


@every_python
@pytest.mark.parametrize("directive", ["", "# @stepover"])
@pytest.mark.parametrize("setting", ["pass", "sys.setrecursionlimit(150)"])
def test_the_stack_overflows_where_it_does_under_plain_python(tmp_path, python, directive, setting):
    run = trace(tmp_path, f"""
        import sys
        def depth(n):
            try:
                return depth(n + 1)
            except RecursionError:
                return n
        def skipped(n):  # @stepover
            try:
                return skipped(n + 1)
            except RecursionError:
                return n
        print(depth(0))
        def main():
            {setting}
            for _ in range(3):
                print(depth(0), skipped(0), sys.getrecursionlimit())  {directive}
            print("still stepped")
    """, python)  # fmt: skip
    assert run.printed == plain_output(tmp_path, python)
    assert (run.lines[-1], run.warnings) == (17, [])


@every_python
def test_no_name_of_ours_shows(tmp_path, python):
    run = trace(tmp_path, """
        import builtins
        total = 0
        def names(a):  # @stepover
            global total
            total += 1
            return dir(), sorted(locals())
        def main():
            print(names(1), names(2), total, type(__builtins__).__name__)
            print([name for name in (*dir(builtins), *globals()) if "lectrace" in name])
    """, python)  # fmt: skip
    assert run.printed == plain_output(tmp_path, python)


def test_mocks_neither_break_nor_count_our_calls(tmp_path):
    targets = "builtins.open builtins.isinstance os.path.exists os.path.abspath os.listdir os.stat"
    run = trace(tmp_path, f"""
        import io
        from unittest.mock import patch
        from lectrace import image, text
        def main():
            for target in {targets.split()}:
                calls = []
                with patch(target, lambda *arguments: calls.append(arguments)):
                    work({{"b", "a"}})
                print(target, len(calls))
        def work(letters):
            words = io.open("words.txt").read()
            image("dot.svg")
            text(words)
    """, files={"words.txt": "real", "dot.svg": "<svg />"})  # fmt: skip
    assert run.printed == plain_output(tmp_path)
    assert {text for _, text in run.output("text")} == {"real"}
    assert run.outcome["files"]["words.txt"]


@every_python
def test_helpers_named_like_standard_modules_are_the_courses(tmp_path, python):
    files = {
        "token.py": "class Token:\n    def __repr__(self): return 'mine'\n",
        "fractions.py": "class Fraction:\n    def __init__(self): self._top = 1\n",
        "opcode.py": "ADD = 1\n",
    }
    run = trace(tmp_path, """
        import dataclasses, statistics
        import fractions, opcode, token
        def main():
            mine = token.Token(), fractions.Fraction(), opcode.ADD, statistics.mean([1, 2])  # @inspect mine
            import token as again
            again.missing
    """, python, files=files, fails=True)  # fmt: skip
    assert run.last == {"mine": ["mine", {"_top": 1}, 1, 1.5]}
    assert (run.error["type"], run.error["line"]) == ("AttributeError", 6)


def test_bytecode_cached_inside_the_course_is_no_input(tmp_path):
    write(
        tmp_path, {"talk.py": "import lectrace\ndef main():\n    open('data.txt').read()\n", "data.txt": "1"}
    )
    environment = {**ENV, "PYTHONPYCACHEPREFIX": str(tmp_path / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    for flags, status in (([], "traced"), (["--no-incremental"], "traced"), ([], "reused")):
        command = [sys.executable, "-m", "lectrace", "build", *flags]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert (done.returncode, f"1 {status}" in done.stdout) == (0, True), done.stdout + done.stderr


@pytest.mark.parametrize(
    ("broken", "place"),
    [
        ("values.heap'].Heap.refresh", "recorder.py"),
        ("tracing.journal'].Journal.save", "execution.py"),
    ],
)
def test_a_fault_of_ours_is_reported_as_ours(tmp_path, broken, place):
    run = trace(tmp_path, f"""
        import sys
        def main():
            items = []  # @inspect items
            try:
                sys.modules['lectrace.{broken} = None
                items.append(1)
            except Exception:
                pass
    """, fails=True)  # fmt: skip
    assert run.error["type"] == "InternalError"
    assert "no fault of the lecture's" in run.error["message"]
    assert place in run.error["traceback"]


def test_main_exits_with_the_status_of_a_failure(tmp_path):
    write(tmp_path, {"talk.py": "import lectrace\ndef main():\n    1 / 0\n"})
    command = [sys.executable, "-c", "from lectrace.cli import main; main()", "build"]
    assert subprocess.run(command, cwd=tmp_path, env=ENV, capture_output=True).returncode == 1
