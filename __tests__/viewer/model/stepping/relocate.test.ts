import { expect, test } from "vitest";
import { relocate } from "../../../../src/viewer/model/stepping/relocate.js";
import { traced } from "../traced.js";

const ORIGINAL = `
def double(n):
    return 2 * n
def main():
    total = 0
    for i in range(3):
        total += double(i)
    text("The total is here.")
    total = 0`;

const { original, ...edits } = traced({
  original: ORIGINAL,
  inserted: ORIGINAL.replace("def main():", "def main():\n    total = 0\n    text('New')\n    double(9)"),
  reworded: ORIGINAL.replace('    text("The total is here.")', '    x = 1\n    text("The sum is here.")'),
  shortened: ORIGINAL.replace("range(3)", "range(1)"),
  deleted: ORIGINAL.replace('    text("The total is here.")\n', ""),
  broken: ORIGINAL.replace("def main():", "def main(:"),
});
const thirdPass = original.executions.of(7)[2]!;
const sentence = original.executions.of(8)[0]!;

test("lines inserted above change neither the line, nor the pass, nor the side of a call", () => {
  const { inserted } = edits;
  const moved = inserted.executions.of(10)[2]!;
  expect(relocate(original, thirdPass, inserted)).toBe(moved);
  expect(relocate(original, original.executions.end(thirdPass), inserted)).toBe(
    inserted.executions.end(moved),
  );
});

test("a line is told from its twin elsewhere", () => {
  expect(relocate(original, original.replay.length - 1, edits.inserted)).toBe(
    edits.inserted.replay.length - 1,
  );
});

test("a reworded line is found among new neighbours", () => {
  expect(edits.reworded.replay.line(relocate(original, sentence, edits.reworded))).toBe(9);
});

test("a pass that is gone gives way to the last one", () => {
  expect(relocate(original, thirdPass, edits.shortened)).toBe(edits.shortened.executions.of(7)[0]);
});

test("a deleted line gives way to the one after it", () => {
  expect(edits.deleted.replay.line(relocate(original, sentence, edits.deleted))).toBe(8);
});

test("a lecture without steps, before or after, starts at the top", () => {
  expect([relocate(original, sentence, edits.broken), relocate(edits.broken, 0, original)]).toEqual([0, 0]);
});
