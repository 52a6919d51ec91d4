"""How a build with failures ends."""

import json

from building.sandbox import Sandbox, lecture, posix_only

SETTINGS = '[lectrace]\nscripts = ["*.py"]\n[lectrace.files."taken.py"]\ninput = [1]'
FAILING = {
    "taken.py": "1 / 0",
    'it\'s "a" [1].py': "if x",
    "back\\slash.py": "import sys\nsys.argv[1]",
    "needs.py": "import not_installed",
    "old.py": "print 'hello'",
}


@posix_only
def test_one_paste_lets_the_course_publish(tmp_path):
    course = Sandbox(tmp_path, {**FAILING, "good.py": "x = 1", "lectrace.toml": SETTINGS})
    done = course.run("build", "--json", status=1)
    remedies = json.loads(done.stdout)["remedies"]
    advice = {cause["lectures"][0]: cause["remedy"] for cause in remedies["causes"]}
    assert "`args" in advice["back\\slash"] and "Install" in advice["needs"]
    assert "Python 3" in advice["old"]
    assert remedies["settings"] in done.stderr and "good" not in remedies["settings"]

    course.write({"lectrace.toml": SETTINGS + remedies["settings"]})
    report = course.report()
    assert (report["warnings"], report.get("remedies")) == ([], None)


@posix_only
def test_a_merge_gives_the_advice_of_a_whole_build(tmp_path):
    course = Sandbox(tmp_path, {**FAILING, "lectrace.toml": SETTINGS})
    for number in "12":
        course.run("build", "--shard", f"{number}/2", "-o", f"part{number}", status=1)
    merged = json.loads(course.run("merge", "part1", "part2", "-o", "whole", "--json", status=1).stdout)
    assert merged["remedies"] == course.report(status=1)["remedies"]
    assert len({(site / "traces/index.json").read_bytes() for site in (course.site, tmp_path / "whole")}) == 1


def test_the_block_has_no_failure_that_it_would_not_allow(tmp_path):
    files = {"a.ipynb": "not JSON", "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]'}
    remedies = Sandbox(tmp_path, files).report(status=1)["remedies"]
    assert (remedies["settings"], remedies["causes"][0]["cause"]) == ("", "No setting lets it publish")


def test_run_in_is_named_only_where_it_would_help(tmp_path):
    files = {"week/a.py": "open('data.txt')", "week/data.txt": "", "week/b.py": "open('gone.txt')"}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": '[lectrace]\nscripts = ["week"]'})
    causes = course.report(status=1)["remedies"]["causes"]
    assert [cause["lectures"] for cause in causes if "run_in" in cause["remedy"]] == [["week/a"]]


def test_one_failed_lecture_gets_no_block(tmp_path):
    assert "raises" not in Sandbox(tmp_path, {"a.py": lecture("1 / 0")}).run("build", status=1).stderr


def test_the_terminal_shows_a_few_of_each_kind_in_full(tmp_path):
    files = {f"f{n}.py": lecture(f"x = 1  # @inspcet{n} x", "1 / 0") for n in range(8)}
    done = Sandbox(tmp_path, files).run("build", "--json", status=1)
    assert (done.stderr.count("Traceback"), done.stderr.count("warning:")) == (5, 6)
    assert "3 more files with a warning like this" in done.stderr
    assert all(f"f{n}.py:5: ZeroDivisionError" in done.stderr for n in range(8))
    assert all(row["warnings"] and row["error"]["traceback"] for row in json.loads(done.stdout)["lectures"])


def test_a_trace_that_met_a_limit_is_reused_only_under_the_same_limits(tmp_path):
    files = {"long.py": "for n in range(500):\n    x = n", "short.py": "x = 1"}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": '[lectrace]\nscripts = ["*.py"]\nmax_steps = 100'})
    course.build()
    assert (course.stale(), course.stale("--max-steps", "2000")) == ([], ["long"])
