import { describe, expect, test } from "vitest";
import type { Lecture } from "../../../../src/viewer/model/lecture.js";
import {
  goToLine,
  move,
  type Move,
  type Position,
  resolve,
} from "../../../../src/viewer/model/stepping/navigation.js";
import { traced } from "../traced.js";

const { fib, chapters, failing, animated, frames, quiet, unparsable } = traced({
  fib: `
def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)
def unused():
    pass
def main():
    x = fib(
        3)
    y = 0`,
  chapters: `
def main():
    x = 0
    text("# One")
    x = 1
    text("# Two")
    x = 2`,
  failing: `
import os
def crash():
    x = 1
    raise ValueError
def main():
    crash()`,
  animated: `
def main():
    x = 0
    text("a"), text("b"), text("c")  # @animate
    x = 1`,
  frames: `
def main():
    x = 0
    text("a"), text("<div>1</div>"), note("n"), text("b"), text("<div>2</div>"), text("c")  # @animate
    x = 1`,
  quiet: `
def main():
    x = 0
    y = 1  # @hide
    note("Unseen")
    z = []  # @hide @inspect z
    z.append(1)  # @hide
    print("seen")  # @hide
    a = 1; b = 2
    y = 2  # @hide
    x = 1`,
  unparsable: `
def main(:`,
});

const OPTIONS = { reveal: true, raw: false, variables: true, notes: false };

/** The places that a move visits when repeated until it stays put. */
function walk(
  lecture: Lecture,
  from: Position,
  how: Move,
  options: Partial<typeof OPTIONS> = {},
): Position[] {
  const next = move(lecture, from, how, { ...OPTIONS, ...options });
  return next.step === from.step && next.part === from.part
    ? []
    : [next, ...walk(lecture, next, how, options)];
}

const where = ({ step }: Position) => `line ${fib.replay.line(step)} depth ${fib.replay.depth(step)}`;

describe("under recursion", () => {
  const [outerReturn, innerReturn] = fib.executions.of(5);

  test("stepping over finishes the statement, however many calls it makes", () => {
    const after = move(fib, { step: outerReturn! }, "over", OPTIONS);
    expect(where(after)).toBe("line 5 depth 1");
    expect(fib.replay.exit(after.step)?.value.text).toBe("2");
  });

  test("stepping over never goes deeper, and leaves a call at its end", () => {
    expect(walk(fib, { step: innerReturn! }, "over").map(where)).toEqual([
      "line 5 depth 2",
      "line 5 depth 1",
      "line 5 depth 1",
      "line 9 depth 0",
      "line 11 depth 0",
    ]);
  });

  test("stepping back over retraces stepping over", () => {
    const forwards = walk(fib, { step: 0 }, "over");
    expect(walk(fib, forwards.at(-1)!, "backOver")).toEqual(
      [{ step: 0 }, ...forwards].slice(0, -1).reverse(),
    );
  });

  test("stepping out climbs one call at a time and stops in main", () => {
    expect(walk(fib, { step: fib.executions.of(4)[0]! }, "out").map(where)).toEqual([
      "line 5 depth 2",
      "line 5 depth 1",
      "line 9 depth 0",
    ]);
  });
});

test("stepping out of a call that fails leads to the end", () => {
  expect(walk(failing, { step: failing.executions.of(4)[0]! }, "out").at(-1)).toEqual({
    step: failing.replay.length - 1,
  });
});

test("chapter moves go to the start of this chapter before the one before", () => {
  expect(walk(chapters, { step: 0 }, "nextChapter")).toEqual([{ step: 1 }, { step: 3 }]);
  expect(walk(chapters, { step: 4 }, "previousChapter")).toEqual([{ step: 3 }, { step: 1 }, { step: 0 }]);
});

describe("going to a line", () => {
  test("takes its next run, and goes round after the last", () => {
    const [first, second, third] = fib.executions.of(4);
    expect([0, first!, third!].map((step) => goToLine(fib, { step }, 4).step)).toEqual([
      first,
      second,
      first,
    ]);
  });

  test("takes the statement of a continuation line", () => {
    expect(goToLine(fib, { step: 3 }, 10)).toEqual({ step: 0 });
  });

  test("points out a line that never ran, and keeps the step", () => {
    expect(goToLine(fib, { step: 3 }, 7)).toEqual({ step: 3, line: 7 });
  });
});

test("an address is held within the lecture, and a bare line means its first run", () => {
  expect(resolve(chapters, { step: 99 }).step).toBe(4);
  expect(resolve(chapters, { line: 5 }).step).toBe(2);
  expect(resolve(fib, { line: 7 })).toEqual({ step: 0, line: 7 });
});

test("an animated line is stepped through one rendering at a time, unless reveal is off", () => {
  const inside = [{ step: 1, part: 1 }, { step: 1, part: 2 }, { step: 1 }];
  expect(walk(animated, { step: 0 }, "next")).toEqual([...inside, { step: 2 }]);
  expect(walk(animated, { step: 2 }, "previous")).toEqual([...inside.toReversed(), { step: 0 }]);
  expect(walk(animated, { step: 0 }, "next", { reveal: false })).toEqual([{ step: 1 }, { step: 2 }]);
});

test("pictures take turns with their captions, also with reveal off", () => {
  for (const reveal of [true, false])
    expect(walk(frames, { step: 0 }, "next", { reveal })).toEqual([
      { step: 1, part: 2 },
      { step: 1 },
      { step: 2 },
    ]);
});

test("stepping passes over what changes nothing on the screen, which depends on the options", () => {
  const steps = (from: number, how: Move, options = {}) =>
    walk(quiet, { step: from }, how, options).map(({ step }) => step);
  expect(steps(0, "next")).toEqual([3, 4, 5, 6, 9]);
  expect(steps(9, "previous")).toEqual([6, 5, 4, 3, 0]);
  expect(steps(0, "over")).toEqual([3, 4, 5, 6, 9]);
  expect(steps(0, "next", { variables: false, notes: true })).toEqual([2, 5, 6, 9]);
  expect(steps(0, "next", { raw: true })).toEqual([1, 2, 3, 4, 5, 6, 8, 9]);
});

test("an embed's range holds the address, whatever its ends are", () => {
  const within = (step: number | undefined, from?: number, to?: number) =>
    resolve(chapters, { step }, { from, to }).step;
  expect([within(undefined, 2, 3), within(0, 2, 3), within(4, 2, 3), within(4, 3, 1), within(0, 99)]).toEqual(
    [2, 2, 3, 3, 4],
  );
});

test("a lecture without steps has nowhere to go", () => {
  expect(walk(unparsable, resolve(unparsable, { step: 5 }), "last")).toEqual([]);
});
