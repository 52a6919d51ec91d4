import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { readIndex, readTrace } from "../../src/trace/read.js";
import { writeFiles } from "../e2e/support/files.js";
import { lectrace, PYTHON } from "../support/python.js";

const HAS_TORCH =
  spawnSync(PYTHON, ["-c", "import importlib.util as u; assert u.find_spec('torch')"]).status === 0;
const LATER_DETAILS = ["builtIn", "partial", "parameters"];

/** The trace of a lecture whose `main` has these lines, as text. */
function built(...lines: string[]): string {
  const course = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-"));
  try {
    writeFiles(course, {
      "a.py": `from lectrace import inspect\ndef main():\n    ${lines.join("\n    ")}\n`,
    });
    lectrace(course, "build", "--offline");
    const read = (file: string) => fs.readFileSync(path.join(course, "_site", file), "utf8");
    return read(readIndex(read("traces/index.json")).lectures[0]!.trace);
  } finally {
    fs.rmSync(course, { recursive: true });
  }
}

/** Takes the details out, as release 1.3.0 would have stored the trace, and expects reading to put them back. */
function expectSupplied(text: string, details: string[]): void {
  for (const detail of details) expect(text).toContain(detail);
  // A function's `parameters` are a list, and have always been there.
  const old = JSON.stringify(JSON.parse(text), (key, value) =>
    LATER_DETAILS.includes(key) && !Array.isArray(value) ? undefined : value,
  );
  expect(readTrace(old.replaceAll(",{}]", "]"))).toEqual(JSON.parse(text));
}

test("reading supplies what a stored trace told only by its wording", () => {
  const text = built(
    "import argparse, math",
    "class Stack(list): size = 3",
    "stack = Stack()",
    "stack.a, stack.b, stack.c, stack.d = 1, 2, 3, 4",
    "group = argparse.ArgumentParser().add_argument_group()",
    "shown = [stack, Stack, int, main, math, group]  # @inspect shown",
    "stack.a = 5",
    "inspect(stack)",
  );
  const builtIns = ["list", "class", "function", "module"].map((name) => `"builtIn":"${name}"`);
  expectSupplied(text, [...builtIns, '"partial":true', '"details":{"builtIn"', '"store"']);
});

test.skipIf(!HAS_TORCH)("reading supplies a stored model's number of parameters", () => {
  const text = built("import torch", "model = torch.nn.Linear(100, 10)  # @inspect model");
  expectSupplied(text, ['"parameters":1010']);
});
