import fc from "fast-check";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isChanged, type LectureChange } from "../../../src/trace/diff/change.js";
import { firstDifferingStep } from "../../../src/trace/diff/differences.js";
import { compareSites, MOST_DIFFERENCES } from "../../../src/trace/diff/lectures.js";
import { findRenames } from "../../../src/trace/diff/renames.js";
import { Site } from "../../../src/action/building/site.js";
import { code, notebook } from "../../support/notebooks.js";
import { listStep } from "../../support/plain.js";
import { Replay } from "../../../src/trace/replay.js";
import { lecture, writeFiles } from "../../e2e/support/files.js";
import { lectrace } from "../../support/python.js";

/** `«a‖b»` is `a` before and `b` after. `K` is 1 before and 2 after, and comes from a helper, which is not compared. */
const K = "from _k import K\n";
const FILES = {
  "_k.py": "K = «1‖2»\n",
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "figure.ipynb": JSON.stringify({
    ...{ nbformat: 4, nbformat_minor: 5, metadata: {} },
    cells: ["import matplotlib.pyplot as plt\nplt.plot([1, 2]);«‖\nplt.title('Up');»"].map((source) => ({
      ...{ cell_type: "code", metadata: {}, outputs: [], source },
    })),
  }),
  "timed.ipynb": notebook(
    code("«‖display(0, display_id=True);»"),
    code("t = %timeit -o -n 1 -r 2 sum(range(99))\nt"),
    code("%%time\ntotal = sum(range(99))"),
    code("status = display('waiting', display_id=True)\nstatus.update('done')"),
  ),
  "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="«4‖5»" height="4"/>',
};
const SHOWS = "from lectrace import note, plot, table";
const FILLER = "word ".repeat(30);
const CASES: Record<string, [source: string, differences: string[]]> = {
  "moved and reformatted": [
    lecture(
      ["«f('a',[1,2])‖f(\n\"a\", [1, 2,],\n)»", "link(f)", "warnings.warn('old')"],
      "import warnings«‖\n\n»\n«def g():\n    return 1\n‖»def f(a, b):\n«    ‖  »return b«‖\ndef g():\n    return 1»",
    ),
    [],
  ],
  comments: [
    lecture(["# «Teh‖The» start", "x = 1«‖  # one»"]),
    ["line 4 comment: Teh start → The start", "line 5 comment: undefined → one"],
  ],
  "three typos": [
    lecture(["text('«teh‖the» one')", "text('«tow‖two»')", "x = 1", "text('«tree‖three»')"]),
    ["line 4 output: teh one → the one", "line 5 output: tow → two", "line 7 output: tree → three"],
  ],
  "typos in one paragraph": [
    lecture([`text("«cat‖dog» ${FILLER}«hen‖fox»")`]),
    [
      "line 4 output: cat word word word word word word… → dog word word word word word word…",
      "line 4 output: …word word word word word word hen → …word word word word word word fox",
    ],
  ],
  "typo after a longer loop": [
    lecture(["for i in range(«2‖3»):", "    print(i)", "text('«teh‖the» end')"]),
    [
      "line 4 code: for i in range(2): → for i in range(3):",
      "line 4 flow: text('teh end') → print(i)",
      "line 5 output: 0\n1 → 0\n1\n2",
      "line 6 output: teh end → the end",
    ],
  ],
  "typo in a section that moved": [
    lecture(["«a()\n    b()‖b()\n    a()»"], "def a():\n    text('«teh‖the» a')\ndef b():\n    text('b')"),
    ["line 7 code: a() → undefined", "line 8 code: undefined → a()", "line 3 output: teh a → the a"],
  ],
  "image, chart and table": [
    lecture(
      [
        "image('dot.svg')",
        "plot({'mark': 'bar', 'data': {'values': [{'y': 1}, {'y': K}]}})",
        "table([«‖{'n': 0, 't': 0}, »{'n': 1, 't': 5}, {'n': 2, 't': K}])",
        "note('«Slowly‖Quickly»')",
        "text('same', style={'color': '«red‖blue»'})",
      ],
      K + SHOWS,
    ),
    [
      "line 5 image: undefined → undefined",
      "line 6 chart data.values[1].y: 1 → 2",
      "line 7 table row 1: undefined → 0, 0",
      "line 7 table row 3, t: 1 → 2",
      "line 8 note: Slowly → Quickly",
      'line 9 output style.color: "red" → "blue"',
    ],
  ],
  "a value that stays different": [
    lecture(
      [
        "x = K  # @inspect x",
        "xs = [K]  # @inspect xs",
        "for i in range(1000):",
        "    x += 1",
        "    grow(xs)",
      ],
      `${K}def grow(same):\n    same.append(0)\n    return same`,
    ),
    ["line 7 variable x: 1 → 2", "line 8 variable xs[0]: 1 → 2"],
  ],
  "a name that is used again": [
    lecture(["x = K  # @inspect x", "x = 0", "x = -K"], K),
    ["line 5 variable x: 1 → 2", "line 7 variable x: -1 → -2"],
  ],
  "a value in every call": [
    lecture(["down(40, K)"], `${K}def down(n, k):\n    if n:\n        down(n - 1, k)\n    return k`),
    ["line 3 variable k: 1 → 2"],
  ],
  "loops that meet again": [
    lecture(
      ["f()"],
      `${K}def f():\n    for i in range(3):\n        for _ in 'x' * K:\n            pass\n        j = i`,
    ),
    ["line 5 flow: j = i → pass"],
  ],
  "hash in a string": [lecture(["x = 'a # «b‖c»'"]), ["line 4 code: x = 'a # b' → x = 'a # c'"]],
  printed: [lecture(["print(K)"], K), ["line 5 output: 1 → 2"]],
  "unseen then seen": [
    lecture(["n = «1‖2»", "m = 0", "m = n * 2  # @inspect m"]),
    ["line 4 code: n = 1 → n = 2", "line 6 variable m: 2 → 4"],
  ],
  "code without a step": [lecture(["x = 1"], "RATE = «1‖2»"), ["line 2 code: RATE = 1 → RATE = 2"]],
  indented: [lecture(["if True:", "    a = 1", "«    ‖»b = 2"]), ["line 6 code:         b = 2 →     b = 2"]],
  inserted: [lecture(["a = 1«‖\n    b = 2»", "text('same')"]), ["line 5 code: undefined → b = 2"]],
  dropped: [lecture(["a = 1«\n    b = 2‖»", "c = 3"]), ["line 5 code: b = 2 → undefined"]],
  "one of two alike": [lecture(["a = 1", "a = «1‖2»"]), ["line 5 code: a = 1 → a = 2"]],
  "a new section": [
    lecture(["a = 1«‖\n    text('more')\n    b = 2\n    print(b)»"]),
    [
      "line 5 output: undefined → more",
      "line 5 code: undefined → b = 2\nprint(b)",
      "line 5 output: undefined → 2",
    ],
  ],
  "inserted text": [lecture(["«‖text('new')\n    »text('old')"]), ["line 4 output: undefined → new"]],
  "other branch": [
    lecture(["if K == 1:", "    a = 1", "else:", "    a = 2"], K),
    ["line 5 flow: a = 1 → a = 2"],
  ],
  "type only": [lecture(["x = [1, 1.0][K - 1]  # @inspect x"], K), ["line 5 variable x: 1 → 1.0"]],
  "mark added": [
    lecture(["x = 'a'«‖  # @inspect x»"]),
    ["line 4 directive: undefined → @inspect x", "line 4 variable x: undefined → 'a'"],
  ],
  "stepped over": [
    lecture(["x = 0", "f()«‖  # @stepover»"], "def f():\n    pass"),
    ["line 6 directive: undefined → @stepover"],
  ],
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
  chapter: [
    lecture(["x = 1  # @state «Start‖Opening»"]),
    ["line 4 directive: @state Start → @state Opening"],
  ],
  "fails early": [
    lecture(["1 / (2 - K)", "text('never reached')", "text('«teh‖the»')"], K),
    [
      "line 5 error: undefined → ZeroDivisionError: division by zero",
      "line 7 code: text('teh') → text('the')",
    ],
  ],
  "no longer parses": [lecture(["x = «1‖»"]), ["line 0 error: undefined → SyntaxError: invalid syntax"]],
};

