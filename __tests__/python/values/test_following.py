"""Values over time: what is stored, what stays current, and that looking changes nothing."""

import os

import pytest
from tracing.lectures import ROOT, trace


def history(run, name):
    """A variable's distinct values in turn."""
    values = [step["variables"][name] for step in run.steps if name in step["variables"]]
    return [
        value for index, value in enumerate(values) if not index or repr(value) != repr(values[index - 1])
    ]


def test_one_changed_item_does_not_cost_the_list_again(tmp_path):
    run = trace(tmp_path, """
        def main():
            items = list(range(200))  # @inspect items
            for index in range(150):
                items[index], items[-index] = -index, index
                items.append(items.pop(0))
    """)  # fmt: skip
    assert len(str(run.trace["changes"])) < 80 * len(run.trace["changes"])


def test_large_locals_cost_what_small_ones_do(tmp_path):
    run = trace(tmp_path, """
        import numpy as np
        def main():
            work(np.zeros((60_000, 784)), list(range(1_000_000)))
        def work(images, items):
            for step in range(100):
                pass
            images[-1, -1] = items[-1] = 7
    """)  # fmt: skip
    assert len(run.text) < 15_000
    last = run.steps[-2]["variables"]
    assert (last["images"]["values"][-1][-1], last["items"][-1]) == (7, 7)


def test_an_object_keeps_its_identity_while_it_is_off_the_panel(tmp_path):
    run = trace(tmp_path, """
        def main():
            data = [[1], [2]]
            for _ in range(3):
                look(data)
                for _ in range(100):
                    other = [0]  # @inspect other
                data[0].append(0)
        def look(data):
            pass
    """)  # fmt: skip
    name = run.trace["names"].index("data")
    assert len({row[3] for row in run.trace["steps"] if row[2:3] == [name]}) == 1
    assert history(run, "data")[-1] == [[1, 0, 0], [2]]


def test_a_cursor_sees_its_node_however_far_down_a_chain(tmp_path):
    run = trace(tmp_path, """
        def main():
            head = chain(4_000)  # @stepover @inspect head
            cursor = head
            while cursor[0] < 3_999:
                cursor = cursor[1]  # @inspect cursor
        def chain(length):
            head = None
            for number in reversed(range(length)):
                head = [number, head]
            return head
    """)  # fmt: skip
    assert run.last["cursor"] == [3_999, None]


def test_texts_and_hooks_stay_current(tmp_path):
    run = trace(tmp_path, """
        UNIT = "m"
        class Stack:
            def __repr__(self):
                return f"Stack({self.items})"
        class Length:
            def __repr__(self):
                return f"1 {UNIT}"
        class Hooked:
            def __lectrace__(self):
                print("only for display")
                return {"sizes": [len(item) for item in self.stack.items]}
        def main():
            global UNIT
            stack, lengths, hooked = Stack(), [Length()], Hooked()  # @inspect stack lengths hooked
            stack.items, hooked.stack = [[]], stack
            stack.items[0].append(1)
            UNIT = "km"
            pass
    """)  # fmt: skip
    assert history(run, "stack") == [{}, "Stack([[]])", "Stack([[1]])"]
    assert history(run, "lengths") == [["1 m"], ["1 km"]]
    assert history(run, "hooked") == [{}, {"sizes": [0]}, {"sizes": [1]}]
    assert max(step for step, _, _ in run.trace["changes"]) == 3
    assert run.output("stdout") == []


def test_objects_die_at_the_step_that_lets_go_of_them(tmp_path):
    run = trace(tmp_path, """
        import weakref
        class Thing:
            pass
        def main():
            things = [Thing()]  # @inspect things
            weakref.finalize(things[0], print, "gone")
            things.clear()
            save([open("out.txt", "w")])
            print(open("out.txt").read())
        def save(files):
            files[0].write("flushed")
    """)  # fmt: skip
    assert run.output("stdout") == [(7, "gone\n"), (9, "flushed\n")]


def test_a_file_that_a_helper_drops_is_closed(tmp_path):
    run = trace(tmp_path, """
        def main():
            save()
            print(open("out.txt").read())
        def save():
            files = {"log": open("out.txt", "w")}
            files["log"].write("flushed")
    """)  # fmt: skip
    assert run.output("stdout") == [(3, "flushed\n")]


def test_arrays_and_frames_follow_changes_in_place(tmp_path):
    run = trace(tmp_path, """
        import numpy as np, pandas as pd
        def main():
            cells, frame = np.zeros(2, "int8"), pd.DataFrame({"a": [1]})  # @inspect cells frame
            cells[1:] += 1
            frame.loc[0, "a"] = 2
            cells.shape = (1, 2)
    """)  # fmt: skip
    assert [value["values"] for value in history(run, "cells")] == [[0, 0], [0, 1], [[0, 1]]]
    assert [value["rows"] for value in history(run, "frame")] == [[[1]], [[2]]]


def test_a_generator_that_a_helper_drops_is_closed(tmp_path):
    run = trace(tmp_path, """
        def main():
            take_one()
            print("after")
        def take_one():
            numbers = count()
            next(numbers)
        def count():
            try:
                yield 1
            finally:
                print("closed")
    """)  # fmt: skip
    assert [text for _, text in run.output("stdout")] == ["closed\n", "after\n"]


