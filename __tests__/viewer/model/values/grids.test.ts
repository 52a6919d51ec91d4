import fc from "fast-check";
import { expect, it } from "vitest";
import { CHARACTER, fitGrid, GAP_WIDTH } from "../../../../src/viewer/model/arrays/grid-fit.js";
import { pointersAmong, subscripts } from "../../../../src/viewer/model/panel/cursors.js";
import { Evaluator } from "../../../../src/viewer/model/panel/expressions.js";
import { readsAt } from "../../../../src/viewer/model/panel/reads.js";
import { stepAt, traced } from "../../../support/variables.js";
import { observed } from "../observed.js";

const replay = traced("grids");

it("the cells marked as read are those that plain Python reads, short circuits included", () => {
  const reads = [...replay.trace.steps.keys()].flatMap((step) =>
    readsAt(replay, step).map(([path, indices]) => `${replay.line(step)} ${path} [${indices.join()}]`),
  );
  const truth = observed<string>("reads", "grids");
  expect(truth.length).toBeGreaterThan(300);
  expect(reads.sort()).toEqual(truth.sort());
});

it("a cell is not marked where the trace cannot tell that it was read", () => {
  const variables = replay.variables(stepAt(replay, "return dp[-1][-1]"));
  const reads = (code: string) =>
    new Evaluator(code, (name) => variables.find((one) => one.name === name)?.value).readsOfStatement();
  expect(reads("x = f(s[1]) and t[2]")).toEqual([["s", [1]]]);
  expect(reads("x = s[1] if unknown else t[2]")).toEqual([]);
  expect(reads("x = [dp[i][j] for i in range(3)] + dp[1][2:] + g(key=lambda j: s[j], n=t[0])")).toEqual([]);
  expect(reads("x = s[99] + s[unknown] + dp[0][0]")).toEqual([["dp", [0, 0]]]);
  const words = fc.constantFrom(
    ..."s dp i [ ] ( ) { } , : = . - * 0 'a' if else not in and lambda for constructor".split(" "),
  );
  fc.assert(
    fc.property(fc.array(words, { maxLength: 12 }), (tokens) => Array.isArray(reads(tokens.join(" ")))),
    { seed: 3, numRuns: 3000 },
  );
});

it("the cursors of a grid are the names that index its rows and columns", () => {
  const pointersAt = (code: string, nth: number) => {
    const step = stepAt(replay, code, nth);
    return pointersAmong(replay.variables(step), subscripts(replay.trace.source, replay.function(step)));
  };
  expect(pointersAt("queue.append", 1).dist).toMatchObject({
    cursors: [
      [0, "r"],
      [1, "nr"],
    ],
    columns: [[0, "c nc"]],
    cells: [
      [1, 0],
      [0, 0],
    ],
  });
  expect(pointersAt("best[i][w] +=", 7).best).toMatchObject({
    cursors: [[2, "i"]],
    columns: [[2, "w"]],
    cells: [[2, 2]],
  });
  expect(pointersAt("if square in", 0).self!.fields!.taken!.cells).toEqual([[1, 2]]);
});

it("the columns that are drawn always fit the panel", () => {
  const grids = fc.tuple(
    fc.array(fc.integer({ min: 2, max: 12 }), { minLength: 1, maxLength: 40 }),
    fc.integer({ min: 12, max: 60 }),
  );
  fc.assert(
    fc.property(grids, ([widths, room]) => {
      const { scale, padding, across } = fitGrid(widths, 1.5, room, false);
      const drawn = widths.toSorted((a, b) => b - a).slice(0, across);
      const gaps = drawn.length < widths.length ? 2 * GAP_WIDTH : 0;
      return (
        drawn.reduce((sum, width) => sum + width * CHARACTER + padding, 1.5 + gaps) * scale <= room + 1e-9
      );
    }),
    { seed: 4, numRuns: 500 },
  );
});
