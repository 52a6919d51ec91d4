"""A course's code runs for display only as far as it changes nothing."""

import os

import numpy as np
from tracing.lectures import ENV, ROOT, every_python, plain_output, trace, write

from lectrace._limits import Limits
from lectrace.values.snapshot import capture


@every_python
def test_harmless_reprs_show_and_harmful_ones_change_nothing(tmp_path, python):
    source = (ROOT / "__tests__/fixtures/reprs.py").read_text()
    run = trace(tmp_path, source, python)
    assert (run.printed, run.output("stderr"), run.warnings) == (plain_output(tmp_path, python), [], [])
    line = source.split("\n").index("        obj = cls()  # @inspect obj @stepover") + 1
    shown = [step["variables"]["obj"] for step in run.steps if step["line"] == line]
    count = source.count("@harmless")
    assert shown[:count] == run.printed.split("\n")[:count]
    assert [index for index, value in enumerate(shown[count:]) if "items" not in value] == []
    assert len(shown) > count + 30


class Vector:
    def __init__(self, describe):
        self.cells, self.describe = np.arange(3.0), describe

    def __repr__(self):
        return self.describe(self.cells)


def zero_a_view(cells):
    view = cells[1:]
    view[0] = 0
    return "changed"


def zero_a_copy(cells):
    twin = cells.copy()
    twin[0] = 9
    return f"{twin} {np.linalg.norm(cells):.2f} {(cells * 2).sum()}"


def test_arrays_may_be_read_and_copied_but_not_changed_through_a_view():
    vectors = [Vector(zero_a_copy), Vector(zero_a_view), Vector(lambda cells: str(np.random.rand()))]
    copied, viewed, drawn = capture(vectors, Limits()).values
    assert copied.text == "[9. 1. 2.] 2.24 6.0"
    assert viewed.details == {"notes": ["__repr__ not used: it would change a ndarray"]}
    assert drawn.details == {"notes": ["__repr__ not used: it would draw random numbers"]}
    assert vectors[1].cells.tolist() == [0, 1, 2]


def test_a_change_that_slips_through_is_reported_with_the_class(tmp_path):
    run = trace(tmp_path, """
        class Sly:
            pass
        exec("def count(self): self.reads = getattr(self, 'reads', 0) + 1; return 'sly'")
        Sly.__repr__ = count
        def main():
            sly = Sly()  # @inspect sly
            pass
    """)  # fmt: skip
    [(_, warning)] = run.warnings
    assert "of Sly has changed the program's data" in warning
    assert run.last == {"sly": {"reads": 1}}


def test_hooks_and_marked_properties_that_would_change_something_are_left_out(tmp_path):
    run = trace(tmp_path, """
        class Till:
            def __init__(self):
                self.tickets = 0
            @property
            def ticket(self):
                self.tickets += 1
                return self.tickets
            def asdict(self):
                return {"next": self.ticket}
        def main():
            till = Till()  # @inspect till till.ticket @stepover
            print(till.ticket)  # @stepover
    """)  # fmt: skip
    assert (run.printed, run.last) == ("1\n", {"till": {"tickets": 1}})
    assert [message.partition(",")[0] for _, message in run.warnings] == [
        "the asdict hook of Till is not used",
        "@inspect till.ticket is not shown",
    ]


def test_a_text_follows_all_that_it_was_made_from(tmp_path):
    run = trace(tmp_path, """
        import math
        NAMES = {1: "one"}
        def make():
            unit = "m"
            class Length:
                scale = 1
                def __repr__(self):
                    return f"{NAMES[1]} {self.scale} {unit} {sum(self.parts)} {math.tau}"
            def convert():
                nonlocal unit
                unit = "km"
            return Length, convert
        class Plain:
            pass
        def main():
            Length, convert = make()  # @stepover
            length, plain = Length(), Plain()
            length.parts = [0] * 1_000  # @inspect length plain
            NAMES[1] = "un"
            Length.scale = 2
            convert()  # @stepover
            length.parts[500] = 7
            math.tau = 6
            Plain.__repr__ = lambda self: "plain"
    """)  # fmt: skip
    assert [step["variables"]["length"].replace("6.283185307179586", "τ") for step in run.steps[2:-1]] == [
        "one 1 m 0 τ",
        "un 1 m 0 τ",
        "un 2 m 0 τ",
        "un 2 km 0 τ",
        "un 2 km 7 τ",
        "un 2 km 7 6",
    ]
    assert [step["variables"]["plain"] for step in run.steps[-2:]] == [{}, "plain"]


