import fc from "fast-check";
import { expect, test } from "vitest";
import { Printout } from "../../../src/viewer/model/output/printout.js";
import { traced } from "./traced.js";

function printoutOf(texts: string[]): Printout {
  return new Printout(texts.map((text, step) => ({ step, line: 1, rendering: { type: "stdout", text } })));
}

/** Block by block, as the console draws it. */
function drawn(printout: Printout, to = printout.text.length): string {
  const spans = printout.blocks({ from: 0, to }, Infinity).flatMap((block) => printout.spans(block));
  return spans.map(({ text }) => text).join("");
}

test.each([
  [["abcdef", "\rxy\n"], "xycdef\n"],
  [["10%\r", "20%\r"], "20%"],
  [["one\r\ntwo\r", "\n"], "one\ntwo\n"],
  [["ab", "\b\b\bc"], "cb"],
  [["long line", "\r\x1b[Kshort"], "short"],
  [["\x1b[1;31mred\x1b[0m\x07 \x1b]8;;https://a.example\x1b\\link"], "red link"],
  [["🙂🙂", "\rx"], "x🙂"],
  [Array.from({ length: 5000 }, (_, n) => `\r${n} done`), "4999 done"],
])("a terminal's way with control characters, case %#", (texts, shown) => {
  expect(drawn(printoutOf(texts))).toBe(shown);
});

test("what is left of a line belongs to the prints that wrote it", () => {
  const spans = printoutOf(["abcd", "\rxy", "\n"]).spans({ from: 0, to: 8 });
  expect(spans.map(({ text, source }) => [text, source.step])).toEqual([
    ["xy", 1],
    ["cd", 0],
    ["\n", 2],
  ]);
});

test.each([
  [["Hello\nYour ", "name? "], "Your name? "],
  [["Name? "], "Name? "],
  [["Hello\n"], ""],
  [[], ""],
])("the last line is what follows the last line end, case %#", (texts, line) => {
  expect(printoutOf(texts).lastLine()).toBe(line);
});

test("blocks are small, split no character, and add up to what was printed at any step", () => {
  const piece = fc
    .tuple(fc.constantFrom("a", "\n", "🙂", "b🙂", "x\n"), fc.nat(4000))
    .map(([text, times]) => text.repeat(times));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), fc.nat(5), (texts, step) => {
      const printout = printoutOf(texts);
      const to = printout.lengthAt(step);
      expect(drawn(printout, to)).toBe(texts.slice(0, step + 1).join(""));
      for (const block of printout.blocks({ from: 0, to }, Infinity)) {
        expect(block.to - block.from).toBeLessThan(8000);
        expect(printout.text.slice(block.from, block.to)).not.toMatch(/\p{Cs}/u);
      }
    }),
    { seed: 14, numRuns: 60 },
  );
});

test("output stays under its line only in a chapter that reads down the page as it was printed", () => {
  const { lecture } = traced({
    lecture: `
def greet():
    print("hello")
def main():
    text("# In order")
    print("one")
    for n in range(2):
        print(n)
    text("# Taking turns")
    for n in range(2):
        print("a")
        print("b")
    text("# Half a line")
    print("x", end="")
    print("y")
    text("# Upwards")
    print("first")
    greet()
    text("# The end")
    print("no line end", end="")`,
  });
  expect(lecture.rows.all.filter(({ printed }) => printed).map(({ first }) => first)).toEqual([6, 8, 20]);
});
