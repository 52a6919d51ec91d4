import { expect, test } from "vitest";
import { compareOutputs } from "../../../src/trace/diff/outputs.js";
import { ValueMatcher } from "../../../src/trace/diff/values.js";
import { LABELS } from "../../../src/trace/diff/wording.js";
import type { Rendering } from "../../../src/trace/renderings.js";
import { ValueStore } from "../../../src/trace/values/store.js";

function compared(before: Rendering[], after: Rendering[]) {
  const outputs = (renderings: Rendering[]) =>
    renderings.map((rendering) => ({ step: 0, line: 1, rendering }));
  return compareOutputs(outputs(before), outputs(after)).details.map(([, detail]) => detail);
}

const printed = (text: string): Rendering => ({ type: "stdout", text });
const timed = (type: "stdout" | "result", text: string): Rendering => ({ type, text, timing: true });
const update = (text: string, display: number): Rendering => ({
  type: "result",
  text,
  display,
  update: true,
});
const film = (...frames: string[]): Rendering => ({ type: "image", src: frames[0]!, frames });

test.for<[string, Rendering[], Rendering[], string[]]>([
  ["timings", [timed("stdout", "1 ms"), timed("result", "1 ms")], [timed("stdout", "2 ms")], []],
  [
    "a print beside a timing",
    [printed("a\n"), timed("stdout", "1 ms\n")],
    [printed("b\n"), timed("stdout", "2 ms\n")],
    ["Output: a → b"],
  ],
  ["a display's number", [update("a", 0)], [update("a", 1)], []],
  ["an update", [update("a", 0)], [update("b", 1)], ["Updated output: a → b"]],
  ["a notice", [], [{ type: "notice", text: "Not run." }], ["Notice: nothing → Not run."]],
  [
    "a clear",
    [{ type: "clear" }],
    [{ type: "clear", wait: true }],
    ["Output: The cell’s output is cleared. → The cell’s output is cleared when more comes."],
  ],
  ["a later frame", [film("a", "b")], [film("a", "c")], ["Image: nothing → nothing"]],
  [
    "the number of frames",
    [film("a", "b")],
    [film("a", "b", "c")],
    ["Image: nothing → nothing", "Image frames: 2 → 3"],
  ],
])("what is reported for a change in %s", ([, old, now, expected]) => {
  const described = compared(old, now).flatMap((detail) =>
    [detail, ...(detail.others ?? [])].map(
      ({ name, before = "nothing", after = "nothing" }) =>
        `${LABELS[detail.subject]}${name ? ` ${name}` : ""}: ${before} → ${after}`,
    ),
  );
  expect(described).toEqual(expected);
});

test("the preview is given words to draw for a clear", () => {
  expect(compared([], [{ type: "clear" }])[0]!.content!.after).toEqual({
    rendering: { type: "notice", text: "The cell’s output is cleared." },
  });
});

test.each([
  ["TimeitResult", false],
  ["RaceResult", true],
])("whether two lists that hold a %s with different times differ", (type, differ) => {
  const [before, after] = [1, 2].map(
    (best) =>
      new ValueStore({
        forms: [
          { kind: "list", type: "list" },
          { kind: "object", type, fields: ["best"] },
        ],
        values: [[], [], best],
        changes: [
          [0, 0, [0, [1]]],
          [0, 1, [1, [2]]],
        ],
      }),
  ) as [ValueStore, ValueStore];
  const found = new ValueMatcher(before, after).difference(before.at(0, 0), after.at(0, 0));
  expect(found !== undefined).toBe(differ);
});
