"""Random lectures that mutate, alias and rebind nested values under every kind of control flow."""

import random

HELPER = '''
import gc
import io
import random
import sys

chance = random.Random(0)


def coin(odds=0.5):
    return chance.random() < odds


def pick(items):
    items = list(items)
    return chance.choice(items) if items else None


def poke(target, value):
    """Change something somewhere inside `target`, out of the tracer's sight."""
    inner = list(vars(target).values()) if hasattr(target, "__dict__") else target
    inner = list(inner.values()) if isinstance(inner, dict) else inner
    if isinstance(inner, (list, tuple)) and inner and coin(0.6):
        return poke(pick(inner), value)
    if isinstance(target, list):
        start = chance.randint(0, len(target))
        target[start : start + chance.randint(0, 2 + len(target) // 8)] = [value] * chance.randint(0, 2)
    elif isinstance(target, dict) and target and coin():
        target[pick("abcd")] = target.pop(pick(target))
    elif isinstance(target, set):
        target ^= {chance.randint(0, 5)}
    elif hasattr(target, "__dict__"):
        vars(target)[pick("pqr")] = value


def apply(function, *arguments):
    for _ in range(chance.randint(1, 2)):
        result = function(*arguments)
    return result


def drain(items):
    return [item for item in items]


def read_own_file():
    io.open(__file__).close()


def make_timing_plain():
    """When cycles are collected depends on all that is allocated, and threads should take turns often."""
    gc.disable()
    sys.setswitchinterval(1e-5)


def fail():
    raise KeyError("from a library")


class Quiet:
    def __enter__(self):
        return 0

    def __exit__(self, *error):
        return coin()
'''

PRELUDE = """\
import collections, heapq
from _helper import Quiet, apply, coin, drain, fail, pick, poke

class Box:
    pass

class Guard:
    def __enter__(self):
        return self

    def __exit__(self, kind, error, trace):
        return coin()
"""

# What a tracer could disturb. Each counts in `effects`, which the lecture prints as it goes.
EFFECTS = """\
import functools, threading
from unittest import mock
import _helper

effects = {"reads": 0, "alive": 0}

class Mortal:
    def __init__(self):
        effects["alive"] += 1

    def __del__(self):
        effects["alive"] -= 1

class Counting:
    def __repr__(self):
        effects["reads"] += 1
        return "Counting()"

class Loud:
    def __repr__(self):
        print("asked for my text")
        return f"Loud({coin()})"

class Lazy:
    def __init__(self):
        self.items, self.rest = [], iter("abcdefgh")

    @functools.cached_property
    def size(self):
        return len(self.items)

    def __repr__(self):
        return f"Lazy({self.size if self.items else ''.join(self.rest)})"

class Holder:
    def __init__(self, inner):
        self.inner = inner

    def __repr__(self):
        return f"Holder({[getattr(self, 'inner', None)]})"

def use_lazy(lazy):
    lazy.items.append(1)
    lazy.items.append(2)
    print(lazy.size, next(lazy.rest, None))

def count_in_thread(times):
    total = 0
    lock = threading.Lock()
    def work():
        nonlocal total
        for _ in range(times):
            with lock:
                total += 1
    worker = threading.Thread(target=work)
    worker.start()
    for _ in range(60):
        with lock:
            total += 1
    worker.join()
    print(total)

def count_in_finaliser():
    gone = 0
    class Watched:
        def __del__(self):
            nonlocal gone
            gone += 1
    first, second = Watched(), [Watched()]
    first = None
    second.clear()
    print(gone)

def with_mock(target, value):
    with mock.patch(target) as fake:
        kept = [value, {"key": value}]
        _helper.read_own_file()
        kept.append(kept)
    print(target, fake.call_count)
"""
MOCKED = ["builtins.open", "builtins.sorted", "builtins.len", "os.path.exists", "os.getcwd", "os.stat"]

