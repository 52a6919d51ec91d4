import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tracing.lectures import every_python, trace

from lectrace.tracing.assembly.outline import headings
from lectrace.tracing.program.directives import KNOWN, Comments, parse
from lectrace.tracing.program.escapes import lost_backslashes


@pytest.mark.parametrize(
    ("comment", "directives", "prose"),
    [
        ("# the ends @inspect a, b.c", [("inspect", ["a", "b.c"])], "# the ends"),
        ("#@inspect c, @clear a", [("inspect", ["c"]), ("clear", ["a"])], ""),
        ("# @inspect d  # the larger one", [("inspect", ["d"])], "# the larger one"),
        ("# @inspect x for now", [("inspect", ["x"])], "# for now"),
        ("# @inspect ← all", [("inspect", [])], "# ← all"),
        ("# It is slow. @stepover", [("stepover", [])], "# It is slow."),
        ("# slow (@stepover)", [("stepover", [])], "# slow"),
        ("# @state Warming up @hide", [("state", ["Warming up"]), ("hide", [])], ""),
        ("# @state C# basics", [("state", ["C# basics"])], ""),
        ("# @state On @home @hide", [("state", ["On"]), ("hide", [])], "# @home"),
        ("# @inspect: k", [("inspect", ["k"])], ""),
        ("# @inspect x v[0]", [("inspect", ["x"])], "# v[0]"),
        ("# @inspect größe", [("inspect", ["größe"])], ""),
    ],
)
def test_directives_are_taken_out_and_the_prose_stays(comment, directives, prose):
    assert parse(comment)[:2] == (directives, prose)


@pytest.mark.parametrize("comment", ["# ask me@inspect.org", "# W @ x", "# @ 3 pm", "# 5@2"])
def test_an_at_sign_that_starts_no_word_is_nothing(comment):
    directives, _, warnings = parse(comment)
    assert (directives, warnings) == ([], [])


def test_an_expression_is_refused_rather_than_read_as_a_bare_inspect():
    directives, _, [warning] = parse("# @inspect xs[0]")
    assert directives == []
    assert "xs[0]" in warning


@settings(derandomize=True, database=None, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from([*(f"@{word}" for word in KNOWN), *" ,#@.([é\t", " ", "x", "a.b", "if"])))
def test_any_comment_parses_and_is_no_directive_inside_a_string(pieces):
    comment = "# " + "".join(pieces)
    directives, prose, _ = parse(comment)
    assert all(word in KNOWN and all(argument in comment for argument in rest) for word, rest in directives)
    assert prose == "" or prose.startswith("# ")
    assert Comments(f"x = 1  {comment}\n").directives.get(1, []) == directives
    assert Comments(f'x = """\n{comment}\n"""\ny = {json.dumps(comment)}\n').directives == {}


def test_marks_reach_globals_and_attribute_paths_and_stay_current(tmp_path):
    run = trace(tmp_path, """
        count = 0
        class Account:
            cents = 0
            @property
            def parts(self):
                return [self.cents // 100, self.cents % 100]
        def main():
            account = Account()  # @inspect count account.parts
            bump(account)  # @stepover
            gone = 1  # @inspect gone
            del gone
            gone = 2
        def bump(account):
            global count
            count, account.cents = 1, 250
    """)  # fmt: skip
    assert [step["variables"] for step in run.steps[:2]] == [
        {"count": 0, "account.parts": [0, 0]},
        {"count": 1, "account.parts": [2, 50]},
    ]
    assert ["gone" in step["variables"] for step in run.steps[2:]] == [True, False, False]
    assert run.trace["steps"][-1] == [12, 0]


def test_a_callers_variables_follow_nonlocal(tmp_path):
    run = trace(tmp_path, """
        def main():
            total = 0  # @inspect total
            def add():
                nonlocal total
                total += 5
            add()
    """)  # fmt: skip
    [(step, call, name, ref)] = run.trace["rebinds"]
    assert (run.lines[step], call, run.trace["names"][name], run.trace["values"][ref]) == (5, 0, "total", 5)


def test_marks_belong_to_one_call(tmp_path):
    run = trace(tmp_path, """
        import edtrace
        def main():
            down(1)
            everything(2)
        def down(n):
            if n:
                n = n  # @inspect n
                down(0)
        def everything(a):  # @inspect
            b = a
    """)  # fmt: skip
    shown = [(step["line"], step["variables"]) for step in run.steps if step["variables"]]
    assert shown == [(7, {"n": 1}), (8, {"n": 1}), (8, {"n": 1}), (9, {"a": 2}), (10, {"a": 2, "b": 2})]


