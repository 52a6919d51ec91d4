"""Which steps a run has. `test_exactness` covers plain control flow; these are the rules beyond it."""

from tracing.lectures import every_python, trace


@every_python
def test_an_await_is_one_step_that_shows_its_result(tmp_path, python):
    run = trace(tmp_path, """
        import asyncio
        async def main():
            got = await fetch(2)  # @inspect got
        async def fetch(n):
            value = await asyncio.sleep(0.001, n)
            return value + 1
    """, python)  # fmt: skip
    assert run.lines == [3, 4, 5, 6, 3]
    assert run.steps[2]["variables"] == {"n": 2, "value": 2}
    assert run.steps[3]["returns"] == 3
    assert run.last == {"got": 3}


@every_python
def test_tasks_take_turns(tmp_path, python):
    run = trace(tmp_path, """
        import asyncio
        async def main():
            both = await asyncio.gather(work("a"), work("b"))  # @inspect both
        async def work(name):
            await asyncio.sleep(0)
            return name
    """, python)  # fmt: skip
    turns = [(step["line"], step["variables"].get("name")) for step in run.steps]
    assert turns == [
        (3, None),
        (4, "a"),
        (5, "a"),
        (4, "b"),
        (5, "b"),
        (5, "a"),
        (6, "a"),
        (5, "b"),
        (6, "b"),
        (3, None),
    ]
    assert run.last == {"both": ["a", "b"]}


@every_python
def test_asynchronous_loops_and_blocks(tmp_path, python):
    run = trace(tmp_path, """
        import asyncio
        async def main():
            async with asyncio.Lock():
                async for n in count():
                    last = n  # @inspect last
        async def count():
            await asyncio.sleep(0)
            yield 7
    """, python)  # fmt: skip
    assert run.lines == [3, 4, 6, 7, 8, 4, 5, 4]
    assert run.steps[4]["yields"] == 7
    assert not any("raises" in step for step in run.steps)


@every_python
def test_returns_yields_and_exceptions_are_shown(tmp_path, python):
    run = trace(tmp_path, """
        import contextlib
        def main():
            list(outer())
            with contextlib.suppress(KeyError):
                broken()
            inside_with()
        def outer():
            yield from inner()
        def inner():
            yield 1
        def broken():
            return {}["k"]
        def inside_with():
            with contextlib.nullcontext():
                return 5
    """, python)  # fmt: skip
    exits = [
        (s["line"], key, s[key]) for s in run.steps for key in ("returns", "yields", "raises") if key in s
    ]
    assert exits == [
        (10, "yields", 1), (8, "yields", 1), (12, "raises", "KeyError: 'k'"), (5, "raises", "KeyError: 'k'"),
        (15, "returns", 5), (6, "returns", None),
    ]  # fmt: skip


@every_python
def test_nested_definitions_are_one_step_each(tmp_path, python):
    run = trace(tmp_path, """
        def main():
            global unused
            size: int
            @staticmethod
            def double(
                n,
            ):
                return 2 * n
            class Local:
                x = double(1)
    """, python)  # fmt: skip
    assert run.lines == [5, 9, 5, 8, 9]


@every_python
def test_tracing_can_be_switched_off_and_restored(tmp_path, python):
    quiet = """
        import contextlib, sys
        @contextlib.contextmanager
        def untraced():
            saved = sys.gettrace()
            sys.settrace(None)
            yield
            sys.settrace(saved)
    """
    run = trace(tmp_path, """
        import sys
        from _quiet import untraced
        def main():
            saved = sys.gettrace()
            sys.settrace(None)
            a = slow()
            sys.settrace(saved)
            with untraced():
                a += slow()
            a += slow()  # @inspect a
        def slow():
            return 1
    """, python, files={"_quiet.py": quiet})  # fmt: skip
    assert run.lines == [4, 5, 8, 10, 11, 12, 10]
    assert (run.last, run.warnings) == ({"a": 3}, [])


@every_python
def test_tracing_that_is_never_restored_is_reported(tmp_path, python):
    run = trace(tmp_path, "import sys\ndef main():\n    sys.settrace(None)\n    x = 1\n", python)
    assert [line for line, message in run.warnings if "switched off" in message] == [3]
    assert "later steps are missing" in run.output("stderr")[0][1]


@every_python
def test_steps_go_on_after_a_caught_recursion_error(tmp_path, python):
    run = trace(tmp_path, """
        import functools, sys
        def main():
            sys.setrecursionlimit(100)
            for descend in (plain, cached):
                try:
                    descend(0)
                except RecursionError:
                    limit = sys.getrecursionlimit()  # @inspect limit
        def plain(n):
            return plain(n + 1)
        @functools.cache
        def cached(n):
            return cached(n + 1)
    """, python)  # fmt: skip
    assert run.lines.count(8) == 2
    assert (run.last, run.warnings) == ({"limit": 100}, [])
    assert run.lines.count(9) >= 95


@every_python
def test_threads_and_forked_processes_have_no_steps(tmp_path, python):
    run = trace(tmp_path, """
        import concurrent.futures as futures
        def main():
            with futures.ThreadPoolExecutor(2) as threads, futures.ProcessPoolExecutor(1) as processes:
                squares = [*threads.map(square, [1, 2]), *processes.map(square, [3])]  # @inspect squares
        def square(n):
            return n * n
    """, python)  # fmt: skip
    assert (run.lines, run.last) == ([3, 4], {"squares": [1, 4, 9]})


@every_python
def test_a_lecture_that_reads_bytecode_finds_its_own(tmp_path, python):
    run = trace(tmp_path, """
        import dis
        def main():
            dis.dis(add)
        def add(a, b):
            return a + b
    """, python)  # fmt: skip
    assert "BINARY_OP" in run.output("stdout")[0][1]
    assert "lectrace" not in run.output("stdout")[0][1]


@every_python
def test_blocks_nested_as_deep_as_python_allows(tmp_path, python):
    heads = "".join(f"{'    ' * depth}with open(__file__):\n" for depth in range(1, 20))
    assert trace(tmp_path, f"def main():\n{heads}{'    ' * 20}pass\n", python).lines == list(range(2, 22))


def test_an_unguarded_call_of_main_does_not_run_it_twice(tmp_path):
    run = trace(tmp_path, "def main():\n    print('once')\nmain()\n")
    assert run.output("stdout") == [(2, "once\n")]


def test_output_belongs_to_the_step_that_printed_it(tmp_path):
    run = trace(tmp_path, """
        import io, os, subprocess, sys
        print("loading")
        def main():
            print("a", shout())
            os.write(1, b"raw\\n")
            subprocess.run([sys.executable, "-c", "import sys; sys.stderr.write('child')"])
            sys.stdout = io.TextIOWrapper(sys.stdout.buffer, encoding="utf-8")
            print("\\N{BULLET}", flush=True)
        def shout():
            print("b")
    """)  # fmt: skip
    assert run.output("stdout") == [(4, "loading\n"), (10, "b\n"), (4, "a None\n"), (5, "raw\n"), (8, "•\n")]
    assert run.output("stderr") == [(6, "child")]
    assert run.trace["outputs"][0][:2] == [0, 2]


@every_python
def test_a_lecture_may_loop_over_its_locals(tmp_path, python):
    run = trace(tmp_path, """
        def main():
            show(1), quiet(2)
        def show(a):
            for name in locals():
                print(name)
        def quiet(b):  # @stepover
            print(*vars())
    """, python)  # fmt: skip
    assert run.output("stdout") == [(5, "a\n"), (2, "b\n")]
