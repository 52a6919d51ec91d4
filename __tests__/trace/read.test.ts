import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { listStep } from "../support/plain.js";
import { pythonString } from "../../src/trace/values/python-repr.js";
import { readIndex, readTrace, TraceError } from "../../src/trace/read.js";
import { Replay } from "../../src/trace/replay.js";
import { pythonFloat } from "../../src/trace/values/python-repr.js";
import { ROOT } from "../support/python.js";

const frozen = (file: string) => readFileSync(path.join(ROOT, "__tests__/fixtures", file), "utf8");

function tracesOf(site: string): [string, string][] {
  const { lectures } = readIndex(frozen(`${site}/traces/index.json`));
  return lectures.map(({ id, trace }) => [id, frozen(`${site}/${trace}`)]);
}

const texts = ["site-v1", "site-v2"].flatMap(tracesOf).map(([, text]) => text);

function listAll(text: string) {
  const replay = new Replay(readTrace(text));
  return Array.from({ length: replay.length }, (_, step) => listStep(replay, step));
}

function reasonOf(read: () => unknown) {
  try {
    read();
    return "read";
  } catch (error) {
    if (error instanceof TraceError) return error.reason;
    throw error;
  }
}

test.each(["site-v1", "site-v2"])("the frozen %s is read whole", (site) => {
  const listing = Object.fromEntries(tracesOf(site).map(([id, text]) => [id, listAll(text)]));
  const expected = frozen(`${site}.steps.json`);
  expect(JSON.parse(JSON.stringify(listing))).toEqual(JSON.parse(expected));
});

describe("a file that cannot be read says why", () => {
  test("a newer format names both versions", () => {
    expect(() => readTrace('{"version": 3}')).toThrow(/version 3.*up to 2/);
    expect(reasonOf(() => readIndex('{"version": 3}'))).toBe("newer");
  });

  test("a trace cut off anywhere is damaged", () => {
    const cut = fc.nat(texts[0]!.length - 1).map((length) => texts[0]!.slice(0, length));
    fc.assert(
      fc.property(cut, (text) => reasonOf(() => readTrace(text)) === "damaged"),
      { seed: 1 },
    );
  });

  test("a trace with any one part changed is refused, or replays without an error", () => {
    const junk = fc.oneof(fc.integer({ min: -2, max: 400 }), fc.jsonValue({ maxDepth: 1 }));
    const route = fc.array(fc.nat(), { minLength: 6, maxLength: 6 });
    const reasons = new Set<string>();
    fc.assert(
      fc.property(fc.constantFrom(...texts), route, fc.nat(5), junk, (text, turns, depth, replacement) => {
        const trace = JSON.parse(text);
        let holder = trace;
        for (const [level, turn] of turns.entries()) {
          const keys = Object.keys(holder);
          const key = keys[turn % keys.length] ?? "0";
          if (level < depth && typeof holder[key] === "object" && holder[key]) holder = holder[key];
          else {
            holder[key] = replacement;
            break;
          }
        }
        reasons.add(reasonOf(() => listAll(JSON.stringify(trace))));
      }),
      { seed: 1, numRuns: 600 },
    );
    expect([...reasons]).toEqual(expect.arrayContaining(["read", "damaged"]));
  });
});

test.each([
  [1, "1.0"],
  [-0, "-0.0"],
  [0.0001, "0.0001"],
  [0.00001234, "1.234e-05"],
  [1e15, "1000000000000000.0"],
  [1e16, "1e+16"],
  [-2.5e-300, "-2.5e-300"],
])("the float %d is written as Python writes it", (number, text) => {
  expect(pythonFloat(number)).toBe(text);
});

test.each([
  ["it's", `"it's"`],
  [`'"`, `'\\'"'`],
  ["a b\n\\\0é\u200b", "'a b\\n\\\\\\x00é\\u200b'"],
])("the string %j is written as Python writes it", (text, written) => {
  expect(pythonString(text)).toBe(written);
});