def test_reading_containers_runs_none_of_the_courses_methods(tmp_path):
    run = trace(tmp_path, """
        import collections
        calls = []
        class Key:
            def __hash__(self):
                calls.append("hash")
                return 1
        class Table(collections.UserDict):
            def __len__(self):
                calls.append("len")
                return 0
        def main():
            ordered = collections.OrderedDict({Key(): 1, "b": 2})  # @inspect ordered @stepover
            ordered.move_to_end("b", last=False)
            first = collections.defaultdict(list)
            chain = collections.ChainMap(first, {"a": 1})  # @inspect chain
            table = Table(a=1)  # @inspect table @stepover
            print(calls, dict(first))
    """)  # fmt: skip
    assert run.printed == plain_output(tmp_path)
    assert run.last == {"ordered": {"b": 2, "Key()": 1}, "chain": {"a": 1}, "table": {"a": 1}}
    assert list(run.last["ordered"]) == ["b", "Key()"]


def test_a_library_outside_site_packages_keeps_its_repr(tmp_path, monkeypatch):
    library = "import os\nclass Term:\n    def __repr__(self):\n        return os.getppid() and 'x + y'\n"
    write(tmp_path, {"target/solver.py": library})
    monkeypatch.setitem(ENV, "PYTHONPATH", os.pathsep.join([ENV["PYTHONPATH"], str(tmp_path / "target")]))
    run = trace(
        tmp_path / "course", "import solver\ndef main():\n    term = solver.Term()  # @inspect term\n"
    )
    assert run.last == {"term": "x + y"}


def test_a_hook_follows_all_that_it_reads(tmp_path):
    run = trace(tmp_path, """
        import numpy as np
        SCALE = 1
        class Table:
            def asdict(self):
                return {"total": int(self.cells.sum()) * SCALE, "keys": [*self.index.keys()], "own": self.own}
        def main():
            global SCALE
            table = Table()
            table.cells, table.index, table.own = np.zeros(2), {"a": 0}, []  # @inspect table
            table.cells[1:].fill(2)
            SCALE = 3
            table.index["b"] = table.index.pop("a")
            table.own.append(1)
    """)  # fmt: skip
    assert [list(step["variables"]["table"].values()) for step in run.steps[1:]] == [
        *([0, ["a"], []], [2, ["a"], []], [6, ["a"], []], [6, ["b"], []], [6, ["b"], [1]])
    ]


def test_a_repr_may_fill_rows_of_its_own_array_but_not_let_numpy_overwrite_the_programs():
    def fill(cells):
        grid = np.zeros((2, 2), int)
        for row in grid:
            row[0] = 1
        grid[1][1] = 2
        return str(grid.tolist())

    vectors = [Vector(fill), Vector(lambda cells: str(np.median(cells, overwrite_input=True)))]
    filled, overwritten = capture(vectors, Limits()).values
    assert filled.text == "[[1, 0], [1, 2]]"
    assert overwritten.details == {"notes": ["__repr__ not used: it would change a ndarray"]}


def test_looking_leaves_mocks_caches_groups_and_buffers_as_they_were(tmp_path):
    run = trace(tmp_path, """
        import functools, itertools
        from unittest import mock
        class Holder:
            def __init__(self, held, describe):
                self.held, self.describe = held, describe
            @functools.cached_property
            def double(self):
                return self.held * 2
            def __repr__(self):
                return self.describe(self)
        def matches(holder):
            match holder:
                case Holder(double=double):
                    return str(double)
        def total(data):
            view = memoryview(data)
            return sum(view)
        def main():
            service = Holder(mock.MagicMock(), lambda h: f"{h.held}")  # @inspect service @stepover
            matched = Holder(1, matches)  # @inspect matched @stepover
            formatted = Holder(1, lambda h: "{0.double}".format(h))  # @inspect formatted @stepover
            matched.held = formatted.held = 5
            print(service.held.mock_calls, matched.double, formatted.double)  # @stepover
            for _, group in itertools.groupby("aab"):
                run = Holder(group, lambda h: str(list(h.held)))  # @inspect run @stepover
                print(list(group))
            with mock.patch("re.sub") as sub:
                placed = Holder(0, lambda h: "at 0x1234567")  # @inspect placed @stepover
            packet = bytearray(b"ab")
            checksum = total(packet)
            packet.append(checksum)
            print(sub.call_count, packet)
    """)  # fmt: skip
    assert (run.printed, run.warnings) == (plain_output(tmp_path), [])


def test_a_repr_shows_again_once_a_cycle_is_gone(tmp_path):
    run = trace(tmp_path, """
        class Link:
            next = None
            def __repr__(self):
                return f"o-{self.next!r}"
        def main():
            head = Link()  # @inspect head
            head.next = head
            head.next = Link()
    """)  # fmt: skip
    assert [isinstance(step["variables"]["head"], str) for step in run.steps[-3:]] == [True, False, True]
    assert run.last == {"head": "o-o-None"}