const LARGE = {
  passes: lecture(["for i in range(2000):", "    text(f'{i} of {K}')"], K),
  places: lecture(
    [
      "x = K  # @inspect x",
      ...Array.from({ length: MOST_DIFFERENCES + 5 }, (_, at) => `text('«a‖b» ${at}')`),
    ],
    K,
  ),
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
    ...Object.entries(LARGE),
  ].map(([name, source]) => [`${name}.py`, source]);
  sites = ["$1", "$2"].map((side, at) => {
    const files = [...sources, ...Object.entries(FILES)].map(([name, source]) => [
      name,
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
    details.flatMap((detail) =>
      [detail, ...(detail.others ?? [])].map(
        ({ name, before, after }) =>
          `line ${line} ${detail.subject}${name ? ` ${name}` : ""}: ${before} → ${after}`,
      ),
    ),
  );
  expect(described).toEqual(expected);
  expect(isChanged(change)).toBe(expected.some((line) => !line.includes(" comment: ")));
});

test("a cell's figure is compared with its earlier self when a line is added at the cell's end", () => {
  expect(changes.get("figure")!.differences).toMatchObject([
    {
      ...{ file: "figure.ipynb", cell: 1, line: 3 },
      details: [{ after: "plt.title('Up');" }, { subject: "chart", content: { before: {}, after: {} } }],
    },
  ]);
});

test("timings, and displays whose numbers have shifted, are no change", () => {
  expect(changes.get("timed")!.error).toBeUndefined();
  expect(changes.get("timed")!.differences.map(({ cell }) => cell)).toEqual([1]);
});

test("what is listed is bounded, the rest is counted, and values give way to text", () => {
  const [loop, ...others] = changes.get("passes")!.differences;
  expect([others, loop!.details.length, loop!.unlisted]).toEqual([[], 5, 1995]);
  const { differences, unlisted } = changes.get("places")!;
  expect([differences.length, unlisted]).toEqual([MOST_DIFFERENCES, 6]);
  expect(differences.filter(({ details }) => details[0]!.subject !== "output")).toEqual([]);
});

test("the first difference is where a comparison of all variables at every step finds it", () => {
  const found = RANDOM.map((source, at) => {
    const [old, now] = sites.map(
      (site) => new Replay(site.trace(site.index.lectures.find(({ id }) => id === `random ${at}`)!)),
    );
    const shown = (replay: Replay, step: number) => JSON.stringify(listStep(replay, step).variables);
    const expected = old!.trace.steps.findIndex((_, step) => shown(old!, step) !== shown(now!, step));
    expect(firstDifferingStep(old!.trace, now!.trace) ?? -1, source).toBe(expected);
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
