import { describe, expect, it } from "vitest";
import type { Cursor } from "../../../../src/viewer/model/panel/cursors.js";
import { labelsOf } from "../../../../src/viewer/model/panel/cursor-labels.js";

function levels(names: Record<number, string>, indexed: boolean): string[] {
  const cursors = Object.entries(names).map(([index, text]): Cursor => [Number(index), text]);
  return labelsOf(cursors, 4.25, indexed).map(({ text, level }) => `${text}:${level}`);
}

describe("the names under a list", () => {
  it("stand among the indices while they fit a cell", () => {
    expect(levels({ 0: "i j", 1: "k", 5: "middle" }, true)).toEqual(["i j:0", "k:0", "middle:1"]);
  });

  it("share a level unless they would touch", () => {
    expect(levels({ 0: "left", 1: "middle", 9: "right" }, false)).toEqual(["left:0", "middle:1", "right:0"]);
  });

  it("are stacked where several long ones hold one index", () => {
    expect(levels({ 0: "left right" }, true)).toEqual(["left:1", "right:2"]);
  });
});
