import xml.etree.ElementTree as ElementTree

import pytest
from renderings.course import Course

from lectrace.renderings.data_files import read_data


def test_a_spec_is_kept_as_it_was_at_the_call(course):
    body = "spec = {'mark': 'bar', 'x': (1, 2)}\nplot(spec)\nspec['mark'] = 'line'"
    assert course.trace(body).shown == [{"type": "plot", "spec": {"mark": "bar", "x": [1, 2]}}]


def converted(course, values, above):
    (chart,) = course.trace("plot({" + "".join(f"{code!r}: {code}," for code in values) + "})", above).shown
    return chart["spec"]


def test_standard_values_become_json(course):
    values = {
        "[math.nan, -math.inf, 0.5]": [None, None, 0.5],
        "{1: True, True + 1: None}": {"1": True, "2": None},
        "range(2)": [0, 1],
        "{'b', 'a'}": ["a", "b"],
        "{'a': 1}.values()": [1],
        "datetime.date(2024, 2, 29)": "2024-02-29",
        "datetime.timedelta(minutes=1)": 60,
        "[fractions.Fraction(1, 4), decimal.Decimal('1.5')]": [0.25, 1.5],
        "enum.Enum('Mark', {'BAR': 'bar'}).BAR": "bar",
    }
    assert converted(course, values, "import datetime, decimal, enum, fractions, math") == values


def test_numpy_pandas_and_altair_values_become_json(course):
    values = {
        "np.array([[1.5, np.nan]])": [[1.5, None]],
        "[np.int8(1), np.bool_(True), np.float64(2), np.longdouble(3), np.str_('a')]": [1, True, 2, 3, "a"],
        "{np.int64(1): 2}": {"1": 2},
        "np.array(['2024-01-02', 'NaT'], 'datetime64[ns]')": ["2024-01-02T00:00:00", None],
        "pd.Series([1, None], dtype='Int64')": [1, None],
        "pd.Series(pd.to_datetime(['2024-01-02', None]))": ["2024-01-02T00:00:00", None],
        "pd.date_range('2024-01-02', periods=1, tz='UTC')": ["2024-01-02T00:00:00+00:00"],
        "pd.Categorical(['a'])": ["a"],
        "pd.period_range('2024-01', periods=1, freq='M')": ["2024-01"],
        "{'data': pd.DataFrame({'x': [1]})}": {"data": {"values": [{"x": 1}]}},
        "{'values': pd.DataFrame({'x': [1]})}": {"values": [{"x": 1}]},
        "alt.Scale(zero=False)": {"zero": False},
    }
    assert converted(course, values, "import altair as alt, numpy as np, pandas as pd") == values


def test_tensors_in_charts_and_tables(course):
    pytest.importorskip("torch")
    body = """
        t = torch.tensor([[0.5, 2]], requires_grad=True)
        plot({"all": t, "one": t.sum()}), table(t), table([[t.sum()]])
    """
    chart, whole, cell = course.trace(body, "import torch").shown
    assert chart["spec"] == {"all": [[0.5, 2]], "one": 2.5}
    assert (whole["rows"], cell["rows"]) == ([["0.5", "2.0"]], [["2.5"]])


def test_an_altair_chart_is_shown_whatever_its_size_or_data_transformer(course):
    body = """
        alt.data_transformers.enable("json")
        plot(alt.Chart(pd.DataFrame({"x": range(6000)})).mark_tick().encode(x="x"))
        text(alt.data_transformers.active)
    """
    chart, transformer = course.trace(body, "import altair as alt, pandas as pd").shown
    spec = chart["spec"]
    assert spec["encoding"]["x"] == {"field": "x", "type": "quantitative"}
    assert spec["datasets"][spec["data"]["name"]] == [{"x": x} for x in range(6000)]
    assert transformer["text"] == "json"


def test_a_data_file_of_the_course_goes_into_the_spec(course):
    course.write("d.csv", "\ufeffx\n1\n")
    remote = {"data": {"url": "https://a.example/d.csv"}}
    traced = course.trace(f"plot({{'layer': [{{'data': {{'url': 'd.csv'}}}}, {remote}]}})")
    assert traced.shown[0]["spec"]["layer"] == [
        {"data": {"values": [{"x": 1}]}},
        remote,
    ]
    assert "d.csv" in traced.outcome["files"]


FRUIT = [{"fruit": "pêche", "score": 3.5}, {"fruit": "mûre", "score": 4}]


