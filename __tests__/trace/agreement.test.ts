import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { listStep } from "../support/plain.js";
import { readIndex, readTrace } from "../../src/trace/read.js";
import { Replay } from "../../src/trace/replay.js";
import { lectrace, ROOT } from "../support/python.js";

const SOURCES = ["__tests__/fixtures/cases", "__tests__/fixtures/course-v1", "bench/workloads"];
const lectures = SOURCES.flatMap((folder) => readdirSync(path.join(ROOT, folder))).filter((name) =>
  /^[^_].*\.py$/.test(name),
);
const course = mkdtempSync(path.join(tmpdir(), "lectrace-"));
const fromSite = (file: string) => readFileSync(path.join(course, "_site", file), "utf8");

beforeAll(() => {
  for (const folder of SOURCES) cpSync(path.join(ROOT, folder), course, { recursive: true });
  lectrace(course, "build", "--offline", ...lectures);
});
afterAll(() => rmSync(course, { recursive: true }));

/** Integers too large for a number stay strings, as they do in `plain`. */
function keepDigits(_key: string, value: unknown, context?: { source?: string }) {
  return /^-?\d+$/.test(context?.source ?? "") && !Number.isSafeInteger(value) ? context!.source : value;
}

test.each(lectures)("the replay of %s agrees with `run --steps`", (lecture) => {
  const entry = readIndex(fromSite("traces/index.json")).lectures.find(({ id }) => `${id}.py` === lecture)!;
  const replay = new Replay(readTrace(fromSite(entry.trace)));
  const rows = lectrace(course, "run", lecture, "--steps", "--offline").stdout.split("\n").filter(Boolean);

  expect([replay.length, entry.steps]).toEqual([rows.length, rows.length]);
  // Backwards, since no step may rely on the one before having been read.
  for (let step = rows.length - 1; step >= 0; step -= Math.ceil(rows.length / 2000)) {
    expect(listStep(replay, step), `step ${step}`).toEqual(JSON.parse(rows[step]!, keepDigits));
  }
});
