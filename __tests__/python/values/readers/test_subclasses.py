"""Nothing of a value is left out in silence."""

import collections
import queue
import sched
import sqlite3
import threading

import networkx
import pytest
import scipy.sparse
from tracing.lectures import trace

from lectrace._limits import Limits
from lectrace.values.plain import plain
from lectrace.values.snapshot import capture


def shown(obj):
    return plain(capture([obj], Limits()).values[0])


def extended(base, *arguments):
    obj = type("Own", (base,), {"__module__": __name__})(*arguments)
    obj.extra = 1
    return obj


class Residue(int):
    def __repr__(self):
        return f"{int(self) % 7} (mod 7)"


class Bank:
    rate = 2

    def method(self):
        pass


@pytest.mark.parametrize(
    ("obj", "expected"),
    [
        (extended(list, [5]), {"(list)": [5], "extra": 1}),
        (extended(tuple, [5]), {"(tuple)": [5], "extra": 1}),
        (extended(set, [5]), {"(set)": [5], "extra": 1}),
        (extended(collections.Counter, "aa"), {"(dict)": {"a": 2}, "extra": 1}),
        (extended(collections.UserDict, {"a": 2}), {"(dict)": {"a": 2}, "extra": 1}),
        (extended(collections.deque, [5]), {"(deque)": [5], "extra": 1}),
        (extended(int, 5), {"(int)": 5, "extra": 1}),
        (extended(str, "a"), {"(str)": "a", "extra": 1}),
        (extended(ValueError, "no"), {"(exception)": "Own: no", "extra": 1}),
        (type("Own", (list,), {})([5]), [5]),
        (Residue(10), "3 (mod 7)"),
        (Bank, {"(class)": "<class Bank>", "rate": 2}),
        (int, "<class int>"),
        ({1: "a", "1": "b", "c": "c"}, {"1": "a", "'1'": "b", "c": "c"}),
        ({Bank(): 1, Bank(): 2}, {"Bank()": 1, "Bank() (2)": 2}),
        (object(), {}),
        (queue.SimpleQueue(), "<SimpleQueue: empty>"),
        (sqlite3.connect(":memory:"), "<Connection: contents not visible>"),
        (type("Own", (threading.local,), {})(), "<Own: contents not visible>"),
        (networkx.path_graph(3), {"0": [1], "1": [0, 2], "2": [1]}),
        (networkx.DiGraph([("a", "b", {"weight": 4})]), {"a": {"b": 4}, "b": {}}),
        (
            scipy.sparse.eye(2, format="dok"),
            {"shape": [2, 2], "dtype": "float64", "values": [[1, 0], [0, 1]]},
        ),
        (scipy.sparse.eye_array(100, format="csr"), "<csr_array 100 × 100, float64, sparse, 100 stored>"),
    ],
    ids=lambda case: type(case).__name__,
)
def test_plain_form(obj, expected):
    assert shown(obj) == expected


def test_an_object_with_private_state_says_so():
    [scheduler] = capture([sched.scheduler()], Limits()).values
    assert scheduler.details["notes"] == ["private state not shown"]


def test_attributes_of_subclasses_and_classes_stay_current(tmp_path):
    run = trace(tmp_path, """
        class Stack(list):
            made = 0
        def main():
            stack, error = Stack(), KeyError()  # @inspect stack error Stack
            stack.capacity = error.code = 3
            stack.append(1)
            Stack.made += 1
    """)  # fmt: skip
    assert [step["variables"]["stack"] for step in run.steps[:3]] == [
        [],
        {"(list)": [], "capacity": 3},
        {"(list)": [1], "capacity": 3},
    ]
    assert run.last["error"] == {"(exception)": "KeyError", "code": 3}
    assert [step["variables"]["Stack"]["made"] for step in run.steps] == [0, 0, 0, 1]


def test_only_real_addresses_are_taken_out(tmp_path):
    run = trace(tmp_path, """
        class Block:
            def __repr__(self):
                return f"<Block at {0x400000:#x}, at {0x7FFE5FBFF8A0:#x}, held at {id(self):#x}>"
        def main():
            block = Block()  # @inspect block
            print(block, object())  # @stepover
    """)  # fmt: skip
    assert run.last == {"block": "<Block at 0x400000, at 0x7ffe5fbff8a0, held>"}
    assert run.printed == "<Block at 0x400000, at 0x7ffe5fbff8a0, held at 0x0001> <object object at 0x0002>\n"
