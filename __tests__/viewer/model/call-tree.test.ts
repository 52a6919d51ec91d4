import { describe, expect, it } from "vitest";
import type { Replay } from "../../../src/trace/replay.js";
import { callText, labelOf } from "../../../src/viewer/model/call-tree/call-labels.js";
import { CallArranger } from "../../../src/viewer/model/call-tree/call-layout.js";
import { CallTree } from "../../../src/viewer/model/call-tree/call-tree.js";
import { valueText } from "../../../src/trace/values/text.js";
import { argumentsText, finishedCalls } from "../../../src/viewer/model/panel/calls.js";
import { stackRows } from "../../../src/viewer/model/panel/stack-rows.js";
import { stepAt, stepsAt, traced } from "../../support/variables.js";
import { observed } from "./observed.js";

const replay = traced("recursions");
const tree = new CallTree(replay);
const truth = observed<{ call: string; caller: number; yields: string[]; end: string | null }>(
  "calls",
  "recursions",
);
const many = traced(
  "many",
  `import lectrace
def main():
    fib(19)
    seen = []
    for n in range(7000):
        visit(seen, n // 6999)
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)
def visit(seen, n):
    seen += [0] * (not seen)
`,
);

function shownAt(arranger: CallArranger, of: CallTree, step: number, run: Replay = of.replay) {
  return arranger.at(step, new Set(run.stack(step).map(({ scope }) => of.nodeOf(scope))), new Map()).calls;
}

describe("the call tree", () => {
  it("has the calls, callers, yields and results that plain Python reports", () => {
    const calls = tree.calls.map((node) => {
      const { yields, end } = tree.outcome(node, replay.length);
      return {
        call: callText(labelOf(tree, node, 4)),
        caller: tree.calls.indexOf(node.parent!),
        yields: yields.map(({ value }) => valueText(value, 99)),
        end: end && `${end.kind} ${end.kind === "raise" ? end.value.type : valueText(end.value, 99)}`,
      };
    });
    expect(calls).toEqual(
      truth.map((call) => ({ ...call, yields: call.yields.slice(-4), end: call.end ?? undefined })),
    );
  });

  it("counts the calls that had the same arguments", () => {
    const expected = truth.map(({ call }, at) =>
      call.endsWith("()") ? 1 : truth.slice(0, at + 1).filter((other) => other.call === call).length,
    );
    expect(tree.calls.map((node) => tree.repeat(node).nth)).toEqual(expected);
  });

  it("sums the repeats of each recursion apart", () => {
    const last = tree.calls.findLast((node) => node.function!.name === "fib")!;
    expect(tree.repeat(last)).toMatchObject({ recursion: { id: tree.calls[1]!.id }, calls: 15, repeated: 9 });
  });

  it("does not take a list that has changed for the same argument", () => {
    const large = new CallTree(many);
    const visits = large.calls.slice(-7000);
    expect([0, 1, 2, 6998, 6999].map((at) => large.repeat(visits[at]!).nth)).toEqual([1, 1, 2, 6998, 1]);
  });

  it.each([18, 31, 60])("grows in a panel %i ems wide, moving no call and showing none ahead", (width) => {
    const arranger = new CallArranger(tree, width, 4);
    const places = new Map<number, string>();
    for (let step = 0; step < replay.length; step++) {
      const calls = shownAt(arranger, tree, step);
      const begun = new Set(replay.trace.steps.slice(0, step + 1).map((row) => replay.scopeOf(row[1]!)));
      expect(calls.map(({ node }) => node.id).sort()).toEqual([...begun].sort());
      for (const { node, x, y, width: across, height } of calls) {
        expect(places.get(node.id) ?? `${x} ${y}`).toBe(`${x} ${y}`);
        places.set(node.id, `${x} ${y}`);
        expect(x >= 0 && x + across <= width).toBe(true);
        const covered = calls.filter(
          (other) =>
            other.x < x + across &&
            x < other.x + other.width &&
            other.y < y + height - 0.01 &&
            y < other.y + other.height - 0.01,
        );
        expect(covered.length).toBe(1);
      }
      for (const { scope } of replay.stack(step).slice(0, -1))
        expect(tree.outcome(tree.nodeOf(scope), step).end).toBeUndefined();
    }
  });

  it("draws Fibonacci, merge sort and permutations from the top down on a projector", () => {
    const calls = shownAt(new CallArranger(tree, 31, 4), tree, replay.length - 1);
    const boxed = calls.filter(({ box }) => box).map(({ node }) => node.function!.name);
    expect(new Set(boxed)).toEqual(new Set(["fib", "merge_sort", "merge", "permutations"]));
  });

  it("folds 20,000 calls to a few rows that account for them all", () => {
    const large = new CallTree(many);
    expect(large.calls.length).toBeGreaterThan(20_000);
    const arranger = new CallArranger(large, 31, 4);
    for (let step = 0; step < many.length; step += 997) {
      const calls = shownAt(arranger, large, step);
      const counted = calls.reduce(
        (sum, { node, open }) => sum + Number(node.id >= 0) + (open === false ? node.size : 0),
        0,
      );
      expect([counted, calls.length < 200]).toEqual([
        many.trace.calls.findLastIndex((_, call) => many.spanOf(call)[0] <= step) + 1,
        true,
      ]);
    }
  });
});

it("a line's finished calls are listed until it is left, also for a waiting frame", () => {
  const listed = (step: number, depth = -1): string[] =>
    finishedCalls(replay, step, replay.stack(step).at(depth)!).map(
      ({ call, exit }) => `${argumentsText(replay, replay.scopeOf(call), 4)} ${exit.value.text}`,
    );
  const inFib5 = stepsAt(replay, "return fib(n - 1)").filter((step) => replay.depth(step) === 1);
  expect(inFib5.map((step) => listed(step))).toEqual([[], ["n=4 3"], ["n=4 3", "n=3 2"]]);
  expect(listed(inFib5[1]! + 4, 1)).toEqual(["n=4 3"]);
  expect(listed(stepAt(replay, "merge_sort([5"))).toEqual([]);
  expect(listed(stepAt(replay, "shout(_)", 3))).toEqual(["word='acb' ACB"]);
});

it("functions that call each other fold as one recursion, around the selected frame", () => {
  const frames = replay.stack(stepAt(replay, "return n == 0 or", 7));
  expect(stackRows(frames)).toEqual([0, 1, 2, { from: 3, to: 13 }, 13, 14, 15]);
  expect(stackRows(frames, 4)).toEqual([0, 1, 2, 3, 4, { from: 5, to: 13 }, 13, 14, 15]);
  expect(stackRows(frames.slice(0, 11))).toEqual([...frames.keys()].slice(0, 11));
});
