"""Scripts, helpers with steps, typed answers and errors that are meant to happen."""

import pytest
from tracing.lectures import every_python, trace


def script(tmp_path, source, *arguments, **options):
    return trace(tmp_path, source, *arguments, may_be_script=True, **options)


@every_python
def test_a_script_shows_its_data_and_its_functions_the_globals_that_they_use(tmp_path, python):
    run = script(tmp_path, """
        '''A docstring is no step.'''
        from __future__ import annotations
        import math
        from math import *
        RATE, count = 2, 0
        class Box:
            pass
        def bump(step):
            global count
            count += step * RATE
        squares = [n * n for n in range(2)]
        bump(pi // 1)
        print(__name__, __doc__, count)
    """, python)  # fmt: skip
    assert run.lines == [2, 3, 4, 5, 6, 8, 11, 12, 8, 10, 12, 13]
    assert run.last == {"pi": 3.141592653589793, "RATE": 2, "count": 6.0, "squares": [0, 1]}
    assert (run.steps[-3]["variables"], run.steps[-3]["globals"]) == (
        {"step": 3.0},
        {"count": 6.0, "RATE": 2},
    )
    assert run.steps[-3]["stack"] == ["<module>", "bump"]
    assert run.printed == "__main__ A docstring is no step. 6.0\n"


@pytest.mark.parametrize(
    ("source", "stack"),
    [
        ("def main():\n    pass\n", ["main"]),
        ("from _other import main\n", None),
        ("def main(argv):\n    pass\nmain([])\n", ["<module>"]),
        ("main = 5\n", ["<module>"]),
        ("", None),
    ],
)
def test_only_a_file_without_a_usable_main_is_a_script(tmp_path, source, stack):
    run = script(tmp_path, source, files={"_other.py": "def main():\n    pass\n"})
    assert (run.steps[0]["stack"] if run.steps else None) == stack


def test_directives_and_renderings_work_in_a_script(tmp_path):
    run = script(tmp_path, """
        from lectrace import text
        text("# Title")
        def slow():
            return 1
        a = slow()  # @stepover
        b = 2  # @clear a
        for n in range(9): b += n  # @stepover
    """)  # fmt: skip
    assert (run.lines, run.last, run.trace["title"]) == ([1, 2, 3, 5, 6, 7], {"b": 38, "n": 8}, "Title")


def test_a_lecture_shows_the_globals_that_a_function_changes_apart_from_its_locals(tmp_path):
    run = trace(tmp_path, """
        import logging
        memo, LIMITS, depth, log = {}, [9], 0, logging.getLogger()
        def fill(n):
            global depth
            depth += 1
            log.debug("%s", LIMITS[0])
            memo[n] = n and fill(n - 1)
        def main():
            fill(1)
    """)  # fmt: skip
    assert [name for name in run.trace["names"] if " " in name] == ["global depth", "global memo"]
    assert {key for step in run.steps for key in (*step, *step["variables"])} == {
        *("line", "stack", "variables", "returns", "n")
    }


@every_python
def test_stepin_steps_into_that_module_and_publishes_no_other(tmp_path, python):
    files = {
        "tools/__init__.py": "SECRET = 'package'\n",
        "tools/sums.py": "from . import deep  # @stepin\nimport _private\n"
        "def add(a):\n    return deep.two() + a\n",
        "tools/deep.py": "def two():\n    b = 2  # @inspect missing\n    return b\n",
        "_private.py": "SECRET = 'private'\n",
    }
    run = trace(tmp_path, """
        def main():
            from tools import sums  # @stepin
            import json  # @stepin
            sums.add(1)
    """, python, files=files)  # fmt: skip
    places = [(step.get("file", ""), step["line"]) for step in run.steps]
    sums, deep = "tools/sums.py", "tools/deep.py"
    assert places[2:] == [("", 4), (sums, 3), (sums, 4), (deep, 1), (deep, 2), (deep, 3), (sums, 4), ("", 4)]
    assert [file["path"] for file in run.trace["files"]] == ["talk.py", sums, deep]
    assert "SECRET" not in run.text
    assert [(warning["file"], warning["line"]) for warning in run.outcome["warnings"]] == [
        ("talk.py", 3),
        (deep, 2),
    ]


def test_a_failure_in_a_stepped_helper_names_its_own_line(tmp_path):
    files = {"_tools.py": "from lectrace import note\ndef fail():\n    note('for me'); 1 / 0\n"}
    source = "import _tools  # @stepin\ndef main():\n    _tools.fail()\n"
    run = trace(tmp_path, source, files=files, fails=True, notes="omitted")
    assert (run.error["file"], run.error["line"]) == ("_tools.py", 3)
    assert "for me" not in run.text


@every_python
def test_answers_are_echoed_after_their_prompts(tmp_path, python):
    run = trace(tmp_path, """
        import sys
        def ask():
            return input("Age? ")
        def main():
            town = input("Town? ")  # @input "New Town" # where they live
            ages = ask(), ask()  # @stepover @input 7 ''
            rest = [line for line in sys.stdin]  # @input a "@b #c" @inspect town ages rest
    """, python)  # fmt: skip
    assert run.last == {"town": "New Town", "ages": ["7", ""], "rest": ["a\n", "@b #c\n"]}
    assert run.printed == "Town? New Town\nAge? 7\nAge? \na\n@b #c\n"
    assert run.trace["cleaned"]["5"].endswith('input("Town? ")  # where they live')