def test_clear_hides_a_helpers_local_until_it_is_bound_again(tmp_path):
    source = "def main():\n    f(1)\ndef f(a):\n    b = 2  # @clear a\n    b = 3\n    a = 4\n"
    assert [step["variables"] for step in trace(tmp_path, source).steps[2:5]] == [
        {"b": 2},
        {"b": 3},
        {"a": 4, "b": 3},
    ]


def test_inspect_all_shows_the_locals_of_main(tmp_path):
    assert trace(tmp_path, "def main():\n    a = 1\n", inspect_all=True).last == {"a": 1}


@every_python
def test_a_comprehensions_variable_never_hides_a_marked_one(tmp_path, python):
    run = trace(tmp_path, """
        def main():
            x = "outer"  # @inspect x
            [x for x in numbers() if same(x)]
        def numbers():
            yield 1
        def same(n):
            return n
    """, python)  # fmt: skip
    assert {step["variables"]["x"] for step in run.steps if step["stack"] == ["main"]} == {"outer"}


def test_a_name_that_never_resolves_is_a_warning(tmp_path):
    run = trace(tmp_path, "def main():\n    total = 1  # @inspect totl later\n    later = 2\n")
    assert [(line, message.split(":")[0]) for line, message in run.warnings] == [(2, "@inspect totl")]


def test_stepover_on_a_def_line_and_what_it_renders(tmp_path):
    run = trace(tmp_path, """
        from lectrace import text
        def main():
            n = quiet(2) + loud()  # @inspect n
        def quiet(n):  # @stepover
            text(f"at {n}")
            return n and quiet(n - 1) + loud()
        def loud():
            return 1
    """)  # fmt: skip
    assert (run.lines, run.last) == ([3, 7, 8, 3], {"n": 3})
    assert run.output("text") == [(3, "at 2"), (3, "at 1"), (3, "at 0")]


def test_hidden_and_invisible_lines(tmp_path):
    run = trace(tmp_path, """
        from lectrace import text
        def main():
            a = [  # @hide
                1,
            ]
            text("dropped")  # @invisible
            # a remark @hide
            text("kept")
    """)  # fmt: skip
    assert run.trace["hidden"] == [3, 4, 5, 6, 7]
    assert run.output("text") == [(8, "kept")]
    assert [line for line, message in run.warnings if "@invisible" in message] == [6]


def test_only_a_statement_that_is_all_calls_gives_way_to_its_renderings(tmp_path):
    run = trace(tmp_path, """
        from lectrace import text
        def main():
            text("a"), text(
                "b")  # @animate
            x = text("c")
            if x is None: text("d")
    """)  # fmt: skip
    assert run.trace["statements"][2:] == [[3, 4, 3], [5, 5, 0], [6, 6, 0], [6, 6, 0]]
    assert run.trace["cleaned"] == {"4": '        "b")'}


def test_states_make_the_chapters_and_headings_do_without_them(tmp_path):
    source = """
        from lectrace import text
        def main():
            text("# The *whole* `a_b` story")
            for _ in range(2):
                text("## Again")  # @state Looping
            # @state The end
            pass
    """
    with_states = trace(tmp_path, source).trace
    assert with_states["title"] == "The whole a_b story"
    assert [(c["title"], c["step"]) for c in with_states["chapters"]] == [("Looping", 2), ("The end", 6)]
    chapters = trace(tmp_path, source.replace("@state", "")).trace["chapters"]
    assert [(c["level"], c["step"], c["line"]) for c in chapters] == [(1, 0, 3), (2, 2, 5)]


@pytest.mark.parametrize(
    ("markdown", "found"),
    [
        ("```\n# code\n```\n## Real ##", [(2, "Real")]),
        ("#hashtag\n    # indented", []),
        ("Title\n=====", [(1, "Title")]),
        ("# [A](http://x/(y)) &amp; <b>__B__</b> in C#", [(1, "A & B in C#")]),
        ("# snake_case_name costs $5 and $10", [(1, "snake_case_name costs $5 and $10")]),
        (r"# A\* in $O(n \log n)$", [(1, "A* in O(n log n)")]),
    ],
)
def test_headings_as_plain_text(markdown, found):
    assert list(headings(markdown)) == found


