import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Address, findLecture, formatAddress, parseAddress } from "../../../src/viewer/model/address.js";

const SEEDED = { seed: 4, numRuns: 500 };
const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });
const addresses = fc.record<Address>({
  trace: maybe(
    fc.oneof(fc.string({ unit: "grapheme", minLength: 1 }), fc.stringMatching(/^[a/#?&=%+ 2F]+$/)),
  ),
  step: maybe(fc.nat()),
  part: maybe(fc.nat()),
  line: maybe(fc.nat()),
  raw: fc.boolean(),
  reveal: fc.boolean(),
  variables: maybe(fc.boolean()),
  notes: maybe(fc.boolean()),
  view: maybe(fc.string({ minLength: 1 })),
  presenter: fc.boolean(),
  embed: maybe(fc.record({ from: maybe(fc.nat()), to: maybe(fc.nat()) })),
});
const parse = (tail: string) => parseAddress(new URL(`http://127.0.0.1/course/${tail}`));

describe("an address", () => {
  test("survives being written to a URL and read back", () => {
    fc.assert(
      fc.property(addresses, (address) => void expect(parse(formatAddress(address))).toEqual(address)),
      SEEDED,
    );
  });

  test("made of junk gives whole numbers or nothing, and is stable once written", () => {
    const name = fc.constantFrom("trace", "step", "part", "line", "raw", "animate", "%", "");
    const value = fc.oneof(fc.string(), fc.double().map(String), fc.bigInt().map(String));
    const query = fc
      .array(fc.tuple(name, value))
      .map((pairs) => pairs.map((pair) => pair.join("=")).join("&"));
    fc.assert(
      fc.property(query, query, (hash, search) => {
        const address = parseAddress({ hash: `#/?${hash}`, search: `?${search}` });
        for (const number of [address.step, address.part, address.line])
          expect(number === undefined || (Number.isSafeInteger(number) && number >= 0)).toBe(true);
        expect(parse(formatAddress(address))).toEqual(address);
      }),
      SEEDED,
    );
  });

  test("is written in the documented form", () => {
    const written = "#/?trace=week1/sorting&step=12&raw=1&animate=0&hideEnv=1";
    expect(parse(written)).toMatchObject({
      trace: "week1/sorting",
      step: 12,
      raw: true,
      reveal: false,
      variables: false,
    });
    expect(formatAddress(parse(written))).toBe(written);
  });

  test("is read from the query only if that names a trace and the hash does not", () => {
    expect(parse("?trace=old&step=3&showNotes=1")).toMatchObject({ trace: "old", step: 3, notes: true });
    expect(parse("?trace=old&step=3&raw=1#/?trace=new")).toMatchObject({
      trace: "new",
      step: undefined,
      raw: false,
    });
    expect(parse("?sig=abc&step=3").step).toBeUndefined();
  });
});

describe("finding a lecture", () => {
  const lectures = ["intro", "a/sort", "b/sort", "b/graphs", "traces/intro", "data.json", "cafe\u0301"].map(
    (id) => ({
      id,
    }),
  );

  test.each([
    [undefined, "intro"],
    ["a/sort", "a/sort"],
    ["traces/intro.json", "intro"],
    ["var/traces/intro.json", "intro"],
    ["/course/var/traces/a/sort.json", "a/sort"],
    ["intro.py", "intro"],
    ["traces/graphs.json", "b/graphs"],
    ["traces/intro", "traces/intro"],
    ["data.json", "data.json"],
    ["caf\u00e9", "cafe\u0301"],
    ["sort", undefined],
    ["absent", undefined],
    ["intro.PY", "intro"],
    ["intro.IPYNB", "intro"],
  ])("%s means %s", (trace, id) => {
    expect(findLecture(lectures, trace)?.id).toBe(id);
  });
});
