"""Each way in which the recorder spares itself a look is taken by the generated programs, and is right."""

import os

import pytest
from tracing import edits
from tracing.lectures import every_python, trace

SEEDS = range(max(2, int(os.environ.get("LECTRACE_TEST_SEEDS", 0))))

_IMPORTS = """
from lectrace.tracing.recording import changes, recorder, scope
from lectrace.values import watch
from lectrace.values.display import guard
def after(owner, name, change):
    original = getattr(owner, name)
    setattr(owner, name, lambda self, *given: change(self, original(self, *given), *given))
def lower(verdict, to):
    def change(self, *_):
        self._verdict = to if self._verdict == verdict else self._verdict
    after(changes.ChangeSearch, "begin", change)
"""
# Each takes one shortcut further than is right. The traces must then be wrong, or they never came that way.
BREAKS = {
    "a statement that only reads": "lower(changes.GLOBALS, changes.LOCALS)",
    "a statement that binds globals": "lower(changes.PLAIN_DATA, changes.GLOBALS)",
    "a statement on plain data": "lower(changes.ANYTHING, changes.PLAIN_DATA)",
    "data that no library holds": "after(changes.ChangeSearch, '_is_shared', lambda *_: False)",
    "a further pass": "after(changes.ChangeSearch, 'refresh', "
    "lambda self, _, call: self._loops.update({call.statement: call}))",
    "globals that were not bound": "after(scope.Scopes, 'rebound_globals', lambda s, names, c: names and [])",
    "a text whose objects are as they were": "guard.holders_of = lambda met, made: []",
    "a text made from another": "after(guard.Guard, 'text', lambda s, text, _: s._reused.clear() or text)",
    "a long container with the same ends": "watch._passes_probe = lambda node: bool(node.reading.probe)",
    "a step that let go of nothing": "recorder.Recorder._record_finalisers = lambda *_: None",
}


def mistakes(folder, seed, as_script, *python, broken=""):
    source = edits.program(seed, as_script)
    run = trace(folder, source, *python, files={"_helper.py": edits.HELPER + broken}, may_be_script=as_script)
    want = edits.true_states(source, as_script)
    steps = [step for step in run.steps if step["line"] >= want[0][0]]
    assert [step["line"] for step in steps] == [line for line, _ in want]
    shown = [{k: edits.picture(v) for k, v in s["variables"].items() if k in edits.WATCHED} for s in steps]
    lines = source.split("\n")
    return [
        (lines[line - 1], name, ours.get(name), theirs.get(name))
        for ours, (line, theirs) in zip(shown, want, strict=True)
        for name in edits.WATCHED
        if ours.get(name) != theirs.get(name)
    ]


@every_python
@pytest.mark.parametrize("as_script", [True, False], ids=["script", "lecture"])
@pytest.mark.parametrize("seed", SEEDS)
def test_every_value_on_show_is_the_current_one(tmp_path, seed, as_script, python):
    assert mistakes(tmp_path, seed, as_script, python)[:1] == []


@pytest.mark.parametrize("name", BREAKS)
def test_the_programs_take_each_shortcut(tmp_path, name):
    runs = ((seed, as_script) for seed in range(2) for as_script in (True, False))
    assert any(mistakes(tmp_path, *run, broken=_IMPORTS + BREAKS[name]) for run in runs)
