import sys
import textwrap

from hypothesis import given, settings
from hypothesis import strategies as st

from lectrace.renderings.prose import _dedent


def test_text_and_notes_are_dedented_and_trimmed(course):
    body = r"""
        text("\n    # Title\n\n    - a\n      - b\n    ")
        note("\n\tSay this\n\tslowly ")
        text("  <b>$x$</b> & more ")
    """
    assert course.trace(body).shown == [
        {"type": "text", "text": "# Title\n\n- a\n  - b"},
        {"type": "note", "text": "Say this\nslowly"},
        {"type": "text", "text": "<b>$x$</b> & more"},
    ]


def test_text_that_starts_on_its_quotes_loses_the_margin_of_the_closing_ones(course):
    body = r"""
        text("First.\n\n    Second.\n      Further in.\n    ")
        note("First.\n\tSecond.\n\t")
        text("def f():\n        pass\n    ", verbatim=True)
        text("def f():\n    pass\n", verbatim=True)
    """
    code = "def f():\n    pass"
    assert course.trace(body).texts == ["First.\n\nSecond.\n  Further in.", "First.\nSecond.", code, code]


def test_only_an_opening_list_item_keeps_its_indentation(course):
    texts = ["- a", "  * b", "\t12. c", "  -1 is odd", "  **bold**", "\n    - a\n    "]
    shown = course.trace(f"for each in {texts!r}: text(each)").shown
    assert [rendering.get("indent") for rendering in shown] == [None, 2, 4, None, None, None]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text(" \t\na", max_size=30))
def test_dedenting_agrees_with_textwrap(message):
    assert _dedent(message + "\n") == textwrap.dedent(message + "\n")


def test_code_blocks_keep_their_shape(course):
    body = r"""
        text("\n      *\n     ***\n    ", verbatim=True)
        text("    return `x`", verbatim=True)
        text("def f():\n    pass\n", language="python")
    """
    assert course.trace(body).shown == [
        {"type": "text", "text": " *\n***", "verbatim": True},
        {"type": "text", "text": "    return `x`", "verbatim": True},
        {"type": "text", "text": "def f():\n    pass", "verbatim": True, "language": "python"},
    ]


def test_styles_become_css(course):
    style = {"fontSize": 20, "font-weight": 700, "lineHeight": 1.5, "WebkitBoxShadow": "none", "top": None}
    style |= {"--myGap": 2, "width": "300", "color": "red"}
    assert course.trace(f"text('a', style={style})").shown[0]["style"] == {
        "font-size": "20px",
        "font-weight": "700",
        "line-height": "1.5",
        "-webkit-box-shadow": "none",
        "--myGap": "2",
        "width": "300px",
        "color": "red",
    }


def test_a_subclass_of_str_is_text(course):
    assert course.trace("text(Word('a'))", "class Word(str): pass").texts == ["a"]


def test_edtrace_shows_numbers_as_its_viewer_does(course):
    assert course.trace("text(1.5)", imports="from edtrace import text").texts == ["1.5"]


def run(program, arguments=""):
    return f"system_text([{sys.executable!r}, '-c', {program!r}]{arguments})"


def test_a_commands_output_is_verbatim_and_has_no_colour_codes(course):
    program = (
        r"import os; os.write(1, b'  \x1b[1;31mred\x1b[0m\x1b[K $HOME\r\n  \xff\n'); os.write(2, b'aside')"
    )
    assert course.trace(run(program, ", language='sh'")).shown == [
        {"type": "system_text", "text": "  red $HOME\n  \ufffd", "verbatim": True, "language": "sh"}
    ]


def test_a_command_that_speaks_only_on_standard_error_is_shown(course):
    assert course.trace(run("import os; os.write(2, b'v1')")).texts == ["v1"]


def test_long_output_is_cut(course):
    assert course.trace(run("print('x' * 1_000_004)")).texts[0].endswith("x\n… 5 more characters")


def test_a_failing_command_fails_the_lecture_with_what_it_said(course):
    error = course.trace(run("raise SystemExit('no ' + 'disk')")).error
    assert (error["type"], error["line"]) == ("CalledProcessError", 3)
    assert "system_text()" in error["message"] and "exit status 1" in error["message"]
    assert "no disk" in error["traceback"]


def test_a_slow_command_is_ended(course):
    error = course.trace(run("import time; time.sleep(100)", ", timeout=0.1")).error
    assert error["type"] == "TimeoutExpired"
    assert "after 0.1 seconds" in error["message"]
