def test_dicts_give_their_keys_as_columns(course):
    body = "table([{'a': '**x**', 'n': 1}, {'n': float('nan'), 3: True}], caption='C', style={'width': 9})"
    assert course.trace(body).shown == [
        {
            "type": "table",
            "headers": ["a", "n", "3"],
            "rows": [["**x**", "1", ""], ["", "nan", "True"]],
            "markdown": True,
            "numeric": [False, True, False],
            "caption": "C",
            "style": {"width": "9px"},
        }
    ]


def test_headers_select_and_order_and_a_misspelt_one_is_a_warning(course):
    traced = course.trace("table([{'name': 1, 'b': 2, 'c': 3}], headers=['c', 'b', 'nmae'])")
    assert traced.shown[0]["rows"] == [["3", "2", ""]]
    assert traced.warnings == ["table(): no row has 'nmae', so its column is empty. Did you mean 'name'?"]


def test_other_shapes_of_rows(course):
    body = """
        table([[1], (2, "1,000", "5%")], headers=["a"])
        table(zip("ab", [object(), None]))
        table([Point(1, 2)])
        table([], headers=["a"])
    """
    above = "import dataclasses; Point = dataclasses.make_dataclass('Point', 'xy')"
    traced = course.trace(body, above)
    assert [(table["headers"], table["rows"], table["numeric"]) for table in traced.shown] == [
        (["a", "", ""], [["1", "", ""], ["2", "1,000", "5%"]], [True, True, True]),
        ([], [["a", "<object object>"], ["b", ""]], [False, False]),
        (["x", "y"], [["1", "2"]], [True, True]),
        (["a"], [], [False]),
    ]


def test_head_and_tail(course):
    everything = (list(range(12)), None)
    cases = {
        "": everything,
        "head=2": ([0, 1], None),
        "tail=2": ([10, 11], None),
        "head=0": ([], None),
        "head=1, tail=2": ([0, 10, 11], {"at": 1, "count": 9}),
        "head=6, tail=6": everything,
        "head=None": everything,
        "head=1, tail=None": everything,
    }
    shown = course.trace("".join(f"table([[n] for n in range(12)], {case})\n" for case in cases)).shown
    assert [([int(n) for (n,) in table["rows"]], table.get("gap")) for table in shown] == list(cases.values())


def test_frames_and_arrays(course):
    body = """
        frame = pd.DataFrame({"n": range(1_000_000), "s": "*a*", 7: np.float32(0.1)})
        table(frame)
        table(frame, headers=[7, "n"], tail=1)
        table(pd.DataFrame({"k": ["a", "b", "a"], "v": [1, 2, 3]}).groupby("k").sum())
        table(pd.Series([pd.NA, 2], dtype="Int64", name="x"))
        table(np.full((11, 2), 0.1, "float32"), headers=["x", "y"])
        table(np.array([[{}, None]], dtype=object), head=None)
        try:
            table(np.zeros(3))
        except ValueError as error:
            text(str(error))
    """
    big, chosen, grouped, series, array, objects, flat = course.trace(
        body, "import numpy as np, pandas as pd"
    ).shown
    assert big["rows"] == [[str(n), "*a*", "0.1"] for n in [*range(5), *range(999_995, 1_000_000)]]
    assert (big["headers"], big["markdown"], big["gap"]) == (
        ["n", "s", "7"],
        False,
        {"at": 5, "count": 999_990},
    )
    assert (chosen["headers"], chosen["rows"]) == (["7", "n"], [["0.1", "999999"]])
    assert (grouped["headers"], grouped["rows"]) == (["k", "v"], [["a", "4"], ["b", "2"]])
    assert (series["headers"], series["rows"], series["numeric"]) == (["x"], [["<NA>"], ["2"]], [True])
    assert (array["rows"], array["gap"]) == ([["0.1", "0.1"]] * 10, {"at": 5, "count": 1})
    assert objects["rows"] == [["{}", ""]]
    assert flat["text"] == "table(): an array must be 2-D, but this one has shape (3,)."


def test_a_polars_frame_shows_its_ends(course):
    body = """
        narrow = pl.Series([0.1] * 30, dtype=pl.Float32)
        table(pl.DataFrame({"n": range(30), "x": narrow, "l": [[1]] * 30}), head=1, tail=1)
    """
    (shown,) = course.trace(body, "import polars as pl").shown
    assert (shown["headers"], shown["rows"]) == (["n", "x", "l"], [["0", "0.1", "[1]"], ["29", "0.1", "[1]"]])
    assert shown["gap"] == {"at": 1, "count": 28}


def test_a_wrong_frame_is_named_with_its_library(course):
    assert (
        "not a polars LazyFrame"
        in course.trace("table(pl.LazyFrame())", "import polars as pl").error["message"]
    )
