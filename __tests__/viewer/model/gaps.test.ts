import { beforeAll, expect, test } from "vitest";
import { findDifferences } from "../../../src/trace/diff/differences.js";
import { CallTree } from "../../../src/viewer/model/call-tree/call-tree.js";
import type { Lecture } from "../../../src/viewer/model/lecture.js";
import { traced } from "./traced.js";

const sum = (directive: string, count = 100) => `
def main():
    total = 0  # @inspect total
    for n in range(${count}):${directive}
        total += n
    print(total)
`;
const SOURCES = {
  whole: sum(""),
  thinned: sum("  # @passes 2"),
  longer: sum("  # @passes 2", 101),
  resumed: `
def count():
    for n in range(9):
        yield n
def main():
    numbers = count()
    for n in range(5):  # @passes 2
        next(numbers)
    next(numbers)
`,
};
let lectures: Record<keyof typeof SOURCES, Lecture>;
beforeAll(() => void (lectures = traced(SOURCES)), 60_000);

const details = (before: Lecture, after: Lecture) =>
  findDifferences(before.trace, after.trace).flatMap(({ details }) => details);

test("leaving passes out changes no variable and no way through the program", () => {
  expect(details(lectures.whole, lectures.thinned)).toMatchObject([{ subject: "directive" }]);
  expect(details(lectures.thinned, lectures.whole)).toMatchObject([{ subject: "directive" }]);
});

test("the results of two gaps are compared", () => {
  expect(details(lectures.thinned, lectures.longer)).toContainEqual(
    expect.objectContaining({ name: "total", before: "4950", after: "5050" }),
  );
});

test("what a generator yields on both sides of a gap is not listed as one row", () => {
  const { replay } = lectures.resumed;
  const tree = new CallTree(replay);
  const { yields, moreYields } = tree.outcome(tree.calls[1]!, replay.length - 1);
  expect([yields.map(({ value }) => value.text), moreYields]).toEqual([["5"], true]);
});

test("the diff tells a wait and an expected error from a failure", () => {
  const { trace } = lectures.whole;
  const error = { type: "ValueError", message: "no", file: trace.path, line: 6, traceback: "" };
  const ending = (before: object, after: object) =>
    findDifferences({ ...trace, ...before }, { ...trace, ...after }).flatMap(({ details }) => details);
  expect(ending({}, { waits: true })).toMatchObject([{ subject: "ending", after: "waits for an answer" }]);
  expect(ending({}, { error, mayFail: true })).toMatchObject([{ subject: "ending" }]);
  expect(ending({ error, mayFail: true }, { error })).toMatchObject([{ subject: "error" }]);
});
