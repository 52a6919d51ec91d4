import asyncio
import contextvars
import threading

import pytest

from lectrace import default_options, inspect_options, inspect_to_string


def test_each_option_changes_both_forms(both):
    body = """
        inspect([[[1]]], max_depth=2)
        inspect(list(range(10)), max_items=3)
        inspect("a", show_type=False)
        inspect(1, show_meta=True)
        inspect(["a" * 50] * 2, compact=True)
        inspect(["a" * 50] * 2, indent=4)
        xs = []
        inspect_line(xs, [], xs, show_address=True, show_type=False)
        inspect(1, out=sys.stdout)
    """
    depth, items, bare, meta, compact, indented, numbered, out = both(body, "import sys")
    word = '"' + "a" * 50 + '"'
    assert depth["blocks"] == [{"kind": "facts", "rows": [["", "[[[…]]] [n=1]"]]}]
    assert items["text"] == "[0, 1, … 7 more, 9] [n=10]"
    assert items["blocks"][0]["values"][0]["value"] == [0, 1, "[… 7 more]", 9]
    assert (bare["text"], bare["blocks"][0]["values"]) == ('"a"', [{"value": "a"}])
    assert meta["blocks"][1]["title"] == "type int"
    assert compact["blocks"][0]["rows"] == [["", f"[{word}, {word}] [n=2]"]]
    assert indented["text"] == f"[\n    {word},\n    {word},\n] [n=2]"
    assert [entry["note"] for entry in numbered["blocks"][0]["values"]] == ["#1", "#2", "#1"]
    assert out == {"type": "stdout", "text": "1\n"}


def test_a_call_beats_a_block_which_beats_the_defaults(both):
    body = """
        xs = [1, 2, 3, 4]
        default_options().max_items = 3
        default_options(show_type=False)
        with inspect_options(max_items=2):
            inspect(xs, max_items=1), inspect(xs)
        inspect(xs)
    """
    assert [item["text"] for item in both(body)] == [
        "[1, … 3 more]",
        "[1, … 2 more, 4]",
        "[1, 2, … 1 more, 4]",
    ]


def test_the_defaults():
    assert repr(default_options()) == (
        "Options(max_depth=8, max_items=64, show_type=True, show_meta=False, compact=False, "
        "show_address=False, indent=2, out=None)"
    )


def test_a_block_is_undone_by_an_error_too():
    with pytest.raises(KeyError), inspect_options(max_depth=1):
        raise KeyError
    assert default_options().max_depth == 8


def test_a_thread_keeps_its_changes_to_itself():
    seen = []

    def work():
        default_options().show_type = False
        seen.append(inspect_to_string("a"))

    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    assert [*seen, inspect_to_string("a")] == ['"a"', '"a" [len=1]']


def test_a_task_inherits_the_defaults_and_keeps_its_changes_to_itself():
    async def work(depth):
        default_options().max_depth = depth
        await asyncio.sleep(0)
        return default_options().max_depth, default_options().indent

    async def main():
        default_options(indent=7)
        return await asyncio.gather(work(1), work(2)), default_options().max_depth

    assert contextvars.Context().run(asyncio.run, main()) == ([(1, 7), (2, 7)], 8)
