import { expect, test } from "vitest";
import { compareOutputs } from "../../../src/trace/diff/outputs.js";
import { moduleOf } from "../../../src/trace/diff/wording.js";

test.each([
  ["week1/LOOPS.PY", undefined],
  ["week1/LOOPS.IPYNB", undefined],
  ["week1/_helper.PY", "week1/_helper.PY"],
])("for the lecture week1/LOOPS, a difference in %s lies in the module %s", (file, module) => {
  expect(moduleOf({ file, line: 1, details: [] }, "week1/LOOPS")).toBe(module);
});

test("a warning that has only moved is no difference, whatever the case of its file's ending", () => {
  const warned = (line: number) => [
    { step: 0, line, rendering: { type: "stderr" as const, text: `LOOPS.PY:${line}: UserWarning: old\n` } },
  ];
  expect(compareOutputs(warned(3), warned(5)).details).toEqual([]);
});
