"""The plain form of each kind of value."""

import array
import collections
import dataclasses
import datetime
import decimal
import enum
import fractions
import functools
import os
import pathlib
import types

import numpy as np
import pandas as pd
import pytest
import sympy

from lectrace._limits import Limits
from lectrace.values import registry
from lectrace.values.plain import plain
from lectrace.values.snapshot import capture


def value_of(obj, **limits):
    return capture([obj], Limits(**limits)).values[0]


def shown(obj, **limits):
    return plain(value_of(obj, **limits))


Colour = enum.IntEnum("Colour", "RED")
Pair = collections.namedtuple("Pair", "a b")


@dataclasses.dataclass(slots=True)
class Slotted:
    x: int
    y: int = dataclasses.field(init=False)


@dataclasses.dataclass
class Counted:
    count: int = dataclasses.field(default=0, init=False)


class Hooked:
    def __init__(self, result):
        self.result = result

    def __lectrace__(self):
        return self.result()

    def asdict(self):
        return "never used"


class Described:
    def __repr__(self):
        return f"<Described at {id(self):#x}>"


class Nosy(list):
    def __iter__(self):
        raise AssertionError

    def __getattr__(self, name):
        raise AssertionError


@pytest.mark.parametrize(
    ("obj", "expected"),
    [
        (-(2**80), -(2**80)),
        ("\ud800", "\ud800"),
        (collections.deque([1, (2,)]), [1, [2]]),
        (
            {1: 0, (2, "a"): 0, None: 0, Pair(1, 2): 0},
            {"1": 0, "(2, 'a')": 0, "None": 0, "Pair(a=1, b=2)": 0},
        ),
        (collections.Counter("aab"), {"a": 2, "b": 1}),
        (collections.ChainMap({"a": 1}, {"b": 2}), {"b": 2, "a": 1}),
        (types.MappingProxyType({"a": 1}), {"a": 1}),
        ({"a": 1}.items(), [["a", 1]]),
        (array.array("i", [1]), [1]),
        ({10, 2.5, 9}, [2.5, 9, 10]),
        (frozenset({"b", 1, (2, 1), (1, 3)}), [1, "b", [1, 3], [2, 1]]),
        (datetime.date(2030, 1, 2), "2030-01-02"),
        (datetime.timedelta(days=1, seconds=70.5), "P1DT1M10.5S"),
        (pathlib.PurePosixPath("a/b"), "a/b"),
        (Pair(1, [2]), {"a": 1, "b": [2]}),
        (Slotted(1), {"x": 1}),
        (Counted(), {"count": 0}),
        (functools.cache(value_of), "<function value_of>"),
        (Colour.RED, "Colour.RED"),
        (b"a\xff", "b'a\\xff'"),
        (range(3), "range(0, 3)"),
        (KeyError("k"), "KeyError: 'k'"),
        (decimal.Decimal("1.10"), "1.10"),
        (fractions.Fraction(1, 3), "1/3"),
        (value_of, "<function value_of>"),
        (Pair, "<class Pair>"),
        (iter([1]), "<list_iterator>"),
        (os.environ, "<_Environ>"),
        (Described(), "<Described>"),
        (Nosy([1]), [1]),
        (types.SimpleNamespace(a=1), "namespace(a=1)"),
        (Hooked(lambda: Hooked(lambda: [1])), [1]),
        (Hooked(lambda: 1 / 0), {"result": "<function <lambda>>"}),
        (np.float32(0.1), 0.1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.bool_(True), True),
        (np.array(5, "int8"), {"shape": [], "dtype": "int8", "values": 5}),
        (np.zeros((2, 0)), {"shape": [2, 0], "dtype": "float64", "values": [[], []]}),
        (
            np.array([np.nan, -np.inf, -0.0]),
            {"shape": [3], "dtype": "float64", "values": ["nan", "-inf", -0.0]},
        ),
        (np.array([None, [1]], object), {"shape": [2], "dtype": "object", "values": [None, [1]]}),
        (np.array(["2030-01"], "M8"), {"shape": [1], "dtype": "datetime64[M]", "values": ["2030-01"]}),
        (np.ma.array([1, 2], mask=[0, 1], dtype="i4"), {"shape": [2], "dtype": "int32", "values": [1, None]}),
        (
            pd.DataFrame({"n": [1], "x": [0.5]}, index=["r"]),
            {"shape": [1, 2], "columns": ["n", "x"], "index": ["r"], "rows": [[1, 0.5]]},
        ),
        (pd.Series([3], name="s"), {"shape": [1], "columns": ["s"], "index": ["0"], "rows": [3]}),
        (sympy.Integer(3), 3),
        (sympy.Float(0.5), 0.5),
        (sympy.Symbol("x") ** 2 / 3, "x**2/3"),
    ],
    ids=lambda case: type(case).__name__,
)
def test_plain_form(obj, expected):
    assert repr(shown(obj)) == repr(expected)


