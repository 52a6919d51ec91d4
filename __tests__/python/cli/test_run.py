import json

from building.sandbox import Sandbox, lecture, posix_only

FIBONACCI = """\
def main():
    size = 9
    result = fib(size)

def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)
"""


def steps(done):
    return [json.loads(row) for row in done.stdout.splitlines()]


def test_the_summary_says_where_stepover_belongs_and_what_it_saves(tmp_path):
    course = Sandbox(tmp_path, {"a.py": FIBONACCI})
    listed = steps(course.run("run", "a.py", "--steps"))
    inside = sum("fib" in step["stack"] for step in listed)
    first, _, _, busiest, recursive, *_, hint = course.run("run", "a.py").stdout.splitlines()
    assert first.startswith(f"a.py: {len(listed)} steps in ") and " kB" in first
    assert busiest.split(maxsplit=3) == [str(inside + 2), str(inside), "3", "result = fib(size)"]
    assert recursive.split()[1:3] == [str(sum(step["stack"].count("fib") > 1 for step in listed)), "8"]
    assert hint == f"`# @stepover` on line 3 would leave out the {inside} steps inside its calls."
    assert not course.site.exists()


def test_inspect_all_shows_unmarked_variables(tmp_path):
    course = Sandbox(tmp_path, {"a.py": FIBONACCI})
    assert steps(course.run("run", "a.py", "--steps"))[-1]["variables"] == {}
    assert steps(course.run("run", "a.py", "--steps", "-I"))[-1]["variables"] == {"size": 9, "result": 34}


def test_a_failure_lists_its_steps_and_reports_on_standard_error(tmp_path):
    course = Sandbox(tmp_path, {"week/a.py": lecture("x = []  # @inspct x", "x[0]")})
    done = course.run("run", "week/a.py", "--steps", status=1)
    assert [step["line"] for step in steps(done)] == [4, 5]
    assert done.stderr.startswith("week/a.py:4: warning: ")
    assert "\nweek/a.py:5: IndexError: list index out of range\n" in done.stderr and "x[0]" in done.stderr


def test_steps_are_utf8_and_one_line_each_whatever_they_hold(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture(r"x = 'é\u2028\x85\x7f\ud800'  # @inspect x")})
    done = course.run("run", "a.py", "--steps", env={"PYTHONIOENCODING": "ascii"})
    assert "é" in done.stdout and done.stdout[:-1].isprintable()
    assert steps(done)[0]["variables"] == {"x": "é\u2028\x85\x7f\ud800"}


@posix_only
def test_a_reader_that_leaves_early_gets_no_traceback(tmp_path):
    course = Sandbox(tmp_path, {"a.py": FIBONACCI.replace("9", "15")})
    with course.start("run", "a.py", "--steps") as run:
        assert json.loads(run.stdout.readline())["line"] == 2
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == ("", 141)
