import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { compareSites, compareTraces } from "../../../src/trace/diff/lectures.js";
import { Site } from "../../../src/action/building/site.js";
import { DEFAULT_PREFIX, GLOBAL_PREFIX, type TraceFile } from "../../../src/trace/format.js";
import { temporaryFolder } from "../../e2e/support/files.js";
import { PYTHON, ROOT } from "../../support/python.js";

const site = new Site(path.join(ROOT, "__tests__/fixtures/site-v1"));
const TRACES = site.index.lectures.map((lecture) => [lecture.id, site.trace(lecture)] as const);

function differenceAfter(trace: TraceFile, edit: (copy: TraceFile) => void) {
  const copy = structuredClone(trace);
  edit(copy);
  return compareTraces(trace, copy).differences[0];
}

test("a frozen site of format 1 gives every lecture's steps and failure", () => {
  const changes = compareSites(site, site);
  expect(changes.map(({ before, after }) => [before, after])).toEqual(
    TRACES.map(([, { steps }]) => [steps.length, steps.length]),
  );
  expect(changes.flatMap(({ error }) => error?.type ?? [])).toEqual(["ZeroDivisionError"]);
});

test("its course, built by this release, shows no change against it", () => {
  const course = temporaryFolder();
  fs.cpSync(path.join(ROOT, "__tests__/fixtures/course-v1"), course, { recursive: true });
  // One of its lectures fails on purpose.
  spawnSync(PYTHON, ["-m", "lectrace", "build", "--offline"], {
    cwd: course,
    env: { ...process.env, PYTHONPATH: path.join(ROOT, "python") },
  });
  const changes = compareSites(site, new Site(path.join(course, "_site")));
  expect(changes.map(({ differences }) => differences)).toEqual([[], [], []]);
});

test.each(TRACES)("%s is compared to its last step", (_, trace) => {
  expect(compareTraces(trace, structuredClone(trace))).toEqual({ functions: [], differences: [] });
  const last = trace.steps.length - 1;
  const printed = differenceAfter(trace, ({ outputs, renderings }) => {
    outputs.push([last, 1, renderings.push({ type: "stdout", text: "extra" }) - 1]);
  });
  expect(printed).toMatchObject({ step: last, details: [{ subject: "output", after: "extra" }] });
});

test.each(TRACES)("every variable and rendering of %s is compared, and can be put into words", (_, trace) => {
  for (const [step, row] of trace.steps.entries()) {
    for (let at = 3; at < row.length; at += 2) {
      const found = differenceAfter(trace, (copy) => (copy.steps[step]![at] = copy.values.push("other") - 1));
      expect(found).toMatchObject({ step, details: [{ name: trace.names[row[at - 1]!], after: "'other'" }] });
      if (row[at]! >= 0) expect(found!.details[0]!.before).toMatch(/^(?!.*(undefined|\[object))./);
    }
  }
  for (const [at, [step]] of trace.outputs.entries()) {
    const found = differenceAfter(
      trace,
      (copy) => (copy.outputs[at]![2] = copy.renderings.push({ type: "note", text: "other" }) - 1),
    );
    expect(found!.details[0]).toMatchObject({ after: "other" });
    expect(found!.step).toBeLessThanOrEqual(step);
    expect(found!.details.map(({ before }) => before).join("")).toMatch(/^(?![^]*undefined)./);
  }
});

test("what version 1 never recorded is no change", () => {
  const [, trace] = TRACES[0]!;
  const differencesWith = (version: number) => {
    const later = { ...structuredClone(trace), version: 2 };
    for (const prefix of [GLOBAL_PREFIX, DEFAULT_PREFIX])
      later.steps[0]!.push(later.names.push(`${prefix}memo`) - 1, later.values.push("other") - 1);
    return compareTraces({ ...trace, version }, later).differences;
  };
  expect(differencesWith(1)).toEqual([]);
  expect(differencesWith(2)[0]!.details[0]).toMatchObject({ subject: "variable", name: "memo" });
});
