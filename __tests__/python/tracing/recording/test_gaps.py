"""`@passes`, and scripts that are longer than `max_steps`."""

import random
import re

import pytest
from tracing import generated
from tracing.kernels import run_cells
from tracing.lectures import every_python, plain_output, trace

HELPER = {"_helper.py": generated.HELPER}


def script(folder, source, *python, most=200_000, **options):
    return trace(folder, source, *python, may_be_script=True, limits={"max_steps": most}, **options)


def gaps(run):
    found = run.trace.get("gaps", [])
    return [(gap["line"], gap["kind"], gap["cause"], run.lines[gap["step"]]) for gap in found]


@every_python
def test_only_the_first_passes_have_steps_each_time_a_loop_is_reached(tmp_path, python):
    run = script(tmp_path, """
        for size in (2, 4):
            for n in range(size):  # @passes 2
                print(n)
            else:
                last = n
    """, python)  # fmt: skip
    assert run.lines == [1, 2, 3, 2, 3, 2, 5, 1, 2, 3, 2, 3, 2, 5, 1]
    assert (gaps(run), run.trace["gaps"][0]["step"], run.warnings) == ([(2, "loop", "passes", 2)], 12, [])
    assert (run.steps[12]["variables"]["n"], run.steps[12]["output"][0]["text"]) == (3, "2\n3\n")


@every_python
@pytest.mark.parametrize("gates", ["", "import dis"])
def test_every_way_out_of_a_loop_without_steps(tmp_path, python, gates):
    run = trace(tmp_path, f"""
        {gates}
        def find(items):
            for item in items:  # @passes 0
                try:
                    1 / item
                except ZeroDivisionError:
                    continue
                if item == 5:
                    return item
                if item == 6:
                    break
            return -1
        def count():
            for n in range(3):  # @passes 1
                yield n
        def main():
            find([0, 5]), find([6])
            try:
                find([0, "a"])
            except TypeError:
                print(list(count()))
    """, python)  # fmt: skip
    ends = [
        (s["line"], s.get("returns"), s.get("raises", "")[:9]) for s in run.steps if s["stack"][-1] == "find"
    ]
    assert [end for end in ends if end[0] != 2] == [
        (3, 5, ""),
        (3, None, ""),
        (12, -1, ""),
        (3, None, "TypeError"),
    ]
    assert [step["line"] for step in run.steps if step["stack"][-1] == "count"] == [13, 14, 15, 14]
    assert run.printed == "[0, 1, 2]\n"


def test_passes_that_cannot_apply_get_a_warning(tmp_path):
    run = script(
        tmp_path, "x = 1  # @passes 3\nfor n in 'ab': x += 1  # @passes 1\nwhile not x: pass  # @passes"
    )
    assert [(line, message[:15]) for line, message in run.warnings] == [
        (1, "@passes belongs"),
        (3, "@passes needs a"),
    ]
    assert (len(gaps(run)), run.last["x"]) == (1, 3)


@every_python
def test_past_the_limit_what_repeats_gets_a_share_and_the_rest_keeps_its_steps(tmp_path, python):
    run = script(tmp_path, """
        import sys
        def fib(n):
            return n if n < 2 else fib(n - 1) + fib(n - 2)
        def main():
            total = 0
            for n in range(5_000):
                total += abs(fib(n % 3))
                if n > 4_997:
                    print(n), print("!", file=sys.stderr)
            big = fib(20)
            small = [fib(1) for _ in range(500)]
            for n in range(2):
                total += 1
            print(total, big, len(small))
        main()
    """, python, most=200, settings={"listed": True})  # fmt: skip
    assert gaps(run) == [(6, "loop", "limit", 6), (10, "calls", "limit", 10), (11, "calls", "limit", 11)]
    assert (run.lines[-7:], len(run.lines) < 300) == ([12, 13, 12, 13, 12, 14, 15], True)
    outputs = [item["text"] for step in run.steps for item in step.get("output", [])]
    assert outputs == ["4998\n", "!\n", "4999\n", "!\n", "3335 6765 500\n"]
    assert ([line for line, _ in run.warnings], run.outcome["met_limit"]) == ([6, 10, 11], True)


def test_tracing_is_off_in_a_gap(tmp_path):
    run = script(tmp_path, """
        from lectrace.tracing.recording.switch import gettrace
        for n in range(500):
            within = gettrace() is None
        after = gettrace() is None
    """, most=100)  # fmt: skip
    assert (run.last["within"], run.last["after"]) == (True, False)


