import { expect, test } from "vitest";
import { horizonAt } from "../../../src/viewer/model/stepping/ahead.js";
import { answerOf, isRight, promptOf } from "../../../src/viewer/model/questions/answers.js";
import { sourceLines } from "../../../src/viewer/model/listing/rows.js";
import { traced } from "./traced.js";

/** A statement that asks, the guesses that are right, and some that are wrong. */
const CASES: [code: string, right: string[], wrong: string[]][] = [
  [
    `x = ["a b", 'it\\'s']  # @predict x`,
    [`['a b',"it's",]`, "[ “a b” , 'it\\'s' ]"],
    [`["ab", "it's"]`, `("a b", "it's")`],
  ],
  ["x = 2 / 3  # @predict x", ["0.67", ".7", "0.6667", "6.67e-1"], ["0.66", "1", "0.670", "2/3"]],
  ["x = [0.1 + 0.2, -1 / 8]  # @predict x", ["[0.3, -0.125]", "[0.30, - 0.1]"], ["[0.3, 0.125]", "[0.3]"]],
  ["x = 6 / 2  # @predict x", ["3.0", "3"], ["3.1", "'3.0'"]],
  ["x = 2**70  # @predict x", ["1_180_591_620_717_411_303_424"], ["1180591620717411303425"]],
  ["x = str(12)  # @predict x", ["'12'", '"12"'], ["12"]],
  ["x = 'to be'  # @predict x", ["to be"], ["'tobe'", "To be"]],
  ["x = 1 < 2  # @predict x", ["True"], ["1", "'True'"]],
  [
    "x = {'a': {1, 2}, 'b': ()}  # @predict x",
    ["{'b': (), 'a': {2, 1}}"],
    ["{'a': {1, 1}, 'b': ()}", "{'b': {1, 2}, 'a': ()}"],
  ],
  ["x = 1, 2  # @predict x", ["(1, 2)", "1,2"], ["[1, 2]", "2, 1"]],
  ["x, y = divmod(7, 2)  # @predict x  @predict y", ["3, 1"], ["1, 3", "3"]],
  ["x = collections.deque([1, 2])  # @predict x", ["[1, 2]", "deque([1,2])"], ["[2, 1]"]],
  ["x = numpy.eye(2)  # @predict x", ["[[1, 0], [0, 1.]]"], ["[1, 0, 0, 1]"]],
  [
    "print('a', 1 / 3, 'b\\nc')  # @predict",
    ["a 0.33 b c", "a  0.333 b\nc", "'a 0.3 b c'"],
    ["a, 0.33, b c", "a 0.34 b c"],
  ],
  ["print(['it', \"isn't\"])  # @predict", [`["it","isn't"]`], ["it isn't"]],
  ["double(4)  # @predict", ["8"], ["4", "None"]],
  ["[][0]  # @predict @raises", ["IndexError", "IndexError: too far"], ["KeyError", "None"]],
];

const { cases, timing, cut } = traced({
  cases: `
import collections, numpy
def double(n):
    return 2 * n
def main():
${CASES.map(([code]) => `    ${code}`).join("\n")}`,
  timing: `
def triple(n):  # @predict
    print("working")
    return 3 * n
def square(n):
    return n * n  # @predict
def main():
    x = 1  # @predict
    for n in range(5):
        y = square(n)
    triple(2)`,
  cut: `
def main():
    x = list(range(100_000))  # @predict x`,
});

test.each(CASES.map((each, at) => [...each, at] as const))("guesses at %s", (_, right, wrong, at) => {
  const asking = [...cases.questions.values()].find(({ line }) => line === at + 6)!;
  expect([...right, answerOf(asking)].filter((guess) => !isRight(guess, asking))).toEqual([]);
  expect(wrong.filter((guess) => isRight(guess, asking) !== false)).toEqual([]);
});

test("a line asks on its first three runs, and only if it has an outcome", () => {
  const asked = [...timing.questions.values()].map(
    (asking) => `${promptOf(asking, sourceLines(timing.trace)[asking.line - 1]!)} ${answerOf(asking)}`,
  );
  expect(asked).toEqual(
    [0, 1, 4].map((n) => `What does this line return? ${n}`).concat("What does this call print? working"),
  );
});

test("a value that was recorded only in part gets no verdict", () => {
  expect(isRight("[0, 1]", cut.questions.get(0)!)).toBeUndefined();
});

test("a course that only dims still withholds all from the next question on", () => {
  const [first, second] = timing.questions.keys();
  const horizon = (step: number, part?: number) => horizonAt(timing, { step, part }, "dimmed");
  expect([horizon(0), horizon(first!, 0), horizon(first!), horizon(timing.replay.length - 1)]).toEqual([
    first! - 1,
    first! - 1,
    second! - 1,
    Infinity,
  ]);
});