@pytest.mark.parametrize(
    ("content", "options", "rows"),
    [
        ("fruit,score\r\npêche,3.5\r\nmûre,4\r\n".encode("cp1252"), {}, FRUIT),
        ("fruit\tscore\npêche\t3.5\nmûre\t4\n".encode("utf-16"), {}, FRUIT),
        ("fruit;score\npêche;3,5\nmûre;4\n;\n".encode(), {}, FRUIT),
        ('fruit, score\r"pêche", 3.5\rmûre, 4'.encode("utf-16-le"), {}, FRUIT),
        ("sep=:\nfruit:score\npêche:3.5\nmûre:4".encode(), {}, FRUIT),
        ("pêche 3.5\nmûre 4".encode(), {"delimiter": " ", "header": ["fruit", "score"]}, FRUIT),
        (b"size, in cm;n\n1,5;2", {}, [{"size, in cm": 1.5, "n": 2}]),
        (b'a,b\n"x;\ny",NA\nNA,1e3\n', {}, [{"a": "x;\ny", "b": None}, {"a": "NA", "b": 1000}]),
        (b"zip,n\n02139\n94305,1", {}, [{"zip": "02139", "n": None}, {"zip": "94305", "n": 1}]),
        (b"year\n2020", {"parse": {"year": "date:'%Y'"}}, [{"year": "2020"}]),
        (b"a\tb\n1,234\t1,5", {}, [{"a": "1,234", "b": 1.5}]),
        (b"", {}, []),
    ],
)
def test_tables_are_read_as_people_save_them(tmp_path, content, options, rows):
    (tmp_path / "d.csv").write_bytes(content)
    assert read_data(str(tmp_path / "d.csv"), "d.csv", options)["values"] == rows


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [("d.csv", "a,b\n1,2\n3,4,5", "row 2 has 3 cells under 2"), ("d.json", "[1,", "not valid JSON")],
)
def test_a_damaged_data_file_is_refused_with_its_name(tmp_path, name, content, complaint):
    (tmp_path / name).write_text(content)
    with pytest.raises(ValueError, match=f"{name}.*{complaint}"):
        read_data(str(tmp_path / name), name, {})


def test_matplotlib_gives_the_same_svg_in_every_build(tmp_path):
    body = """
        figure, axes = plt.subplots(figsize=(3, 2))
        axes.plot([1, 2], "o-"), axes.imshow([[0, 1]]), axes.set_title("Growth")
        plt.show()
        plot(axes), plot(figure)
        text(str(plt.get_fignums()))
    """
    courses = [Course(tmp_path / name) for name in "ab"]
    first, second = (course.trace(body, "import matplotlib.pyplot as plt") for course in courses)
    assert first.content == second.content
    of_axes, of_figure, still_open = (item for item in first.shown if item["type"] != "stderr")
    assert of_axes == of_figure and still_open["text"] == "[]"
    svg = courses[0].media(of_axes)
    assert svg == courses[1].media(of_axes) and b"Growth" in svg
    root = ElementTree.fromstring(svg)
    assert of_axes["size"] == [round(float(root.get(side)[:-2]) * 4 / 3) for side in ("width", "height")]


def test_a_graph_becomes_cytoscape_elements(course):
    body = """
        nodes = [{"id": 1, "x": 0, "y": 5, "classes": "on"}, {"id": "b", "label": "B", "cost": (2,)}]
        edges = [{"source": 1, "target": "b", "label": 3}, {"source": 1, "target": "c"}]
        graph(make_graph(nodes, edges, "circle", height=90), style={"margin": 1})
        graph(None)
        text(str(nodes[0]))
    """
    traced = course.trace(body, imports="from edtrace import *")
    graph, untouched = traced.shown
    assert graph["spec"] == {
        "nodes": [
            {"data": {"id": "1", "label": "1"}, "position": {"x": 0, "y": 5}, "classes": "on"},
            {"data": {"id": "b", "label": "B", "cost": [2]}},
        ],
        "edges": [{"data": {"source": "1", "target": "b", "label": 3}}],
        "layout": {"name": "circle"},
        "stylesheet": [],
        "width": 500,
        "height": 90,
    }
    assert graph["style"] == {"margin": "1px"}
    assert untouched["text"] == "{'id': 1, 'x': 0, 'y': 5, 'classes': 'on'}"
    assert traced.warnings == ["graph(): an edge is left out, because no node has the id 'c'."]