# Changes that the tracer sees in the statement's text, and for which it narrows its search.
EDITING = """\
def swap(grid):
    grid[0], grid[1] = grid[1], grid[0]
    return 1
def edit(a):
    row, ring, count = [0, 1], Box(), 0
    grid, table, lazy = [row, [2, 3]], {'k': row}, collections.defaultdict(list)
    ring.next, ring.items, alias = ring, row, row
    for turn in range(12):"""
EDITS = """\
row[0] = turn
row.append(count)
alias += [1]
count += len(row)
alias = grid[1]
grid[turn % 2][1] += 1
grid[0].append(swap(grid))
grid[0], grid[1] = grid[1], grid[0]
grid[:][0].reverse()
table[turn % 3] = table.pop('k', row)
table.setdefault('m', []).append(turn)
count = len(lazy[turn % 4])
lazy[9].append(1)
ring.items.sort()
ring.next.next = Box(); ring.next = ring
ring.items[1], ring = 5, ring.next
heapq.heappush(row, -turn)
del row[2:]
[part.append(0) for part in grid]
if len(alias) > 4 and alias.pop(): pass"""

ATOMS = ["0", "1", "1.0", "True", "False", "None", "-0.0", "0.0", "'a'", "2**70", "float('nan')", "()"]
NAMES = ["a", "b", "c"]


def lecture(seed, functions=9, effects=False):
    return _Writer(random.Random(seed), effects).lecture(functions)


