import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lastAtOrBefore } from "../../../../src/trace/bisect.js";
import { plain } from "../../../support/plain.js";
import type { Replay, Variable } from "../../../../src/trace/replay.js";
import type { Change } from "../../../../src/trace/values/change.js";
import { shownVariables } from "../../../../src/viewer/model/panel/shown-variables.js";
import { changeAt, findChange } from "../../../../src/viewer/model/panel/history.js";
import { pastText } from "../../../../src/viewer/model/values/summary.js";
import { stepAt, stepsAt, traced } from "../../../support/variables.js";

const calls = traced("calls");
const structures = traced("structures");
const values = traced("values");
const libraries = traced("libraries");

function shown(replay: Replay, step: number, depth = replay.depth(step)) {
  const frames = replay.stack(step);
  return shownVariables(replay, step, frames[depth]!, frames[depth - 1]);
}

/** The innermost marks, as `name.position.position mark`. */
function leaves(change: Change | undefined, path: string): string[] {
  if (!change?.parts.size) return change ? [`${path} ${change.mark}`] : [];
  return [...change.parts].flatMap(([at, part]) => leaves(part, `${path}.${at}`)).sort();
}

function marks(replay: Replay, code: string, nth = 0, depth?: number): string[] {
  return shown(replay, stepAt(replay, code, nth), depth).flatMap(({ name, change }) => leaves(change, name));
}

describe("marks", () => {
  it.each([
    ['ages = {"ann"', ["ages new"]],
    ['ages["bob"] += 1', ["ages.1 changed"]],
    ['ages["cy"] = 7', ["ages.2 new"]],
    ['del ages["ann"]', ["ages changed"]],
    ["queue.pop(0)", ["queue changed"]],
    ["queue.insert(1, 9)", ["queue.1 new"]],
    ["board[1][2] = 5", ["board.1.2 changed"]],
    ["rows[0][1] = 1", ["rows.0.1 changed", "rows.1.1 changed"]],
    ["seen.add(3)", ["seen.1 new"]],
    ["flag = True", ["flag changed"]],
    ["flag = True  # again", []],
    ["queue = list(queue)", ["queue changed"]],
    ['["layers"][1] = 16', ["config.0.0.1 changed"]],
  ])("%s marks %j", (code, expected) => expect(marks(calls, code)).toEqual(expected));

  it("shows a caller what its call changed, under each of its names", () => {
    const moved = [0, 2, 3, 4, 5, 7];
    expect(marks(calls, "insertion_sort(data)", -1)).toEqual(
      ["data", "same"].flatMap((name) => moved.map((at) => `${name}.${at} changed`)),
    );
  });

  it("shows a waiting frame what has changed since it made the call", () => {
    expect(marks(calls, "items[j + 1] = items[j]", 0, 0)).toEqual(["data.1 changed", "same.1 changed"]);
  });

  it("does not mark what a call changed and put back", () => {
    expect(marks(calls, "touch_and_restore(queue)", -1)).toEqual([]);
  });

  it("keeps a generator's variables from one resumption to the next", () => {
    expect(marks(calls, "for n in range(limit)", 1)).toEqual(["n changed"]);
  });

  it("marks the part of a hook's result that differs, though its containers are new", () => {
    expect(marks(structures, "first._value = 3")).toEqual(["first.0 changed"]);
    expect(marks(structures, '_notes.append("x")')).toEqual(["first.2.1.0 new"]);
  });

  it("in a cyclic graph, marks only the shortest ways to the change", () => {
    expect(marks(structures, 'towns["D"].seen = True')).toEqual([
      "towns.3.1 changed",
      "start.2.0.2.0.1 changed",
      "start.2.1.2.0.1 changed",
    ]);
  });

  it("finds a change 1,500 links away", () => {
    const [far] = marks(structures, "end.value = 0");
    expect(far).toBe(`far${".1".repeat(1499)}.0 changed`);
  });

  it("matches the cells of a cut list by their true index", () => {
    expect(marks(values, "million[-1] = 0")).toEqual(["million.199 changed"]);
    expect(marks(values, "million.append(7)")).toEqual(["million.199 new"]);
  });

  it("matches array cells by index, and table cells by label", () => {
    expect(marks(libraries, "weights[1, 2] = 2")).toEqual(["weights.6 changed"]);
    expect(marks(libraries, "cube[1, 0, 2] = -1")).toEqual(["cube.8 changed"]);
    expect(marks(libraries, '"age"] = 42')).toEqual(["people.3 changed"]);
    expect(marks(libraries, "people.insert")).toEqual(["people.1 new", "people.4 new", "people.7 new"]);
  });

  it.each([
    ["queue.pop(0)", "queue", "removed 1"],
    ['del ages["ann"]', "ages", "removed 'ann'"],
    ["flag = True", "flag", "was 1"],
  ])("says what %s took away", (code, name, expected) => {
    const { value, change } = shown(calls, stepAt(calls, code)).find((one) => one.name === name)!;
    expect(pastText(value, change)).toBe(expected);
  });

  it("tells apart keys that read alike", () => {
    const source = `import lectrace
def main():
    d = {float("nan"): 1, float("nan"): 2, "n": 0}  # @inspect d
    d["n"] = 1
`;
    expect(marks(traced("keys", source), 'd["n"] = 1')).toEqual(["d.2 changed"]);
  });

  it("marks exactly the cells that differ between two matrices", () => {
    const matrix = fc.array(fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }), {
      minLength: 2,
      maxLength: 2,
    });
    const matrices = fc.sample(matrix, { seed: 4, numRuns: 100 });
    const lines = matrices.map((rows) => `    m[:] = ${JSON.stringify(rows)}\n`).join("");
    const replay = traced("random", `import lectrace\ndef main():\n    m = []  # @inspect m\n${lines}`);
    matrices.slice(1).forEach((rows, at) => {
      const expected = rows.flatMap((row, r) =>
        row.flatMap((cell, c) => (cell === matrices[at]![r]![c] ? [] : [`m.${r}.${c} changed`])),
      );
      expect(leaves(shown(replay, at + 2)[0]!.change, "m")).toEqual(expected);
    });
  });
});

