"""Random runs of small statements beside values that are costly to search, where the shortcuts come in."""

import random
import sys
import types

HELPER = """
def lines(log):
    try:
        yield 1
    finally:
        log.append("shut")
"""

_START = """\
import collections, itertools, types
from _helper import lines
UNIT = 0
class Part:
    scale = 1
    def __repr__(self):
        return f"Part({self.size * self.scale}, {UNIT}, {self.marks})"
class Whole:
    def __repr__(self):
        return f"Whole({self.first!r}, {[a + b for a, b in self.pairs]}, {self.secret.size})"
class Secret:
    def __lectrace__(self):
        return "secret"
"""
_VALUES = """\
n, total, log, row, shared = 0, 0, [], [1, 2], [0]
grid, long, table = [row, [3, 4]], list(range(300)), {"k": 0}
lazy = collections.defaultdict(int, dict.fromkeys(range(300), 0))
part, whole = Part(), Whole()
part.size, whole.first, whole.pairs, whole.secret = 1, part, [[0, 1]], Secret()
whole.secret.size, part.marks = 0, [0]
library, alias, reader = types.SimpleNamespace(held=[shared]), row, None"""
_EDITS = """\
total += n
total = abs(total - 7) % 100
n = len(row) + grid[1][0] % 3
total > n and row[0]
UNIT += 1
part.marks[0] += 1|part.marks[0] += 1
UNIT = total
row[0] = total
row.append(n)
alias += [n]
alias = grid[n % 2]
grid[0], grid[1] = grid[1], grid[0]
del row[2:]
long[-1] += 1
long.append(total)
table[n % 3] = table.pop("k", n)
n = lazy[1_000 + len(lazy)]
total = sorted([0], key=log.append)[0]
part.size += 1
Part.scale += 1
whole.pairs[0][1] += 1
whole.secret.size += 1
shared[0] += 1
library.count = n
reader = lines(log)|n = next(reader)|total += 1|reader = None
reader = itertools.filterfalse(log.append, [1, 2, 3])|for n in reader:|    reader = None
for n in range(3):|    total += n|    shared[0] = n
for n in row[:2]:|    grid[1][1] = n
extra = [n]|total += 1|del extra"""
WATCHED = "n total log row shared grid long table lazy part whole library alias extra".split()


def program(seed, as_script):
    chance = random.Random(seed)
    edits = _EDITS.split("\n")
    body = [line for _ in range(3) for edit in chance.sample(edits, len(edits)) for line in edit.split("|")]
    lines = [*_VALUES.split("\n"), *body]
    if not as_script:
        lines = ["def main():", "    edit()", "def edit():", "    global UNIT", *(f"    {x}" for x in lines)]
    return _START + "\n".join(lines) + "\n"


def picture(obj):
    """As `run --steps` lists it. Of a long container, only the end is compared."""
    if isinstance(obj, dict):
        return [[str(key), picture(value)] for key, value in list(obj.items())[-20:]]
    if isinstance(obj, list):
        return list(map(picture, obj[-20:]))
    return obj if obj is None or type(obj) in (int, str) else repr(obj)


def true_states(source, as_script):
    """After each line of the edits, as a plain run has them: the line, and the watched variables."""
    first = _START.count("\n") + len(_VALUES.split("\n")) + (1 if as_script else 5)
    states, running = [], []

    def observe(frame, event, argument):
        if frame.f_code.co_filename != "talk.py" or frame.f_code.co_name not in ("<module>", "edit"):
            return None
        if running and running[-1] >= first:
            found = frame.f_locals
            states.append((running[-1], {name: picture(found[name]) for name in WATCHED if name in found}))
        running[:] = [frame.f_lineno] * (event == "line" and (as_script or frame.f_code.co_name == "edit"))
        return observe

    helper = sys.modules["_helper"] = types.ModuleType("_helper")
    exec(HELPER, vars(helper))
    before = sys.gettrace()
    sys.settrace(observe)
    try:
        exec(compile(source + "main()" * (not as_script), "talk.py", "exec"), {"__name__": "talk"})
    finally:
        sys.settrace(before)
        del sys.modules["_helper"]
    return states
