"""On generated lectures and every Python, replay equals naive full snapshots, and output a plain run's."""

import functools
import os
import sys
import types

import pytest
from tracing import generated
from tracing.lectures import every_python, plain_output, trace
from tracing.naive import naive_steps

from lectrace.values.store import Store

SEEDS = range(int(os.environ.get("LECTRACE_TEST_SEEDS", 12)))


@functools.cache
def expected(source):
    helper = sys.modules["_helper"] = types.ModuleType("_helper")
    exec(generated.HELPER, vars(helper))
    try:
        return naive_steps(source)
    finally:
        del sys.modules["_helper"]


def picture(value, numbers):
    if value.kind == "text" or value.type == "traceback":
        return "other"
    if value.text is not None:
        return f"{value.type} {value.text}"
    if value.identity in numbers:
        return numbers[value.identity]
    if value.identity:
        numbers[value.identity] = len(numbers)
    items = [picture(item, numbers) for item in value.items]
    if value.kind in ("list", "set"):
        return [value.type, items]
    names = value.fields or [key.text for key in value.keys]
    return [value.type, [list(pair) for pair in zip(names, items, strict=True)]]


def replayed(stored):
    store, calls, scopes = Store(stored), stored["calls"], {}
    rebinds = stored["rebinds"][::-1]

    def scope(call):
        return scopes.setdefault([*calls[call], call][2], {})

    for step, (line, call, *bindings) in enumerate(stored["steps"]):
        scope(call).update(zip(bindings[::2], bindings[1::2], strict=True))
        while rebinds and rebinds[-1][0] == step:
            _, caller, name, ref = rebinds.pop()
            scope(caller)[name] = ref
        stack, numbers, frames = [call], {}, []
        while calls[stack[0]][1] >= 0:
            stack.insert(0, calls[stack[0]][1])
        for call in stack:
            named = sorted((stored["names"][name], ref) for name, ref in scope(call).items() if ref >= 0)
            variables = {name: picture(store.at(ref, step), numbers) for name, ref in named}
            frames.append([stored["functions"][calls[call][0]]["name"], variables])
        yield [line, frames]


@every_python
@pytest.mark.parametrize("seed", SEEDS)
def test_replay_equals_naive_snapshots(seed, python, tmp_path):
    # Mentioning `dis` makes the tracer do without gates, which must change nothing.
    source = generated.lecture(seed) + "import dis\n" * (seed % 4 == 3)
    got = list(replayed(trace(tmp_path, source, python, files={"_helper.py": generated.HELPER}).trace))
    want = expected(source)
    assert len(want) > 40
    for step, (ours, theirs) in enumerate(zip(got, want, strict=False)):
        assert ours == theirs, (
            f"step {step}, after lines {[line for line, _ in want[max(0, step - 8) : step]]}"
        )
    assert len(got) == len(want)


@every_python
@pytest.mark.parametrize("seed", SEEDS[: max(4, len(SEEDS) // 3)])
def test_output_equals_that_of_plain_python(seed, python, tmp_path):
    source = generated.lecture(seed, effects=True)
    run = trace(tmp_path, source, python, files={"_helper.py": generated.HELPER})
    assert run.printed == plain_output(tmp_path, python)
    assert [message for _, message in run.warnings if "does not end" not in message] == []


def test_the_lectures_take_the_shortcut_that_reads_only_what_a_statement_binds(tmp_path):
    """`test_shortcuts.py` breaks each of the others in the same way."""
    broken = "from lectrace.tracing.program.statements import Statement\n"
    broken += "Statement.binds = property(lambda self: vars(self)['binds'] and ())\n"
    source = generated.lecture(0)
    run = trace(tmp_path, source, files={"_helper.py": generated.HELPER + broken})
    assert list(replayed(run.trace)) != expected(source)