it("a kept value is the value of its step, in whatever order the steps are visited", () => {
  const order = fc.sample(fc.nat(stepAt(calls, "first = 1")), { seed: 5, numRuns: 600 });
  const written = (variables: Variable[]) => variables.map(({ name, value }) => [name, plain(value)]);
  for (const step of order) expect(written(shown(calls, step))).toEqual(written(calls.variables(step)));
});

describe("aliases", () => {
  const aliases = (code: string) =>
    Object.fromEntries(shown(calls, stepAt(calls, code)).map((one) => [one.name, one.aliases]));

  it("names the other variables of the frame and of its caller", () => {
    expect(aliases("same = data")).toEqual({ data: ["same"], same: ["data"] });
    expect(aliases("def insertion_sort")).toEqual({ items: ["data in main", "same in main"] });
  });

  it("does not take equal numbers for one object", () => {
    const both = shown(calls, stepAt(calls, "key = items[i]", 2)).filter(({ value }) => value.text === "1");
    expect(both.map((one) => [one.name, one.aliases])).toEqual([
      ["key", []],
      ["j", []],
    ]);
  });
});

describe("jumps", () => {
  it.each([
    ["a sort", calls, "def insertion_sort"],
    ["main", calls, "same = data"],
    ["edits in place", calls, "def edit"],
    ["a list reversal", structures, "def reverse(head)"],
  ])("find the nearest marked step from anywhere in %s", (_, replay, code) => {
    const scope = replay.scopeOf(replay.call(stepsAt(replay, code)[0]!));
    const steps = replay.stepsOf(scope);
    for (const name of replay.bindings(scope).keys()) {
      const marked = steps.filter((step) => changeAt(replay, { scope, name }, step));
      expect(marked.length).toBeGreaterThan(0);
      for (let step = steps[0]!; step <= Math.min(steps.at(-1)!, steps[0]! + 300); step++) {
        expect(findChange(replay, { scope, name }, step, 1)).toBe(marked[lastAtOrBefore(marked, step) + 1]);
        expect(findChange(replay, { scope, name }, step, -1)).toBe(marked[lastAtOrBefore(marked, step - 1)]);
      }
    }
  });
});