def test_what_a_removed_output_prints_in_a_gap_stays_removed(tmp_path):
    loud = {
        "source": "for n in range(500):\n    print('noi' + 'sy')",
        "metadata": {"tags": ["remove-output"]},
    }
    assert run_cells(tmp_path, loud, "print(n)", limits={"max_steps": 100}).printed == "499\n"


@pytest.mark.parametrize("raises", [False, True])
def test_an_endless_loop_ends_at_the_time_limit(tmp_path, raises):
    limits, source = {"max_steps": 100, "timeout": 3}, "n = 0\nwhile True:\n    n += 1\n"
    run = trace(
        tmp_path, source, may_be_script=True, limits=limits, settings={"raises": raises}, fails=not raises
    )
    assert (run.trace["error"]["type"], run.trace.get("mayFail", False)) == ("Timeout", raises)
    assert run.last["n"] > 100 and run.outcome["met_limit"]


def test_a_lecture_fails_at_once_and_is_offered_passes(tmp_path):
    source = "def main():\n    for n in range(999):\n        n += 1\n"
    message = trace(tmp_path, source, limits={"max_steps": 100}, fails=True).error["message"]
    assert "`# @passes 3` on the loop in line 2," in message and "@stepover" not in message


@every_python
@pytest.mark.parametrize("seed", range(2))
def test_gaps_anywhere_change_neither_the_output_nor_the_steps_with_gates(tmp_path, python, seed):
    chance = random.Random(seed)
    source = generated.lecture(seed)
    source = source.replace("            poke(a, b)\n", "            poke(a, b)\n    print(coin(), coin())\n")
    source = re.sub(r"(?m)^ *(for|while) .*:$", lambda m: f"{m[0]}  # @passes {chance.randint(0, 9)}", source)
    gated, ungated = (
        script(
            tmp_path / name,
            f"{source}main()\n{more}",
            python,
            most=60,
            files=HELPER,
            settings={"listed": True},
        )
        for name, more in {"gated": "import os", "ungated": "import dis"}.items()
    )
    (tmp_path / "gated/talk.py").write_text(source)
    assert gated.printed == plain_output(tmp_path / "gated", python)
    assert (gated.steps, len(gaps(gated)) > 1) == (ungated.steps, True)


LOG = """
for n in range(40):  {mark}
    log = open("log.txt", "a" if n else "w")
    log.write(f"{{n}} ")
log.close()
print(open("log.txt").read())
"""
MORTALS = """
class Job:
    def __init__(self, n): self.n = n
    def __del__(self): print("done", self.n)
jobs = [Job(-n) for n in range(1, 41)]
for n in range(40):  {mark}
    job = Job(n)
    jobs.pop()
print("end")
del job
"""


@every_python
@pytest.mark.parametrize("body", [LOG, MORTALS], ids=["file", "__del__"])
@pytest.mark.parametrize("mark, most", [("# @passes 2", 1000), ("", 20)])
@pytest.mark.parametrize("in_function", [False, True])
def test_what_a_loop_without_steps_drops_is_finalised_then(tmp_path, python, body, mark, most, in_function):
    source = body.format(mark=mark)
    if in_function:
        source = "def work():" + source.replace("\n", "\n    ") + "\nwork()\n"
    run = script(tmp_path, source, python, most=most)
    expected = plain_output(tmp_path, python)
    assert gaps(run) and sorted(run.printed.split("\n")) == sorted(expected.split("\n"))
    for kept in (r"done \d+", r"done -\d+", r"done 3\d|end"):
        assert re.findall(kept, run.printed) == re.findall(kept, expected)


@every_python
def test_a_caller_sees_what_a_gap_did_to_its_values(tmp_path, python):
    run = script(tmp_path, """
        def fill(pair, source):
            for n in range(5):  # @passes 1
                pair[0].append(n)
        pair, source = ([], 1), open(__file__)
        fill(pair, source)
        pair[0].append(9)
    """, python)  # fmt: skip
    assert "[0, 1, 2, 3, 4, 9]" in str(run.steps[-1]["variables"]["pair"])


def test_a_question_in_a_loop_without_steps_waits_at_its_own_line(tmp_path):
    run = script(tmp_path, """
        for n in range(10):  # @passes 1
            if n == 3:
                input("More? ")
    """)  # fmt: skip
    assert (run.lines, run.trace["waits"], run.steps[-1]["variables"]["n"]) == ([1, 2, 1, 3], True, 3)
