import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arrowsOf } from "../../../src/viewer/model/structure-diagram/arrows.js";
import type { Box } from "../../../src/viewer/model/structure-diagram/graph.js";
import { Arranger, type Layout } from "../../../src/viewer/model/structure-diagram/layout.js";
import { type Scene, SceneReader } from "../../../src/viewer/model/structure-diagram/scene.js";
import type { Replay } from "../../../src/trace/replay.js";
import { Choices } from "../../../src/viewer/model/panel/views.js";
import { stepAt, traced } from "../../support/variables.js";

const structures = traced("structures");

/** What a reader sees who opens the diagram of `name` at step `from` and goes on to step `to`. */
function watch(name: string, from: number, to = from, replay: Replay = structures) {
  const choices = new Choices(replay, [[name, "diagram"]]);
  const [reader, arranger] = [new SceneReader(replay, choices), new Arranger()];
  return Array.from({ length: to - from + 1 }, (_, at) => {
    const scene = reader.at(from + at, replay.stack(from + at));
    return { scene, layout: arranger.arrange(scene) };
  });
}

const at = (code: string, nth = 0): number => stepAt(structures, code, nth);
const title = (box: Box): string => box.slots[0]!.text ?? box.type;

function arrows({ scene, layout }: { scene: Scene; layout: Layout }): string[] {
  const named = (id: string): string => title(scene.graph.boxes.get(id)!);
  return arrowsOf(layout, scene.before)
    .map(({ from, to, mutual, label, mark }) =>
      [named(from), mutual ? "<>" : ">", named(to), label?.text, mark].filter(Boolean).join(" "),
    )
    .sort();
}

/** Every place in which each box was seen. */
function placesSeen(seen: { layout: Layout }[]): Record<string, string[]> {
  const places = new Map<string, Set<string>>();
  for (const { box, x, y } of seen.flatMap(({ layout }) => [...layout.boxes.values()]))
    places.set(title(box), (places.get(title(box)) ?? new Set()).add(`${x} ${y}`));
  return Object.fromEntries([...places].map(([name, all]) => [name, [...all]]));
}

function expectNoOverlap({ boxes }: Layout): void {
  const all = [...boxes.values()];
  const overlapping = all.filter((a) =>
    all.some(
      (b) =>
        a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height,
    ),
  );
  expect(overlapping.map(({ box }) => title(box))).toEqual([]);
}

describe("a linked list", () => {
  it("moves no node while it is reversed by a loop and then by recursion", () => {
    const seen = watch("head", at("head = chain(5)"), at("head = reverse_recursively", -1));
    expect(Object.values(placesSeen(seen)).map(({ length }) => length)).toEqual([1, 1, 1, 1, 1]);
    expect(seen.every(({ layout }) => layout.boxes.size === 5)).toBe(true);
  });

  it("is laid out the same for a reader who arrives halfway", () => {
    const halfway = at("cur.next = prev", 2);
    expect(placesSeen(watch("cur", halfway))).toEqual(placesSeen(watch("head", at("head = chain(5)"))));
  });

  it("marks the arrow that turned, and has the variables pointing in", () => {
    const [seen] = watch("cur", at("cur.next = prev", 2));
    expect(arrows(seen!)).toEqual(["2 > 1", "3 > 2 changed", "4 > 5"]);
    const { nameLabels, graph } = seen!.scene;
    expect(
      Object.fromEntries(nameLabels.map(({ name, box }) => [name, title(graph.boxes.get(box)!)])),
    ).toEqual({
      head: "1",
      prev: "2",
      cur: "3",
      ahead: "4",
    });
  });

  it("is found behind a hook that returns a dict", () => {
    const [seen] = watch("first", at("first._value = 3"));
    expect([seen!.layout.topology, arrows(seen!)]).toEqual(["chain", ["3 > 2"]]);
  });

  it("stands in one row under its holder when it is doubly linked", () => {
    const { layout } = watch("line", at("line = Deque()"), at("line.push(value)", -1)).at(-1)!;
    const nodes = [...layout.boxes.values()]
      .filter(({ box }) => box.type === "Twin")
      .sort((a, b) => a.x - b.x);
    expect(nodes.map(({ box, y }) => [title(box), y])).toEqual(
      ["'a'", "'b'", "'c'"].map((name) => [name, 0]),
    );
  });

  it("says how many nodes there is no room for", () => {
    const { graph } = watch("far", at("far = end = chain"))[0]!.scene;
    expect([graph.boxes.size, graph.omitted]).toEqual([200, 1300]);
  });
});

