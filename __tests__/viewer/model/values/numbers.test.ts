import fc from "fast-check";
import { expect, it } from "vitest";
import { pythonFloat } from "../../../../src/trace/values/python-repr.js";
import type { Value } from "../../../../src/trace/values/store.js";
import { alignedWriter } from "../../../../src/viewer/model/values/cells.js";
import { briefSettings, layersOf } from "../../../../src/viewer/model/arrays/layers.js";
import { numberText } from "../../../../src/trace/values/numbers.js";

const scalar = (kind: "int" | "float", text: string): Value => ({
  kind,
  type: kind,
  text,
  identity: undefined,
  items: [],
  keys: [],
  fields: [],
  details: {},
});
const float = (number: number): Value => scalar("float", pythonFloat(number));
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

it.each([
  [2 / 7, 4, "≈0.2857"],
  [0.1 + 0.2, 4, "≈0.3000"],
  [0.25, 4, "0.25"],
  [-1234.56789, 2, "≈-1234.57"],
  [2.6, 0, "≈3"],
  [0.00123456, 4, "≈0.00123"],
  [3.14159e-9, 4, "≈3.142e-09"],
  [6.02214076e23, 4, "≈6.022e+23"],
  [2 / 7, "all", "0.2857142857142857"],
] as const)("%d to %s digits is %s", (number, digits, text) => {
  expect(numberText(float(number), digits)).toBe(text);
});

it("large integers are grouped as Python allows, and years are not", () => {
  const texts = ["2024", "-72000", "8641975237"].map((text) => numberText(scalar("int", text), 4));
  expect(texts).toEqual(["2024", "-72_000", "8_641_975_237"]);
});

it("a float is exact or says that it is not, and only zero reads as zero", () => {
  fc.assert(
    fc.property(finite, fc.nat(12), (number, digits) => {
      const text = numberText(float(number), digits);
      const shown = Number(text.replace("≈", ""));
      expect([text.startsWith("≈"), shown === 0]).toEqual([shown !== number, number === 0]);
    }),
    { seed: 5, numRuns: 1000 },
  );
});

it("a change always shows, alone or in a grid", () => {
  const near = fc.tuple(fc.double({ min: -1e12, max: 1e12, noNaN: true }), fc.integer({ min: 1, max: 15 }));
  fc.assert(
    fc.property(near, ([number, places]) => {
      const other = number * (1 + 10 ** -places);
      fc.pre(other !== number);
      const [old, now] = [float(number), float(other)];
      const read = (text: string): number => Number(text.replace("≈", ""));
      expect(read(numberText(now, 4, old))).not.toBe(read(numberText(old, 4, now)));
      const write = alignedWriter([now, float(0.5)], 4, [[now, old]]);
      expect(write(now)).not.toBe(write(old));
    }),
    { seed: 6, numRuns: 1000 },
  );
});

it("a model's text becomes a tree of layers with their telling settings", () => {
  const root = layersOf(`Net(
  (features): Sequential(
    (0): Conv2d(3, 16, kernel_size=(3, 3), stride=(1, 1), padding=(1, 1))
    (1): ReLU()
  )
  (blocks): ModuleList(
    (0-3): 4 x Block(
      heads=2
      (out): Linear(in_features=16, out_features=8, bias=False)
    )
  )
)`)!;
  const lines = ({ path, count, type, settings, layers }: typeof root): string[] => [
    `${path} ${count} ${type} ${briefSettings(settings)}`.trim(),
    ...layers.flatMap(lines),
  ];
  expect(lines(root)).toEqual([
    "1 Net",
    "features 1 Sequential",
    "features.0 1 Conv2d 3 → 16, kernel_size=3, padding=1",
    "features.1 1 ReLU",
    "blocks 1 ModuleList",
    "blocks.0 4 Block heads=2",
    "blocks.0.out 1 Linear 16 → 8, bias=False",
  ]);
  expect(layersOf("<a model of my own>")).toBeUndefined();
});