class _Writer:
    def __init__(self, chance, effects):
        self.chance = chance
        self.effects = effects
        self.plain = []
        self.generators = []
        self.yields = False

    def lecture(self, count):
        lines = (PRELUDE + EFFECTS * self.effects).split("\n")
        for number in range(count):
            self.yields = number % 4 == 1
            name = f"f{number}"
            directive = "  # @stepover" if self.chance.random() < 0.12 else ""
            lines += [f"def {name}(a, b):{directive}", f"    c = {self.value()}"]
            lines += [*self.indent(self.block(2, False, 4)), *["    yield a"] * self.yields, ""]
            (self.generators if self.yields else self.plain).append(name)
        edits = self.chance.sample(EDITS.split("\n"), 10)
        lines += [
            *EDITING.split("\n"),
            *self.indent(self.indent(edits)),
            "def drive(a, b):",
            "    edit(a)",
            "    edit(b)",
        ]
        for name in self.plain:
            lines += ["    with Quiet():", "        try:", f"            b = {name}(a, b)"]
            lines += ["        except Exception:", "            poke(a, b)"]
        lines += [
            "",
            "def main():",
            *["    _helper.make_timing_plain()"] * self.effects,
            "    drive([[1, 2, 3, 4, 5, 6], {'a': [1]}, Box(), {1}], {'a': 1, 'b': 1})",
            *["    count_in_thread(20_000)", "    print(effects)"] * self.effects,
        ]
        return "\n".join(lines) + "\n"

    def one_of(self, *options):
        option = self.chance.choice(options)
        return option() if callable(option) else option

    def name(self):
        return self.chance.choice(NAMES)

    def value(self):
        part = lambda: self.one_of(*ATOMS, *["a", "b"] * 6)  # noqa: E731
        return self.one_of(
            part, part, "Box()", "{2, 3}", f"[{part()}, {part()}, 7, 8, 9]", f"({part()}, [{part()}])",
            f"{{'a': {part()}, 1: {part()}}}",
            *["Mortal()", "[Mortal()]", "Counting()", "Holder(Loud())", "Holder(Counting())"] * self.effects,
        )  # fmt: skip

    def call(self):
        if not self.plain:
            return f"pick([{self.name()}])"
        function, arguments = self.chance.choice(self.plain[-4:]), f"{self.name()}, {self.value()}"
        return self.one_of(
            f"{function}({arguments})",
            f"{function}({arguments})",
            f"apply({function}, {arguments})",
            f"[{function}(c, b) for c in (a, 1)]",
            f"(lambda: {function}({arguments}))()",
            f"drain({self.iterable()})",
        )

    def iterable(self):
        generator = self.generators and f"{self.chance.choice(self.generators)}(a, b)"
        return self.one_of("range(2)", "(a, b)", generator or "[]", generator or "[0]")

    def condition(self):
        return self.one_of(
            "coin()", "coin()", "coin(0.7) and coin(0.7)", lambda: f"[{self.call()}] and coin()"
        )

    def simple(self, in_loop):
        return self.one_of(
            *[lambda: f"{self.name()} = {self.value()}"] * 3,
            *[lambda: f"poke({self.name()}, {self.value()})"] * 5,
            *[lambda: f"{self.name()} = {self.call()}"] * 3,
            lambda: f"{self.name()}, {self.name()} = {self.name()}, {self.name()}",
            lambda: f"{self.name()} = [c for c in (a, b)]",
            "pass",
            *[lambda: f"yield {self.value()}"] * 3 * self.yields,
        )

    def jump(self, in_loop):
        exits = [
            "return a",
            "return 1",
            "return",
            lambda: f"return {self.call()}",
            "raise ValueError(1)",
            "fail()",
        ]
        return self.one_of(*exits, *["break", "continue"] * 3 * in_loop)

    def block(self, depth, in_loop, least=1):
        count = self.chance.randint(least, least + 1)
        return [line for _ in range(count) for line in self.statement(depth, in_loop)]

    def indent(self, lines):
        return [f"    {line}" for line in lines]

    def suite(self, header, depth, in_loop):
        if self.chance.random() < 0.15:
            return [f"{header}: {self.simple(in_loop)}"]
        over = header.startswith(("if", "for", "with", "while")) and self.chance.random() < 0.15
        body = self.block(depth - 1, in_loop) + [self.jump(in_loop)] * (self.chance.random() < 0.15)
        return [f"{header}:{'  # @stepover' * over}", *self.indent(body)]

    def statement(self, depth, in_loop):
        def suite(header, loop=in_loop):
            return self.suite(header, depth, loop)

        def maybe(header, odds=0.4):
            return suite(header) if self.chance.random() < odds else []

        def handlers():
            caught = self.one_of("except ValueError", "except (KeyError, ValueError)", "except Exception")
            return [*maybe("except OSError"), *suite(caught), *maybe("else")]

        def cleanup():
            return ["finally:", f"    poke({self.name()}, 5)"]

        flat = [
            *[lambda: [self.simple(in_loop)]] * 6,
            lambda: [f"{self.name()} = {self.call()}  # @stepover"],
            lambda: [f"{self.simple(in_loop)}; {self.simple(in_loop)}"],
            lambda: [f"{self.name()} = [", f"    {self.call()},", f"    {self.value()},", "]"],
            lambda: ["if coin(0.2):", f"    {self.jump(in_loop)}"],
            lambda: [f"if coin(0.2): {self.jump(in_loop)}"],
            lambda: [f"e = {self.value()}", "del e"],
        ]
        if self.effects:
            flat += [
                *[lambda: ["print(effects, coin())"]] * 5,
                lambda: [self.one_of("use_lazy(Lazy())", "count_in_finaliser()", "count_in_thread(500)")],
                lambda: [f"with_mock({self.chance.choice(MOCKED)!r}, {self.name()})"],
            ]
        nested = [
            lambda: [*suite(f"if {self.condition()}"), *maybe("elif coin()"), *maybe("else")],
            lambda: [*suite(f"for {self.name()} in {self.iterable()}", True), *maybe("else", 0.2)],
            lambda: [*suite(f"while {self.condition()}", True), *maybe("else", 0.2)],
            lambda: ["while True:", "    if coin(): break", *self.indent(self.block(depth - 1, True))],
            lambda: [*suite("try"), *handlers()],
            lambda: [*suite("try"), *self.one_of(handlers, []), *cleanup()],
            lambda: suite(self.one_of("with Quiet()", "with Guard() as g", "with Guard(), Quiet()")),
            lambda: [
                "match pick([1, 2, 3]):",
                *self.indent([*suite("case 1"), *suite("case 2"), *maybe("case _")]),
            ],
        ]
        return self.one_of(*flat, *nested * (depth > 0))
