import { expect, test } from "vitest";
import { notesAround, notesOf } from "../../../../src/viewer/model/presenter/notes.js";
import { excerpt, matches, passagesOf, termsOf } from "../../../../src/viewer/model/listing/search.js";
import { traced } from "../traced.js";

const { kinds, branches, recursive, spoken } = traced({
  kinds: `
def main():
    text("""
        A **naïve** start
    """)

    x = text("kept")
    y = 1  # @hide
    if y: text("inline")
    print("said")
    if not y:
        text("never")`,
  branches: `
# Introduces the helper.
def helper(flag):
    if flag:
        x = 1
    else:
        x = 2
    return x
def unused():
    pass
def main():
    a = 0
    helper(False)`,
  recursive: `
def down(n):
    text(f"in {n}"), n and down(n - 1), text(f"out {n}")
def main():
    down(1)`,
  spoken: `
def main():
    text("# One")
    note("a")
    note("b")
    x = 1
    note("c")
    text("# Two")
    note("d")`,
});

test("renderings take the place only of a statement that does nothing else", () => {
  expect(kinds.rows.all.slice(2).map(({ first, last, kind }) => `${first}-${last} ${kind}`)).toEqual([
    "3-5 rendered",
    "6-6 blank",
    "7-7 code",
    "8-8 hidden",
    "9-9 code",
    "10-10 code",
    "11-11 code",
    "12-12 code",
  ]);
  expect([7, 9, 10].map((line) => kinds.rows.at(line).passes.items.length)).toEqual([1, 1, 0]);
});

test("a comment or a skipped branch is reached with the line after it", () => {
  const reached = (line: number) => branches.rows.at(line).reached;
  const ran = (line: number) => branches.executions.of(line)[0];
  expect([3, 4, 5, 6, 7, 8].map(reached)).toEqual([ran(3), ran(4), ran(7), ran(7), ran(7), ran(8)]);
  expect([1, 11, 12].map(reached)).toEqual([0, 0, 0]);
});

test("each run of a recursive line keeps its own renderings together", () => {
  const passes = recursive.rows.at(3).passes.items;
  expect(passes.map((pass) => pass.map((rendering) => "text" in rendering && rendering.text))).toEqual([
    ["in 1", "out 1"],
    ["in 0", "out 0"],
  ]);
});

test("search ignores case, accents and markup, and finds neither hidden code nor replaced calls", () => {
  const find = (query: string) => passagesOf(kinds).filter((passage) => matches(passage, termsOf(query)));
  const [found] = find("START naive");
  expect(found!.position).toEqual({ step: 0 });
  expect(excerpt(found!, termsOf("START naive"))).toEqual(["A ", "naïve", " ", "start", ""]);
  expect(find("y = 1")).toEqual([]);
  expect(find('"""')).toEqual([]);
  expect(find('text("never")').map(({ position }) => position)).toEqual([{ line: 12 }]);
});

test("a note is current until the next, or the end of its chapter", () => {
  const at = (step: number) => {
    const { current, coming } = notesAround(spoken, notesOf(spoken), step);
    return [current, coming].map((notes) => notes.map(({ text }) => text).join(""));
  };
  expect([0, 3, 4, 5].map(at)).toEqual([
    ["", "abc"],
    ["ab", "cd"],
    ["c", "d"],
    ["", "d"],
  ]);
});
