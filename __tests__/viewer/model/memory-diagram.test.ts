import { describe, expect, it } from "vitest";
import type { Slot } from "../../../src/viewer/model/structure-diagram/graph.js";
import { referencesOf } from "../../../src/viewer/model/memory-diagram/memory-arrows.js";
import {
  type Memory,
  memoryAt,
  memoryBefore,
} from "../../../src/viewer/model/memory-diagram/memory-graph.js";
import { MemoryArranger } from "../../../src/viewer/model/memory-diagram/memory-layout.js";
import { memoryInWords } from "../../../src/viewer/model/memory-diagram/memory-text.js";
import { stepAt, traced } from "../../support/variables.js";
import { observed } from "./observed.js";

const replay = traced("sharing");
const steps = [...replay.trace.steps.keys()];
const at = (step: number, run = replay): Memory => memoryAt(run, step, 4, 16);
const wordsAt = (step: number, run = replay): string[] => [
  ...memoryInWords(at(step, run), memoryBefore(at(step, run), at(step - 1, run), step)).values(),
];

/** As `observe.py` writes memory: objects are numbered in the order in which they are reached. */
function written({ boxes, frames }: Memory): string[][] {
  const objects: string[] = [];
  const write = ({ label, text, links: [link] }: Slot): string => {
    if (link && !objects.includes(link.to)) objects.push(link.to);
    return link ? `${label}->${objects.indexOf(link.to)}` : `${label}=${text}`;
  };
  const all = frames.map((id) =>
    boxes
      .get(id)!
      .slots.filter(({ label }) => label !== "returns")
      .sort((a, b) => (a.label < b.label ? -1 : 1))
      .map(write),
  );
  for (const id of objects) all.push(boxes.get(id)!.slots.map(write));
  return all;
}

describe("the memory diagram", () => {
  it("has, after every line, the frames, objects and references that plain Python has", () => {
    // Python reports no line before the call that it makes, and none for a `def`.
    const finished = steps.filter(
      (step) =>
        replay.line(step) !== replay.function(step).line &&
        !(step + 1 < replay.length && replay.depth(step + 1) > replay.depth(step)),
    );
    const truth = observed<{ line: number }>("memory", "sharing").filter(
      ({ line }) => !replay.trace.functions.some((one) => one.line === line),
    );
    expect(finished.map((step) => ({ line: replay.line(step), memory: written(at(step)) }))).toEqual(truth);
  });

  it("moves no box and covers none, while a list is shared, passed on and reversed", () => {
    const arranger = new MemoryArranger(150, 0);
    const places = new Map<string, string>();
    for (const step of steps) {
      const boxes = [...arranger.arrange(at(step)).boxes.values()];
      for (const { box, x, y, width, height } of boxes) {
        const covered = boxes.filter(
          (other) =>
            other.x < x + width &&
            x < other.x + other.width &&
            other.y < y + height &&
            y < other.y + other.height,
        );
        expect(covered.length).toBe(1);
        // In `copies`, a list grows into a column.
        if (replay.function(step).name === "copies") continue;
        expect(places.get(box.id) ?? `${x} ${y}`).toBe(`${x} ${y}`);
        places.set(box.id, `${x} ${y}`);
      }
    }
  });

  it("keeps a list's nodes in order for a reader who arrives halfway through its reversal", () => {
    const { boxes } = new MemoryArranger(150, 0).arrange(at(stepAt(replay, "head.next = behind", 2)));
    const nodes = [...boxes.values()].filter(({ box }) => box.type === "Node").sort((a, b) => a.y - b.y);
    expect(nodes.map(({ box }) => box.slots[0]!.text)).toEqual(["1", "2", "3", "4"]);
  });

  it("marks what the step changed, and nothing else", () => {
    const marked = (code: string): string[] =>
      wordsAt(stepAt(replay, code))
        .flatMap((line) => line.match(/[^:;]*\((new|changed)\)/g) ?? [])
        .map((part) => part.trim());
    expect(marked("b = a")).toEqual(["b refers to list 1 (new)"]);
    expect(marked("c = a[:]")).toEqual(["c refers to list 2 (new)", "list 2 (new)"]);
    expect(marked("grid[0][0] = 9")).toEqual(["0 = 9 (changed)"]);
    expect(marked("items = []")).toEqual(["items refers to list 4 (changed)", "list 4 (new)"]);
  });

  it("gives each arrow to a shared object a head of its own", () => {
    const memory = at(stepAt(replay, "grid[0][0] = 9"));
    const shared = referencesOf(new MemoryArranger(150, 0).arrange(memory), memory).filter(
      (one) => one.shared,
    );
    expect(new Set(shared.map(({ path }) => path.split("M").at(-1))).size).toBe(5);
  });
});