def test_a_hooks_result_stands_under_the_classs_name():
    value = value_of(Hooked(lambda: {"a": 1}))
    assert (value.kind, value.type) == ("dict", "Hooked")


def test_a_registered_inspector_comes_first_and_covers_subclasses():
    base = type("Base", (Hooked,), {})
    child = type("Child", (base,), {})(list)
    assert shown(child) == []
    registry.register(base, lambda obj: "registered")
    assert shown(child) == "registered"


def test_an_ordered_dict_keeps_its_own_order():
    ordered = collections.OrderedDict(a=1, b=2)
    ordered.move_to_end("a")
    assert list(shown(ordered)) == ["b", "a"]


def test_sympy_is_typeset():
    assert value_of(sympy.Matrix([sympy.Rational(1, 2)])).details["latex"].count(r"\frac{1}{2}") == 1


def test_cut_values_say_how_much_is_missing():
    assert shown(list(range(1000)), max_items=4) == [0, 1, "[… 996 more]", 998, 999]
    assert shown(set(range(50)), max_items=4) == [0, 1, "[… 46 more]", 48, 49]
    assert shown(dict.fromkeys("abcde"), max_items=2) == {"a": None, "…": "[… 3 more]", "e": None}
    assert shown("abcdef", max_string=2) == "ab[… 4 more]"
    assert shown(10**20_000, max_string=5) == "10000[… 19996 more]"
    assert shown(pd.Series(range(100)))["rows"] == [0, 1, 2, 3, 4, "[… 90 more]", 95, 96, 97, 98, 99]


def test_an_integer_of_ten_thousand_digits_is_whole():
    assert value_of(10**9_999 + 7).text == "1" + "0" * 9_998 + "7"


def test_a_large_array_shows_corners_and_statistics():
    cells = np.arange(2_000.0).reshape(40, 50)
    cells[20, 20] = np.nan
    rows = shown(cells)["values"]
    assert (rows[0][:2], rows[0][5], rows[5], rows[-1][-1]) == ([0, 1], "[… 40 more]", "[… 30 more]", 1_999)
    stats = value_of(cells).details["stats"]
    assert (stats["min"], stats["max"], stats["nan"]) == ("0.0", "1999.0", 1)
    assert (float(stats["mean"]), float(stats["std"])) == pytest.approx((np.nanmean(cells), np.nanstd(cells)))


def test_a_table_over_the_budget_keeps_its_first_and_last_rows():
    rows = shown([[number] * 150 for number in range(150)])
    assert (rows[0][0], rows[75], rows[-1][0]) == (0, "[size limit]", 149)


def test_a_value_has_a_budget_as_a_whole():
    stored = capture([[[list(range(200)) for _ in range(200)] for _ in range(20)]], Limits()).stored
    assert sum(len(state[1]) for _, _, state in stored["changes"]) < 6_000
    doubling = ()
    for _ in range(60):
        doubling = (doubling, doubling)
    assert "limit]" in str(shown(doubling))
