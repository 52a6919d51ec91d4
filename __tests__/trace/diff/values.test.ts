import { expect, test } from "vitest";
import { findDifferences } from "../../../src/trace/diff/differences.js";
import { traced } from "../../viewer/model/traced.js";

const PRELUDE = `
from collections import Counter, deque, namedtuple
from dataclasses import dataclass
import numpy as np, pandas as pd
Point = namedtuple("Point", "x y")
class Stack(list):
    def __init__(self, *items):
        super().__init__(items)
        self.name = "s"
@dataclass(frozen=True, repr=False)
class Box:
    item: object
def ring():
    items = [0]
    items.append(items)
    return items
`;

/** What `x` is in two runs, and what the diff says of it. */
const CASES: [before: string, after: string, said: string][] = [
  ["set()", "{1}", "x: set() → {1}"],
  ["(1,)", "()", "x: (1,) → ()"],
  ["frozenset({1})", "{1}", "x: frozenset({1}) → {1}"],
  ["deque([1])", "deque()", "x: deque([1]) → deque([])"],
  ["Counter('a')", "{'a': 1}", "x: Counter({'a': 1}) → {'a': 1}"],
  ["Point(1, 2)", "None", "x: Point(x=1, y=2) → None"],
  ["[[[[[1]]]]]", "None", "x: [[[[[1]]]]] → None"],
  ["ring()", "None", "x: [0, [cycle]] → None"],
  ["{(1,): 1}", "{(1,): 2}", "x[(1,)]: 1 → 2"],
  ["Stack(1)", "None", "x: Stack([1], name='s') → None"],
  ["Stack(1)", "Stack(2)", "x[0]: 1 → 2"],
  ["{Box(Box(1))}", "{Box(Box(2))}", "x: int 1 → int 2"],
  ["np.array([[1, 2]])", "np.array([1, 2])", "x: array([[1, 2]]) → array([1, 2])"],
  ["np.array([0.1234567])", "np.array([0.1234568])", "x[0]: 0.1234567 → 0.1234568"],
  ["np.arange(5000)", "np.arange(5000).clip(0, 4998)", "x[4999]: 4999 → 4998"],
  ["pd.DataFrame({'a': [1, 2]})", "pd.DataFrame({'a': [1, 3]})", "x.iloc[1, 0]: 2 → 3"],
];

const lectureOf = (side: 0 | 1) =>
  `${PRELUDE}def main():\n${CASES.map((one, at) => `    x${at} = ${one[side]}  # @stepover @inspect x${at}\n`).join("")}`;
const { before, after } = traced({ before: lectureOf(0), after: lectureOf(1) });
const said = findDifferences(before.trace, after.trace)
  .flatMap(({ details }) => details)
  .filter(({ subject }) => subject === "variable")
  .map(({ name, before, after }) => `${name}: ${before} → ${after}`);

test.each(CASES.map((one, at) => [...one, at] as const))("from %s to %s reads as %s", (_, __, words, at) => {
  expect(said).toContain(words.replace("x", `x${at}`));
});
