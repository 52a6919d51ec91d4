import fc from "fast-check";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isChanged, type LectureChange } from "../../../src/trace/diff/change.js";
import { compareSites } from "../../../src/trace/diff/lectures.js";
import { findRenames } from "../../../src/trace/diff/renames.js";
import { Site } from "../../../src/action/building/site.js";
import { listStep } from "../../support/plain.js";
import { Replay } from "../../../src/trace/replay.js";
import { lecture, writeFiles } from "../../e2e/support/files.js";
import { lectrace } from "../../support/python.js";

/** `«a‖b»` is `a` before and `b` after. `K` is 1 before and 2 after, in a line that is no step. */
const K = "K = «1‖2»\n";
const CASES: Record<string, [source: string, differences: string[]]> = {
  "moved and reformatted": [
    lecture(
      ["«‖# New\n    »«f('a',[1,2])‖f(\n\"a\", [1, 2,],  # why\n)»", "link(f)", "warnings.warn('old')"],
      "import warnings«‖\n\n»\ndef f(a, b):\n    return b",
    ),
    [],
  ],
  text: [
    lecture(["x = 1", `text("${"word ".repeat(30)}«cat‖dog»")`]),
    ["line 5 output: …word word word word word word cat → …word word word word word word dog"],
  ],
  "hash in a string": [lecture(["x = 'a # «b‖c»'"]), ["line 4 code: x = 'a # b' → x = 'a # c'"]],
  printed: [lecture(["print(K)"], K), ["line 5 output: 1 → 2"]],
  "unseen then seen": [
    lecture(["n = «1‖2»", "m = 0", "m = n * 2  # @inspect m"]),
    ["line 4 code: n = 1 → n = 2", "line 6 variable m: 2 → 4"],
  ],
  inserted: [lecture(["a = 1«‖\n    b = 2»", "text('same')"]), ["line 5 code: undefined → b = 2"]],
  dropped: [lecture(["a = 1«\n    b = 2‖»", "c = 3"]), ["line 5 code: b = 2 → undefined"]],
  "one of two alike": [lecture(["a = 1", "a = «1‖2»"]), ["line 5 code: a = 1 → a = 2"]],
  appended: [lecture(["a = 1«‖\n    text('more')»"]), ["line 5 code: undefined → text('more')"]],
  "inserted text": [lecture(["«‖text('new')\n    »text('old')"]), ["line 4 code: undefined → text('new')"]],
  "other branch": [
    lecture(["if K == 1:", "    a = 1", "else:", "    a = 2"], K),
    ["line 8 code: a = 1 → a = 2"],
  ],
  "type only": [lecture(["x = V  # @inspect x"], "V = «1‖1.0»"), ["line 4 variable x: 1 → 1.0"]],
  "mark added": [lecture(["x = 'a'«‖  # @inspect x»"]), ["line 4 variable x: undefined → 'a'"]],
  nested: [
    lecture(
      ["n = Node()  # @inspect n", "n.to['k'][1] = K"],
      `${K}class Node:\n    def __init__(self):\n        self.to = {'k': [self, 0]}`,
    ),
    ["line 8 variable n.to['k'][1]: 1 → 2"],
  ],
  "one side only": [lecture(["xs = [1]  # @inspect xs", "xs[0] = K"], K), ["line 6 variable xs[0]: 1 → 2"]],
  "long list": [lecture(["xs = [*range(999), K]  # @inspect xs"], K), ["line 5 variable xs[999]: 1 → 2"]],
  keys: [lecture(["d = {K: 0}  # @inspect d"], K), ["line 5 variable d: {1: 0} → {2: 0}"]],
  array: [
    lecture(["a = np.zeros((2, 3))  # @inspect a", "a[1, 2] = K"], `${K}import numpy as np`),
    ["line 6 variable a[1, 2]: 1.0 → 2.0"],
  ],
  "caller's variable": [
    lecture(["n = 0  # @inspect n", "def bump():", "    nonlocal n", "    n = K", "bump()"], K),
    ["line 8 variable n: 1 → 2"],
  ],
  returned: [lecture(["f()"], `${K}def f():\n    return (0, K)`), ["line 4 result [1]: 1 → 2"]],
  chapter: [lecture(["x = 1  # @state «Start‖Opening»"]), ["line 4 chapter: Start → Opening"]],
  "no longer parses": [lecture(["x = «1‖»"]), ["line 4 error: undefined → SyntaxError: invalid syntax"]],
};

