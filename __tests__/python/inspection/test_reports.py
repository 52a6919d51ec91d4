import array
import io
import json
import struct
import sys

import numpy as np
import pandas as pd

from lectrace import inspect_container
from lectrace.tracing.step_listing import step_lines

CLASSES = """
    import dataclasses
    class Base: pass
    @dataclasses.dataclass(frozen=True, slots=True)
    class Point(Base):
        x: int
        tags: list
"""
TRAITS = ["mutable", "hashable", "iterable", "callable", "dataclass", "slots"]


def facts(rendering):
    return dict(rendering["blocks"][0]["rows"])


def test_type_reports(both):
    subjects = {
        "Point": "hashable dataclass slots",
        "Point(1, [])": "dataclass slots",
        "[]": "mutable iterable",
        "(1,)": "hashable iterable",
        "([],)": "iterable",
        "main": "mutable hashable callable",
        "None": "hashable",
    }
    shown = both(
        "".join(f"inspect_type({subject})\n" for subject in subjects), CLASSES + "    Point.__module__ = 'm'"
    )
    assert [" ".join(t for t in TRAITS if facts(item)[t] == "yes") for item in shown] == list(
        subjects.values()
    )
    assert list(facts(shown[0]).items())[:3] == [("name", "Point"), ("module", "m"), ("bases", "Base")]
    assert facts(shown[3])["size"] == f"{sys.getsizeof((1,))} bytes"


def test_a_report_lists_fields_with_types_and_values(both):
    body = (
        "inspect_report(Point(1, ['a']))\ninspect_report(dict(a=1, b=2, c=3), max_items=2)\ninspect_report(3)"
    )
    point, cut, number = both(body, CLASSES)
    assert point["text"] == 'Point\n  x: int = 1\n  tags: list = ["a"]'
    assert point["blocks"] == [
        {"kind": "fields", "title": "Point", "rows": [["x", "int", 1], ["tags", "list", ["a"]]]}
    ]
    assert cut["text"] == 'dict\n  "a": int = 1\n  … 1 more\n  "c": int = 3'
    assert cut["blocks"][0]["missing"] == 1
    assert number["text"] == "int: 3"


def test_a_container_report(both):
    grown, mapping = both(
        "xs = [1]\nxs.append('a')\nxs.append(2)\ninspect_container(xs)\ninspect_container({1: 2.0})"
    )
    xs = [1]
    xs.append("a")
    xs.append(2)
    assert facts(grown) == {
        "length": "3",
        "capacity": str((sys.getsizeof(xs) - sys.getsizeof([])) // struct.calcsize("P")),
        "memory": f"{sys.getsizeof(xs)} bytes, without the elements",
        "element types": "int (2), str (1)",
    }
    assert grown["blocks"][1]["values"] == [{"label": "elements", "value": [1, "a", 2], "note": "n=3"}]
    assert "capacity" not in facts(mapping)
    assert (facts(mapping)["key types"], facts(mapping)["value types"]) == ("int (1)", "float (1)")


def container_facts(container):
    out = io.StringIO()
    inspect_container(container, out=out, compact=True)
    return {
        name.strip(): text.strip()
        for name, _, text in (line.partition(":") for line in out.getvalue().splitlines())
    }


def test_capacity_is_how_far_a_container_fills_before_it_grows():
    for container in ([], bytearray(), array.array("h")):
        for _ in range(20):
            container.append(0)
        capacity, size = int(container_facts(container)["capacity"]), sys.getsizeof(container)
        while sys.getsizeof(container) == size:
            container.append(0)
        assert len(container) == capacity + 1


def test_other_containers():
    assert [container_facts(set(range(n)))["capacity"] for n in (4, 5)] == ["8", "32"]
    assert container_facts([0] * 1000 + [None])["element types"] == "int (1,000), NoneType (1)"
    assert container_facts(range(10**12))["length"] == "1,000,000,000,000"
    assert container_facts(np.zeros((3, 5), "int16"))["memory"] == "30 bytes of cells"
    assert container_facts(pd.DataFrame({"a": [1], "b": [0.5]}))["element types"] == "int64, float64"


def test_a_tree(both):
    body = """
        value = {"p": Point(1, ["a", {2}]), "two words": []}
        value[3] = value
        inspect_tree(value)
        inspect_tree([[1], 2, 3], "xs", max_depth=1, max_items=2)
    """
    whole, cut = both(body, CLASSES)
    assert whole["text"].splitlines() == [
        "root: dict (3 items)",
        "├─ p: Point (2 fields)",
        "│  ├─ x: 1",
        "│  └─ tags: list (2 items)",
        '│     ├─ [0]: "a"',
        "│     └─ [1]: set (1 item)",
        "│        └─ 2",
        '├─ "two words": []',
        "└─ 3: <cycle>",
    ]
    assert cut["blocks"][0]["root"] == {
        "label": "xs",
        "text": "list (3 items)",
        "children": [
            {"label": "[0]", "text": "list (1 item) …"},
            {"label": "", "text": "… 1 more"},
            {"label": "[2]", "text": "3"},
        ],
    }


HOOKED = """
    from fractions import Fraction
    class Half(Fraction): pass
    class Account:
        def __init__(self): self.name, self.pin = "a", 1234
        def __lectrace__(self): return "overruled"
        double = property(lambda self: self.name * 2)
    class Savings(Account): pass
    @inspector(Fraction)
    def parts(fraction): return {"over": fraction.numerator, "under": fraction.denominator}
    register_fields(Account, "name", "double")
"""


def test_registered_displays_govern_inspection_and_the_panel_for_subclasses_too(course, both):
    body = (
        "half, account = Half(1, 2), Savings()  # @inspect half account @stepover\ninspect_all(half, account)"
    )
    (shown,) = both(body, HOOKED)
    assert shown["text"] == 'Half({"over": 1, "under": 2}) [n=2]\nSavings(name="a", double="aa")'
    *_, last = map(json.loads, step_lines(course.run("lecture.py").trace))
    assert last["variables"] == {"half": {"over": 1, "under": 2}, "account": {"name": "a", "double": "aa"}}


def test_paths_name_the_rule_of_a_class_or_a_value(both):
    above = HOOKED + CLASSES + "    class Own:\n        def __lectrace__(self): pass"
    one, many = both("inspect_path(Half)\ninspect_paths(Savings, Own(), Point, Base(), [])", above)
    assert one["text"] == "Half: inspector"
    assert facts(many) == {
        "Savings": "fields",
        "Own": "__lectrace__",
        "Point": "dataclass",
        "Base": "attributes",
        "list": "list",
    }