describe("a binary tree", () => {
  it("moves no node while keys are inserted recursively", () => {
    const seen = watch("root", at("root = Tree(50)"), at("insert(root, key)", -1));
    expect(Object.values(placesSeen(seen)).map(({ length }) => length)).toEqual(Array(8).fill(1));
  });

  it("stays whole, with the way down marked, in the call that is given None", () => {
    const { scene } = watch("root", at("root = Tree(50)"), at("leaf = Tree(key)", -1) - 1).at(-1)!;
    expect(scene.graph.boxes.size).toBe(7);
    expect(scene.trail.map((id) => title(scene.graph.boxes.get(id)!))).toEqual(["50", "30", "40"]);
  });

  it("points at what a call returns", () => {
    const { nameLabels } = watch("leaf", at("return leaf"))[0]!.scene;
    const boxOf = Object.fromEntries(nameLabels.map(({ name, box }) => [name, box]));
    expect([Object.keys(boxOf), boxOf["return value"]]).toEqual([
      ["leaf", "return value", "root"],
      boxOf.leaf,
    ]);
  });

  it("has its keys in order from left to right, whatever the keys, and after a rotation", () => {
    const keys = fc.sample(fc.uniqueArray(fc.nat(999), { minLength: 4, maxLength: 40 }), {
      seed: 3,
      numRuns: 6,
    });
    const source = structures.trace.source.replace(
      /^def main\(\):\n( .*\n)+/m,
      `def main():
    for keys in ${JSON.stringify(keys)}:
        root = Tree(1000)  # @stepover @inspect root
        for key in keys:
            insert(root, key)  # @stepover
        root = rotate_right(root)  # @stepover
`,
    );
    const replay = traced("trees", source);
    for (const { layout } of watch("root", 1, replay.length - 1, replay)) {
      const order = [...layout.boxes.values()].sort((a, b) => a.x - b.x).map(({ box }) => Number(title(box)));
      expect(order).toEqual(order.toSorted((a, b) => a - b));
      expectNoOverlap(layout);
    }
  });
});

describe("a graph", () => {
  it("draws a shared vertex and a cycle once, and stays put when a field changes", () => {
    const seen = watch("start", at('start = towns["A"]'), at('towns["D"].seen'));
    expect(arrows(seen[1]!)).toEqual(["'A' > 'B'", "'A' > 'C'", "'B' > 'D'", "'C' > 'D'", "'D' > 'A'"]);
    expect(Object.values(placesSeen(seen)).map(({ length }) => length)).toEqual([1, 1, 1, 1]);
  });

  it("is read from a dict of neighbours, with its weights", () => {
    const [seen] = watch("graph", at("exits = graph[town]", 1));
    expect(arrows(seen!)).toEqual([
      "A > B 1",
      "A > C 4",
      "B > C 1",
      "B > G 7",
      "C > G 3",
      "S <> A 2",
      "S > B 5",
    ]);
    expect(seen!.scene.nameLabels.map(({ name }) => name)).toEqual(["town"]);
  });

  it("goes on a ring when it is dense", () => {
    const source = `import lectrace
def main():
    graph = {n: [(n + hop) % 30 for hop in (1, 4, 9)] for n in range(30)}  # @inspect graph
`;
    const { layout } = watch("graph", 0, 0, traced("dense", source))[0]!;
    const radii = [...layout.boxes.values()].map(({ x, y, width, height }) =>
      Math.round(Math.hypot(x + width / 2, y + height / 2)),
    );
    expect(radii).toEqual(Array(30).fill(radii[0]));
    expectNoOverlap(layout);
  });

  it("labels the branches of a trie with their keys", () => {
    const labels = arrows(watch("trie", at("at.end = True", -1))[0]!).map((arrow) => arrow.split(" ")[3]);
    expect(labels.sort().join("")).toBe("'a''e''i''n''n''o''t'");
  });

  it("draws a list that is held twice, or by itself, once", () => {
    const [seen] = watch("grid", at("grid.append(grid)"));
    expect(arrows(seen!)).toEqual(["list > 0", "list > 0", "list > 1", "list > list new"]);
  });

  it.each([
    ["towns", "towns = {name", 'towns["D"].seen'],
    ["line", "line = Deque()", "line.push(value)"],
    ["trie", "trie = Trie()", "at.end = True"],
    ["grid", "grid = [row", "ring.next.next.next"],
  ])("never lets the boxes of %s overlap", (name, first, last) => {
    for (const { layout } of watch(name, at(first), at(last, -1))) expectNoOverlap(layout);
  });
});
