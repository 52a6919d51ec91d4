import io
import math
import random
import statistics
import struct
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from lectrace import inspect_bytes, inspect_numeric


def printed(call, value, **options):
    out = io.StringIO()
    call(value, out=out, **options)
    return out.getvalue().splitlines()


def figures(values):
    return dict(line.replace(":", "").split() for line in printed(inspect_numeric, values) if ":" in line)


def test_statistics_and_a_histogram(both):
    (shown,) = both("inspect_numeric([10, 20, 30, 40, 50], 'marks')")
    rows = [
        ["count", "5"],
        ["min", "10"],
        ["max", "50"],
        ["sum", "150"],
        ["mean", "30"],
        ["stddev", "14.1421"],
    ]
    assert shown["blocks"] == [
        {"kind": "facts", "title": "marks", "rows": rows},
        {"kind": "histogram", "edges": [10, 18, 26, 34, 42, 50], "counts": [1] * 5},
    ]
    assert "  stddev: 14.1421\n  10 to 18 │█" in shown["text"]


def test_a_sample_agrees_with_statistics_and_numpy(both):
    dice = random.Random(3)
    sample = [dice.gauss(100, 15) for _ in range(500)]
    summary, histogram = both(f"inspect_numeric({sample})")[0]["blocks"]
    expected = [
        500,
        min(sample),
        max(sample),
        sum(sample),
        statistics.mean(sample),
        statistics.pstdev(sample),
    ]
    assert [float(text) for _, text in summary["rows"]] == pytest.approx(expected, abs=1e-4)
    counts, edges = np.histogram(sample, 10)
    assert (histogram["counts"], histogram["edges"]) == (counts.tolist(), pytest.approx(edges))


def test_empty_input_nan_infinity_and_few_distinct_values(both):
    cases = ["[]", "[nan]", "[1, nan, 3, 3]", "[inf, -inf, 2.5]", "[1e300] * 2", "[-1.7e308, 1.7e308]"]
    shown = both("".join(f"inspect_numeric({case})\n" for case in cases), "from math import inf, nan")
    empty, unknown, gappy, endless, alike, wide = (item["blocks"] for item in shown)
    assert empty == [{"kind": "facts", "rows": [["count", "0"]]}]
    assert unknown == [{"kind": "facts", "rows": [["count", "0"], ["nan", "1"]]}]
    assert dict(gappy[0]["rows"])["mean"] == "2.3333"
    assert gappy[1] == {"kind": "histogram", "edges": [1, 2, 3, 4], "counts": [1, 0, 2], "whole": True}
    assert [text for _, text in endless[0]["rows"]] == ["3", "-inf", "inf", "nan", "nan", "nan"]
    assert (endless[1]["counts"], alike[1]["counts"], wide[1]["counts"]) == ([1], [2], [1, 1])
    assert dict(wide[0]["rows"])["stddev"] == "1.7e+308"


def test_figures_stay_exact_where_naive_sums_do_not():
    assert figures([1e9 + 1, 1e9 + 3])["stddev"] == "1"
    assert figures([1e16, 1.0, -1e16])["sum"] == "1"
    assert figures([2**70, 1])["sum"] == str(2**70 + 1)
    assert figures([0.1] * 3)["stddev"] == "0"
    assert figures([5e-324, 1e-323])["count"] == "2"


@pytest.mark.parametrize(
    "values",
    [
        range(1, 5),
        {1, 2, 3, 4},
        [True, Fraction(2), Decimal(3), np.float32(4)],
        np.array([[1, 2], [3, 4]], "uint8"),
        np.ma.masked_equal([1, 2, 9, 3, 4], 9),
        pd.Series([1, 2, None, 3, 4], dtype="Int64"),
        pd.DataFrame({"a": [1, 2], "b": [3, 4]}),
    ],
    ids=lambda values: type(values).__name__,
)
def test_any_collection_of_numbers_will_do(values):
    assert [figures(values)[name] for name in ("count", "sum", "stddev")] == ["4", "10", "1.118"]


def test_a_hex_dump(both):
    word, long = both("inspect_bytes('café', 'word')\ninspect_bytes(bytes(range(90, 130)), max_items=2)")
    assert word["blocks"] == [
        {"kind": "bytes", "title": "word: str, UTF-8", "hex": "636166C3A9", "length": 5}
    ]
    assert long["text"].splitlines() == [
        "bytes (40 bytes)",
        "00000000  5A 5B 5C 5D 5E 5F 60 61 62 63 64 65 66 67 68 69  |Z[\\]^_`abcdefghi|",
        "00000010  6A 6B 6C 6D 6E 6F 70 71 72 73 74 75 76 77 78 79  |jklmnopqrstuvwxy|",
        "… 8 more",
    ]


def test_a_float_has_its_fields_marked(both):
    (block,) = both("inspect_bytes(-6.5)")[0]["blocks"]
    assert block["hex"] == "C01A000000000000"
    assert block["bits"] == [
        {"name": "sign", "bits": "1", "meaning": "negative"},
        {"name": "exponent", "bits": "10000000001", "meaning": "2^(1025 - 1023) = 2^2"},
        {"name": "fraction", "bits": "101" + "0" * 49, "meaning": "1.625"},
    ]


@pytest.mark.parametrize(
    ("value", "ending"),
    [
        (math.inf, "infinity"),
        (math.nan, "not a number"),
        (2.0**-1023, "0.5"),
        (np.float16(3), "1000000000  1.5"),
    ],
)
def test_special_and_narrow_floats(value, ending):
    assert printed(inspect_bytes, value)[-1].endswith(ending)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0, "00"),
        (255, "FF"),
        (256, "01 00"),
        (-128, "80"),
        (-129, "FF 7F"),
        (np.int32(-2), "FF FF FF FE"),
        (np.float32(1), "3F 80 00 00"),
        (bytearray(b"\n"), "0A"),
        (np.array([1, 2, 3], "<i2")[::2], struct.pack("<2h", 1, 3).hex(" ")),
    ],
)
def test_numbers_and_buffers_as_bytes(value, expected):
    assert printed(inspect_bytes, value)[1][10:57].strip() == expected


def test_empty_buffers_and_arrays_of_addresses():
    assert printed(inspect_bytes, np.zeros((0, 2))) == ["ndarray (0 bytes)"]
    with pytest.raises(TypeError, match="only their addresses"):
        inspect_bytes(np.array([None]))