@pytest.mark.parametrize(
    ("comment", "words"), [("", "as in `# @input"), ('# @input "a b"', "`# @input 'a b'` have run out")]
)
def test_a_missing_answer_shows_the_directive(tmp_path, comment, words):
    run = trace(tmp_path, f"def main():\n    input(), input()  {comment}\n", fails=True)
    assert (run.error["type"], run.error["line"], words in run.error["message"]) == ("EOFError", 2, True)


@every_python
def test_an_expected_error_shows_and_the_run_goes_on(tmp_path, python):
    run = trace(tmp_path, """
        import json
        def divide(n):
            return 1 / n
        def give():
            return {}["key"]  # @raises LookupError
            return "went on"
        def main():
            divide(0)  # @raises because it is zero
            json.loads("{")  # @raises json.JSONDecodeError
            for n in (1, 0, 2):  # @raises ZeroDivisionError
                divide(n)  # @stepover
            open("missing")  # @raises IOError
            print(give())
            # @raises ValueError on its own line is prose.
    """, python)  # fmt: skip
    errors = [(line, text.partition(":")[0]) for line, text in run.output("error")]
    assert errors == [
        (8, "ZeroDivisionError"),
        (9, "JSONDecodeError"),
        (11, "ZeroDivisionError"),
        (12, "FileNotFoundError"),
        (5, "KeyError"),
    ]
    assert run.lines == [8, 2, 3, 8, 9, 10, 11, 10, 11, 12, 13, 4, 5, 6, 13]
    assert run.printed == "went on\n"
    assert "@raises" not in str(run.trace["renderings"])
    assert '"talk.py", line 3, in divide' in run.steps[3]["output"][0]["traceback"]


@pytest.mark.parametrize(
    ("statement", "cause"), [("return 1", "MissingError"), ("{}[0]", "KeyError"), ("pass", "MissingError")]
)
def test_no_error_or_another_fails_the_lecture_even_inside_try(tmp_path, statement, cause):
    source = f"def main():\n try:\n  {statement}  # @raises IndexError\n except BaseException:\n  pass\n"
    error = trace(tmp_path, source, fails=True).error
    assert (error["type"], error["line"], "`@raises IndexError`" in error["message"]) == (cause, 3, True)


def test_views_record_what_their_pictures_need(tmp_path):
    run = trace(tmp_path, """
        import edtrace
        def add(item, bucket=[]):
            bucket.append(item)
        def main():
            early = [1]
            add(1)  # @view calls
            # @view memory
            add(2)
            pass  # @view off
            heights = [2]  # @view heights bars @predict heights
            pass  # @predict
    """)  # fmt: skip
    assert [(run.lines[view["step"]], view["kind"]) for view in run.trace["views"]] == [
        *((6, "calls"), (8, "memory"), (9, "off"), (10, "bars"))
    ]
    assert [list(step["variables"]) for step in run.steps if step["line"] != 3] == [
        *([], [], ["item", "bucket"], []),
        *(["early"], ["item", "bucket"], ["early"]),
        *([], ["heights"], ["heights"]),
    ]
    assert "default add.bucket" in run.trace["names"]
    assert run.trace["questions"] == [{"line": 10, "name": "heights"}, {"line": 11}]
    assert [line for line, message in run.warnings if "@predict" in message] == [11]


def test_recursion_that_shares_a_nonlocal_records_each_change_once(tmp_path):
    run = trace(tmp_path, """
        def main():
            count(200)
        def count(depth):
            total = 0
            def descend(n):
                nonlocal total
                total += 1
                if n:
                    descend(n - 1)
            descend(depth)
    """)  # fmt: skip
    assert len(run.trace["rebinds"]) == 201
    assert [step["variables"]["total"] for step in run.steps if step["line"] == 9][-3:] == [201, 201, 201]


def test_repeated_frames_are_folded(tmp_path):
    source = "def ping():\n    pong()\ndef pong():\n    ping()\ndef main():\n    ping()  # @stepover\n"
    story = trace(tmp_path, source, fails=True).error["traceback"]
    assert "[These 2 calls repeated 498 more times]" in story
    assert story.count("\n") < 12


def test_an_expected_errors_traceback_holds_no_omitted_note(tmp_path):
    source = "from lectrace import note\ndef main():\n    note('whisper') or 1 / 0  # @raises\n"
    assert "whisper" not in trace(tmp_path, source, notes="omitted").text


def test_an_expected_errors_traceback_quotes_no_helper_that_is_not_shown(tmp_path):
    files = {"_marks.py": "def grade():\n    return 1 / 0  # the key\n"}
    run = trace(tmp_path, "import _marks\ndef main():\n    _marks.grade()  # @raises\n", files=files)
    assert "line 2, in grade" in run.text
    assert "the key" not in run.text


def test_stepin_says_where_a_passed_on_function_is_defined(tmp_path):
    files = {
        "shapes/__init__.py": "from .core import area\n",
        "shapes/core.py": "def area():\n    return 1\n",
    }
    run = trace(tmp_path, "from shapes import area  # @stepin\ndef main():\n    area()\n", files=files)
    [(line, warning)] = run.warnings
    assert (line, warning.endswith("`from shapes.core import area  # @stepin`")) == (1, True)