const STATEMENTS = [
  "a.append(0)",
  "b = a",
  "b = list(a)",
  "a = [a, b]",
  "d['x'] = b",
  "d = {**d, 'y': a}",
  "b.append(d)",
  "t = (a, 1)",
  "grow(b)",
  "b.clear()",
];
const PARTING = [
  "a.append(K)",
  "b[:] = [1] * K",
  "d['x'] = K",
  "b = [a, b][K - 1]",
  "hidden.append(K); b = hidden",
  "[a, b][K - 1].append(5)",
];
const someStatements = fc.array(fc.constantFrom(...STATEMENTS), { minLength: 2, maxLength: 6 });
const RANDOM = fc
  .sample(fc.tuple(someStatements, fc.constantFrom(...PARTING), someStatements), { seed: 5, numRuns: 24 })
  .map((parts) =>
    lecture(
      ["a, b, d, t = [], [], {}, ()  # @inspect a b d t", ...parts.flat()],
      `${K}hidden = []\ndef grow(xs):\n    xs.append(1)`,
    ),
  );

let sites: Site[];
let changes: Map<string, LectureChange>;

beforeAll(() => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-diff-"));
  const sources = [
    ...Object.entries(CASES).map(([name, [source]]) => [name, source]),
    ...RANDOM.map((source, at) => [`random ${at}`, source]),
  ];
  sites = ["$1", "$2"].map((side, at) => {
    const files = sources.map(([name, source]) => [
      `${name}.py`,
      source!.replace(/«([^‖]*)‖([^»]*)»/g, side),
    ]);
    const course = writeFiles(path.join(folder, String(at)), Object.fromEntries(files));
    lectrace(course, "build", "--offline");
    return new Site(path.join(course, "_site"));
  });
  changes = new Map(compareSites(sites[0], sites[1]!).map((change) => [change.id, change]));
  return () => fs.rmSync(folder, { recursive: true });
});

test.each(Object.entries(CASES))("%s", (id, [, expected]) => {
  const change = changes.get(id)!;
  const described = change.differences.flatMap(({ line, details }) =>
    details.map(
      ({ subject, name, before, after }) =>
        `line ${line} ${subject}${name ? ` ${name}` : ""}: ${before} → ${after}`,
    ),
  );
  expect(described).toEqual(expected);
  expect(isChanged(change)).toBe(expected.length > 0);
});

test("the first difference is where a comparison of all variables at every step finds it", () => {
  const found = RANDOM.map((source, at) => {
    const [old, now] = sites.map(
      (site) => new Replay(site.trace(site.index.lectures.find(({ id }) => id === `random ${at}`)!)),
    );
    const shown = (replay: Replay, step: number) => JSON.stringify(listStep(replay, step).variables);
    const expected = old!.trace.steps.findIndex((_, step) => shown(old!, step) !== shown(now!, step));
    expect(changes.get(`random ${at}`)!.differences[0]?.step ?? -1, source).toBe(expected);
    return expected;
  });
  expect(new Set(found).size).toBeGreaterThan(4);
});

test("a renamed lecture is paired with the most alike, and what all lectures share pairs none", () => {
  const sources = (entries: Record<string, string>) =>
    new Map(Object.entries(entries).map(([id, words]) => [id, lecture(words.split(" "))]));
  const renames = findRenames(
    sources({ one: "a b c d", two: "a b e f", three: "x" }),
    sources({ uno: "a b c z", dos: "a b e f", tres: "y" }),
  );
  expect(Object.fromEntries(renames)).toEqual({ uno: "one", dos: "two" });
});
