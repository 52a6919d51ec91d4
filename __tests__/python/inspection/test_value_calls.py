import ast
import collections
import dataclasses
import decimal
import enum

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lectrace import inspect_compact, inspect_to_string


def values(*entries):
    return {"kind": "values", "values": list(entries)}


def test_values_are_shown_with_their_notes(both):
    body = """
        inspect("hello")
        inspect_value("xs", [1, 2, 3])
        inspect_line(1, "a", None)
        inspect_all(1.5, {"k": ()})
    """
    assert [(item["type"], item["text"], item["blocks"]) for item in both(body)] == [
        ("inspect", '"hello" [len=5]', [values({"value": "hello", "note": "len=5"})]),
        (
            "inspect_value",
            "xs: [1, 2, 3] [n=3]",
            [values({"label": "xs", "value": [1, 2, 3], "note": "n=3"})],
        ),
        (
            "inspect_line",
            '1 | "a" [len=1] | None',
            [values({"value": 1}, {"value": "a", "note": "len=1"}, {"value": None})],
        ),
        (
            "inspect_all",
            '1.5\n{"k": ()} [n=1]',
            [values({"value": 1.5}), values({"value": {"k": []}, "note": "n=1"})],
        ),
    ]


def test_a_value_is_kept_as_it_was_at_the_call(both):
    first, second = both("xs = [[1]]\ninspect(xs)\nxs[0].append(2)\ninspect(xs)")
    assert [item["blocks"][0]["values"][0]["value"] for item in (first, second)] == [[[1]], [[1, 2]]]


def test_text_goes_to_a_stream_or_a_string_and_makes_no_rendering(both):
    body = """
        stream = io.StringIO()
        inspect_to(stream, [1]), inspect(2, out=stream)
        print([stream.getvalue(), inspect_to_string("a"), inspect_compact({"a": [1]})])
    """
    (printed,) = both(body, "import io")
    assert ast.literal_eval(printed["text"]) == ["[1] [n=1]\n2\n", '"a" [len=1]', '{"a": [1]}']


def test_taps_return_the_same_object(both):
    body = """
        xs = [1]
        same = [inspect_tap(xs, "t"), tap_with(xs, inspect), inspect_if(1, xs, "yes"), inspect_if(0, xs)]
        print([x is xs for x in same])
    """
    assert [(item["type"], item["text"]) for item in both(body)] == [
        ("inspect_tap", "t: [1] [n=1]"),
        ("inspect", "[1] [n=1]"),
        ("inspect_if", "yes: [1] [n=1]"),
        ("stdout", "[True, True, True, True]\n"),
    ]


def test_meta_adds_the_type_and_verbose_adds_identities(both):
    meta, verbose = both("row = [0]\ninspect_meta(row)\ninspect_verbose([row, row, [0]])")
    assert [block["kind"] for block in meta["blocks"]] == ["values", "facts"]
    assert meta["text"].startswith("[0] [n=1]\ntype list\n  name:      list\n")
    assert verbose["text"].startswith("[[0] #2, [0] #2, [0] #3] [n=3 #1]\ntype list")
    assert [child["text"][-2:] for child in verbose["blocks"][2]["root"]["children"]] == ["#2", "#2", "#3"]


def test_looking_consumes_nothing_fires_nothing_and_takes_no_steps(course, both):
    above = """
        class Shy:
            def __getattr__(self, name): raise SystemExit(name)
        class Broken:
            def __repr__(self): raise ValueError
        Shy.__module__ = Broken.__module__ = "alike"
    """
    body = """
        for value in (numbers := iter([1, 2]), Shy(), Broken()):
            inspect_verbose(value), inspect_tree(value), inspect_report(value), inspect_path(value)
            inspect_diff(value, 1), inspect_diff([value], [Shy()])
        print(list(numbers))
    """
    shown = both(body, above)
    assert shown[-1]["text"] == "[1, 2]\n"
    assert [item["text"].split(" [")[0] for item in shown[:-1:6]] == ["<list_iterator>", "Shy()", "Broken()"]
    assert len(course.run("lecture.py").trace["calls"]) == 1


def test_a_terminal_without_box_drawing_does_not_fail_the_script(course):
    printed = course.script("inspect_tree([1])", env={"PYTHONIOENCODING": "cp1252"})
    assert printed.splitlines()[1] == "?? [0]: 1"


@dataclasses.dataclass
class Point:
    x: int
    y: object


class Money:
    def __lectrace__(self):
        return 5


def ring():
    ring = [1]
    ring.append(ring)
    return ring


NOTATION = [
    ('a"\n\ud800', r'"a\"\n\ud800" [len=4]'),
    (b"ab", "b'ab' [len=2]"),
    ((1,), "(1,) [n=1]"),
    (set(), "set() [n=0]"),
    ({10, 9}, "{9, 10} [n=2]"),
    (frozenset([1]), "frozenset({1}) [n=1]"),
    (collections.deque([1]), "deque([1]) [n=1]"),
    (collections.Counter("aa"), 'Counter({"a": 2}) [n=1]'),
    ({(1, 2): -0.0}, "{(1, 2): -0.0} [n=1]"),
    (Point(1, [Point(2, None)]), "Point(x=1, y=[Point(x=2, y=None)])"),
    (Money(), "Money(5)"),
    (decimal.Decimal("1.10"), "1.10"),
    (enum.Enum("Suit", "CLUBS").CLUBS, "Suit.CLUBS"),
    (ring(), "[1, <cycle>] [n=2]"),
    (np.array([[0.1, np.nan]], "float32"), "ndarray([[0.1, nan]]) [shape=(1, 2), dtype=float32]"),
    (np.array([65504], "float16"), "ndarray([65500.0]) [shape=(1,), dtype=float16]"),
    (np.array(3, "int8"), "ndarray(3) [shape=(), dtype=int8]"),
    (np.zeros((2, 0)), "ndarray([[], []]) [shape=(2, 0), dtype=float64]"),
    (pd.DataFrame({"a": [1, 2], "b": "x"}), 'DataFrame({"a": [1, 2], "b": ["x", "x"]}) [shape=(2, 2)]'),
    (pd.Series({"a": 1.5}), 'Series({"a": 1.5}) [shape=(1,), dtype=float64]'),
]


@pytest.mark.parametrize(("value", "text"), NOTATION, ids=[text for _, text in NOTATION])
def test_notation(value, text):
    assert inspect_to_string(value) == text


LITERALS = st.recursive(
    st.none() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(st.text(), inner),
    max_leaves=25,
)


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(LITERALS)
def test_python_reads_back_what_is_written(value):
    assert ast.literal_eval(inspect_to_string(value, show_type=False, max_depth=50)) == value


def test_compact_is_one_short_line():
    line = inspect_compact({"a": list(range(1000))})
    assert line == str({"a": list(range(64))}).replace("'", '"')[:79] + "…"


def test_shared_parts_and_long_chains_take_bounded_room():
    doubled, chain = [], None
    for _ in range(5000):
        doubled, chain = [doubled] * 4, [chain]
    assert len(inspect_to_string(doubled, max_depth=10_000, compact=True)) < 50_000
    assert "[…]" in inspect_to_string(chain, max_depth=10_000)
