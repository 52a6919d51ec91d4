import collections
import copy
import dataclasses
import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lectrace import inspect_bytes, inspect_check, inspect_diff, inspect_numeric, inspect_to_string


def rows(rendering):
    return [tuple(row.values()) for row in rendering["blocks"][0]["rows"]]


def differences(a, b, **options):
    out = io.StringIO()
    inspect_diff(a, b, out=out, **options)
    return [line.split()[1:] for line in out.getvalue().splitlines() if line.startswith("≠")]


def passes(expected, actual):
    return inspect_check("", expected, actual, out=io.StringIO())


def test_a_diff_marks_the_parts_that_differ(both):
    (shown,) = both(
        "inspect_diff({'k': [1, 2], 's': [0]}, {'k': [1, 3, 4], 's': [0], 5: None}, 'old', 'new')"
    )
    assert rows(shown) == [
        ('["k"][0]', "1", "1", True),
        ('["k"][1]', "2", "3", False),
        ('["k"][2]', None, "4", False),
        ('["s"]', "[0]", "[0]", True),
        ("[5]", None, "None", False),
    ]
    assert shown["blocks"][0]["labels"] == ["old", "new"]
    lines = shown["text"].splitlines()
    assert lines[:3] == ["            old  new", '  ["k"][0]  1    1', '≠ ["k"][1]  2    3']
    assert lines[-2:] == ["types_equal: True", "values_equal: False"]


def test_types_and_values_are_judged_apart(both):
    shown = both("inspect_diff(1, 1.0)\ninspect_diff([1], (1,))\ninspect_diff('a', 'a')")
    verdicts = [(item["blocks"][0]["typesEqual"], item["blocks"][0]["valuesEqual"]) for item in shown]
    assert verdicts == [(False, True), (False, False), (True, True)]
    assert rows(shown[1])[-1] == ("", "[1]", "(1,)", False)


def test_a_difference_beyond_the_display_limits_is_found():
    zeros = np.zeros((50, 50))
    other = zeros.copy()
    other[25, 30] = 1
    assert differences(zeros, other) == [["[25][30]", "0.0", "1.0"]]
    assert differences(pd.DataFrame(zeros), pd.DataFrame(other)) == [["[30][25]", "0.0", "1.0"]]
    assert differences([0] * 1001, [0] * 500 + [1] + [0] * 500) == [["[500]", "0", "1"]]
    assert differences("x" * 99 + "a", "x" * 99 + "b") == [[f'…{"x" * 20}{end}"' for end in "ab"]]
    assert differences("a\nb", "a\nc") == [["line", "2", '"b"', '"c"']]
    assert differences({1, 2}, {2, 3}) == [["{1}", "1", "-"], ["{3}", "-", "3"]]
    assert differences([0] * 10, [1] * 10, max_items=2)[-1][:4] == ["…", "8", "more", "differ"]


def test_a_check_shows_both_values_returns_a_bool_and_warns_at_its_line(course, both):
    good, bad, results = both(
        "a = inspect_check('sum', 3, 1 + 2)\nb = inspect_check('xs', [1, 2], [1, 5])\nprint(a, b)"
    )
    assert good["text"] == "[PASS] sum\n  expected: 3\n  actual:   3"
    assert bad["text"] == "[FAIL] xs\n  expected: [1, 2]\n  actual:   [1, 5]"
    assert bad["blocks"] == [
        {"kind": "check", "label": "xs", "passed": False, "expected": [1, 2], "actual": [1, 5]}
    ]
    assert results["text"] == "True False\n"
    message = "inspect_check(): 'xs' failed at [1]: expected 2, got 5."
    assert course.run("lecture.py").outcome["warnings"] == [
        {"file": "lecture.py", "line": 4, "message": message}
    ]


def test_a_check_works_on_arrays_in_a_lecture(both):
    body = "inspect_check('a', np.eye(2), np.eye(2))\ninspect_check('b', np.ones(2), np.ones((1, 2)))"
    assert [item["blocks"][0]["passed"] for item in both(body, "import numpy as np")] == [True, False]


class Link:
    def __init__(self, value, rest=None):
        self.value, self.rest = value, rest


@dataclasses.dataclass
class Layer:
    weights: object


def chain(length, last):
    link = Link(last)
    for _ in range(length):
        link = Link(0, link)
    return link


def ring():
    ring = []
    ring.append(ring)
    return ring


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (0.3, 0.1 + 0.2, False),
        (math.nan, float("nan"), True),
        ([1, 2], np.array([1, 2]), True),
        ([1.5, 2], np.array([1, 2]), False),
        ([0.1], np.array([0.1], "float32"), True),
        (1, np.array([1, 1]), False),
        ([[1], [1, 2]], np.array([1, 2]), False),
        (["a"], np.array([1]), False),
        (np.array([np.nan, 1]), np.array([np.nan, 1]), True),
        (np.array([None, [1]], object), [None, [1]], True),
        ({"w": [np.eye(2)]}, {"w": [np.eye(2)]}, True),
        ([np.ones(1)], [np.ones((1, 1))], False),
        (Layer(np.eye(2)), Layer(np.eye(2)), True),
        (Layer(np.eye(2)), Layer(np.ones(2)), False),
        (pd.DataFrame({"a": [1, None]}), pd.DataFrame({"a": [1, None]}), True),
        (pd.DataFrame({"a": [1]}), pd.DataFrame({"b": [1]}), False),
        (pd.Series([1, 2]), [1, 2], True),
        (collections.OrderedDict(a=1, b=2), collections.OrderedDict(b=2, a=1), False),
        (object(), object(), False),
        (lambda: 1, lambda: 1, False),
        (chain(3000, 1), chain(3000, 1), True),
        (chain(3000, 1), chain(3000, 2), False),
        (ring(), ring(), True),
    ],
)
def test_equality(a, b, expected):
    assert passes(a, b) is passes(b, a) is expected
    assert bool(differences(a, b)) is not expected


def test_tensors():
    torch = pytest.importorskip("torch")
    tensor = torch.tensor([0.1, 2], requires_grad=True)
    assert passes([0.1, 2], tensor) and passes(np.array([0.1, 2], "float32"), tensor)
    assert not passes(tensor, tensor[None]) and not passes("a", tensor)
    assert differences(tensor, tensor * torch.tensor([1, 2])) == [["[1]", "2.0", "4.0"]]
    assert inspect_to_string(tensor) == "Tensor([0.1, 2.0]) [shape=(2,), dtype=torch.float32, requires_grad]"
    out = io.StringIO()
    inspect_numeric(tensor, out=out), inspect_bytes(tensor, out=out)
    assert "mean:   1.05\n" in out.getvalue() and "CD CC CC 3D 00 00 00 40" in out.getvalue()


VALUES = st.recursive(
    st.integers(0, 1) | st.sampled_from([None, "a", "a\n", 1.0, frozenset([1])]),
    lambda inner: st.lists(inner, max_size=2) | st.tuples(inner) | st.dictionaries(st.integers(0, 1), inner),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(VALUES, VALUES)
def test_on_plain_data_checks_and_diffs_agree_with_python(a, b):
    assert passes(a, b) is (a == b) is (not differences(a, b))
    assert passes(a, copy.deepcopy(a))