@pytest.mark.parametrize(
    "body",
    [
        "return f'Node({self.next})'",
        pytest.param(
            "while self: self = self.next", marks=pytest.mark.skipif(os.name == "nt", reason="no timer")
        ),
    ],
)
def test_a_repr_that_never_ends_costs_only_its_text(tmp_path, body):
    run = trace(tmp_path, f"""
        class Node:
            def __repr__(self):
                {body}
        def main():
            node = Node()  # @inspect node
            node.next = node
    """)  # fmt: skip
    assert run.last == {"node": {"next": "[cycle]"}}
    assert ["Node does not end" in message for _, message in run.warnings] == [True]


def test_the_repr_of_a_half_built_object_fires_no_getattr(tmp_path):
    run = trace(tmp_path, """
        asked = []
        class Spy:
            def __getattr__(self, name):
                asked.append(name)
            def __repr__(self):
                return f"Spy({self.code})"
        def main():
            spy = Spy()  # @inspect spy asked
            spy.code = 7
            spy.other  # @stepover
    """)  # fmt: skip
    assert run.last == {"spy": "Spy(7)", "asked": ["other"]}


def test_a_change_inside_a_librarys_object_shows_at_its_step(tmp_path):
    run = trace(tmp_path, """
        import types
        import numpy as np
        def main():
            edit(np.zeros(2), [0])
        def edit(cells, inner):
            held = types.SimpleNamespace(_hidden=None, inner=[inner])
            alias, rows, other = cells, [cells], [0]
            for n in range(1, 4):
                for _ in range(6):
                    other[0] = n
                inner[0] = n
                alias += 1
                rows[0] += 1
                rows[0][1] = 0
                cells.fill(n)
    """)  # fmt: skip
    states = [(step["line"], step["variables"]) for step in run.steps if step["line"] > 10]
    assert [(line, now["held"][-4], now["cells"]["values"]) for line, now in states[-5:]] == [
        (11, "3", [2, 2]),
        (12, "3", [3, 3]),
        (13, "3", [4, 4]),
        (14, "3", [4, 0]),
        (15, "3", [3, 3]),
    ]


def test_an_untouched_object_of_a_library_is_not_read_at_every_step(tmp_path):
    library = (
        "reads = []\nclass Model:\n    def __repr__(self):\n        reads.append(1)\n        return 'Model'\n"
    )
    run = trace(tmp_path, """
        import sys
        sys.path.append("site-packages")
        import shelf
        def main():
            loop(shelf.Model())
            print(len(shelf.reads))
        def loop(model):
            total, last = 0, [0]
            for n in range(100):
                total += abs(n)
                last[0] = total
    """, files={"site-packages/shelf.py": library})  # fmt: skip
    assert 0 < int(run.printed) < 12


def test_a_growing_string_is_stored_as_edits(tmp_path):
    run = trace(tmp_path, """
        def main():  # @inspect
            text, raw = "", bytearray()
            for n in range(1_000):
                text = f"{text}{n}é" if n % 9 else f"{n}{text}"
                raw += b"ab"
    """, limits={"max_string": 2_500})  # fmt: skip
    assert len(run.text) < 400_000
    text = ""
    for n, step in enumerate(step for step in run.steps if step["line"] == 5):
        text = f"{text}{n}é" if n % 9 else f"{n}{text}"
        assert step["variables"]["text"].partition("[…")[0] == text[:2_500]
        assert step["variables"]["raw"] == repr(bytearray(b"ab" * (n + 1)))


def test_nested_reprs_are_stored_as_parts_and_stay_true(tmp_path):
    run = trace(tmp_path, (ROOT / "__tests__/fixtures/cases/nested_reprs.py").read_text())
    assert len(run.text) < 60_000
    printed = [
        (step["variables"]["head"], step["output"][0]["text"]) for step in run.steps if "output" in step
    ]
    assert len(printed) == 6
    assert [f"{shown}\n" for shown, _ in printed] == [text for _, text in printed]


@pytest.mark.parametrize(
    ("top", "change"),
    [
        ("", "stack.push(3)"),
        ("", "sorted([0], key=items.pop)"),
        ("from operator import *", "setitem(items, 0, 3)"),
    ],
)
def test_a_change_behind_a_plain_looking_call_shows_at_its_step(tmp_path, top, change):
    run = trace(tmp_path, f"""
        {top}
        class Stack:
            def setitem(self): pass
        def main():
            work([1, 2], Stack())
        def work(items, stack):
            stack.push = items.append
            for _ in range(250):
                pass
            {change}
            return list(items)
    """)  # fmt: skip
    changed, returned = run.steps[-3:-1]
    assert changed["variables"]["items"] == returned["returns"] != [1, 2]


def test_looking_for_an_address_keeps_no_object_alive(tmp_path):
    run = trace(tmp_path, """
        class Mortal:
            def __del__(self):
                print("gone")
        class Placed:
            def __repr__(self):
                return f"<Placed at {id(self):#x}>"
        def main():
            mortal = Mortal()
            placed = Placed()  # @inspect placed
            del mortal
            print("end")
    """)  # fmt: skip
    assert run.printed == "gone\nend\n"