NOTED = """
    from lectrace import note, text
    def main():
        text("public"), note("first secret")  # kept @hide
        note(f'''
            second secret {1 + 1}
        ''')
        aside("third secret")
        1 / 0, note("fourth secret")
    def aside(message):
        note(message)
    def unrun():
        aside("fifth secret, %d" % 5)
        message = "sixth secret"
        message += f", seventh secret {7}"
        note(message)
"""


def test_omitted_notes_are_nowhere_in_the_trace(tmp_path):
    run = trace(tmp_path, NOTED, notes="omitted", fails=True)
    # The builder keeps these to itself, so as to take them out of the files that editing publishes.
    assert any("secret" in note for note in run.outcome["omitted"])
    assert "secret" not in run.text + json.dumps(run.outcome | {"omitted": []})
    assert run.output("text") == [(3, "public")]
    assert run.trace["cleaned"]["3"].endswith("# kept")
    assert run.trace["source"].split("\n")[8] == "def aside(message):"


@pytest.mark.parametrize(("package", "notes"), [("lectrace", "shown"), ("edtrace", "hidden")])
def test_notes_follow_the_lectures_dialect(tmp_path, package, notes):
    assert trace(tmp_path, f"import {package}\ndef main():\n    pass\n").trace["notes"] == notes


def test_marks_on_else_lines_private_names_and_a_librarys_attributes(tmp_path):
    run = trace(tmp_path, """
        import pandas as pd
        class Account:
            def __init__(self):
                self.__cents = 5  # @inspect self.__cents
        def main():
            if not Account():
                pass
            else:  # @inspect frame.age.size
                frame = pd.DataFrame({"age": [1, 2]})
    """)  # fmt: skip
    assert run.steps[2]["variables"]["self.__cents"] == 5
    assert (run.last, run.warnings) == ({"frame.age.size": 2}, [])


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        *[
            (word, None)
            for word in ("property", "author", "param", "staticmethod", "date", "review", "inspector")
        ],
        *[("inpsect", "inspect"), ("Hide", "hide"), ("step_over", "stepover"), ("raise", "raises")],
    ],
)
def test_only_a_word_that_is_close_to_a_directive_gets_a_warning(word, meant):
    assert [warning.rpartition("@")[2] for warning in parse(f"# @{word}")[2]] == [meant] * bool(meant)


@pytest.mark.parametrize(
    "comment", ["# @view", "# @view tree", "# @view xs pie", "# @input", "# @input it's"]
)
def test_a_directive_with_wrong_arguments_gets_a_warning_and_does_nothing(comment):
    directives, _, warnings = parse(comment)
    assert (directives, len(warnings)) == ([], 1)


@pytest.mark.parametrize(
    ("literal", "lost"),
    [
        (r'"$a \times b$"', True),
        (r'f"$$\nabla {x}$$"', True),
        (r'"\begin{align}"', True),
        (r'"$x\beta$"', True),
        (r'r"$\frac12$"', False),
        (r'rf"$\frac{a}$"', False),
        (r'"$\\frac12$"', False),
        (r'"from\to\nu"', False),
        (r'"$5\tapple $6\n"', False),
        (r'"C:\bar"', False),
        (r'1  # "$\frac$"', False),
    ],
)
def test_latex_that_lost_its_backslashes(literal, lost):
    assert [line for line, _ in lost_backslashes(f"x = 1\ny = {literal}")] == [2] * lost


def test_in_an_edtrace_lecture_hide_on_a_later_line_hides_that_line_alone(tmp_path):
    body = "def main():\n    a = [\n        1,  # @hide\n    ]\n    b = [  # @hide\n    ]\n"
    assert trace(tmp_path, f"import edtrace\n{body}").trace["hidden"] == [4, 6, 7]
    assert trace(tmp_path, f"import lectrace\n{body}").trace["hidden"] == [3, 4, 5, 6, 7]


@every_python
def test_stepover_in_a_helper_covers_what_it_calls_back(tmp_path, python):
    helper = """
        def run(action):
            [action(
                n) for n in range(50)]  # @stepover
            quiet(action)
            action(0)
        def quiet(action):  # @stepover
            action(0)
    """
    source = "import _tools\ndef main():\n    _tools.run(act)\ndef act(n):\n    pass\n"
    assert trace(tmp_path, source, python, files={"_tools.py": helper}).lines == [3, 4, 5, 3]
