import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Replay } from "../../../src/trace/replay.js";
import { fold, indexAt, placeOf } from "../../../src/trace/values/axes.js";
import { cellWriter, isRounded } from "../../../src/viewer/model/values/cells.js";
import { distinctNumbers, shortNumber } from "../../../src/trace/values/numbers.js";
import { omissionText } from "../../../src/viewer/model/values/omissions.js";
import { valueText } from "../../../src/trace/values/text.js";
import { viewsFor } from "../../../src/viewer/model/panel/views.js";
import { stepAt, traced } from "../../support/variables.js";

const values = traced("values");
const libraries = traced("libraries");

function localsOf(replay: Replay, name: string) {
  const variables = replay.variables(stepAt(replay, `return "${name}"`));
  return Object.fromEntries(variables.map((one) => [one.name, one.value]));
}

describe("a value's line", () => {
  it("is what Python's repr writes", () => {
    const { values: all, written } = localsOf(values, "spellings");
    expect(all!.items.map((value) => valueText(value, 200))).toEqual(written!.items.map(({ text }) => text));
  });

  it("names the objects within an object, and stops at cycles and at depth 12", () => {
    const { loop, nest } = localsOf(values, "containers");
    expect(valueText(localsOf(values, "objects").tree!, 80)).toBe("Node(val=5, left=<Node>, right=<Node>)");
    expect(valueText(loop!, 80)).toBe("[0, [cycle]]");
    expect(valueText(nest!, 80)).toBe(`${"[".repeat(12)}[depth limit]${"]".repeat(12)}`);
  });

  it("spells out a small array and gives only the shape of a larger one", () => {
    const { point, waves, cube, hollow } = localsOf(libraries, "shapes");
    expect([point, waves, cube, hollow].map((array) => valueText(array!, 80))).toEqual([
      "array(2.5)",
      "array([[1j, (2+0j)], [(3+0j), (4+0j)]])",
      "<ndarray 2×2×3>",
      "<ndarray 0×3>",
    ]);
  });

  it("says how much is missing", () => {
    const { million, table } = localsOf(values, "large");
    expect(valueText(million!, 10)).toBe("[0, 1, 2, … 999,998 more]");
    expect(omissionText(localsOf(libraries, "frames").tall!)).toBe("90 of 100 rows not recorded");
    expect(omissionText(table!)).toBe("300 of 500 entries not recorded");
    expect(omissionText(localsOf(libraries, "matrices").data!)).toBe("3,900 of 4,000 cells not recorded");
  });
});

describe("numbers", () => {
  it("gives an array's floats the same decimals, and every digit on request", () => {
    const { vector, weights } = localsOf(libraries, "matrices");
    expect(vector!.items.map((cell) => cellWriter(vector!, 4)(cell))).toEqual([
      "0.50",
      "-1.25",
      "nan",
      "3.00",
    ]);
    expect([isRounded(vector!, 4), isRounded(weights!, 4)]).toEqual([false, true]);
    expect(cellWriter(weights!, 4)(weights!.items[1]!)).toBe("-0.4571");
    expect(cellWriter(weights!, "all")(weights!.items[1]!)).toBe(String(1 / 7 - 0.6));
  });

  it("stay within one per cent when shortened", () => {
    const finite = fc.double({ min: -1e300, max: 1e300, noNaN: true });
    fc.assert(
      fc.property(finite, (x) => Math.abs(Number(shortNumber(x)) - x) <= Math.abs(x) / 100),
      { seed: 1, numRuns: 500 },
    );
  });

  it("get more digits where they would read alike", () => {
    expect(distinctNumbers([1.00001, 1.00002, 2])).toEqual(["1.00001", "1.00002", "2"]);
  });
});

it("folding accounts for every item, keeps to its limit and shows the changed one", () => {
  const cases = fc.tuple(
    fc.integer({ min: 1, max: 60 }),
    fc.nat(40),
    fc.nat(),
    fc.integer({ min: 2, max: 30 }),
    fc.nat(),
  );
  fc.assert(
    fc.property(cases, ([recorded, missing, gap, limit, focus]) => {
      const axis = { length: recorded + missing, recorded, gap: gap % (recorded + 1) };
      const drawn = fold(axis, limit, focus % recorded);
      let index = 0;
      for (const place of drawn) {
        if ("at" in place) expect([place.index, placeOf(axis, index)]).toEqual([index, place.at]);
        index += "at" in place ? 1 : place.skipped;
      }
      expect(index).toBe(axis.length);
      expect(drawn.filter((place) => "at" in place)).toHaveLength(Math.min(limit, recorded));
      expect(drawn).toContainEqual({ at: focus % recorded, index: indexAt(axis, focus % recorded) });
    }),
    { seed: 2, numRuns: 500 },
  );
});

it("a view is offered only where it fits", () => {
  const all = {
    ...localsOf(values, "containers"),
    ...localsOf(values, "objects"),
    ...localsOf(libraries, "matrices"),
    ...localsOf(libraries, "shapes"),
    ...localsOf(libraries, "frames"),
  };
  const offered = (view: string) =>
    Object.keys(all).filter((name) => viewsFor(all[name]!).some((one) => one === view));
  expect(offered("bars")).toEqual(["stack", "vector", "ages"]);
  expect(offered("heat")).toEqual(["weights", "image", "data", "cube", "mask", "tall"]);
  expect(offered("diagram")).toEqual(["ragged", "loop", "nest", "tree"]);
});
