/** The lectures that the variable panel is tested on, and ways to find a step in them by its code. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { SiteIndex, TraceFile } from "../../src/trace/format.js";
import { Replay } from "../../src/trace/replay.js";
import { lectrace, ROOT } from "./python.js";

export const COURSE = path.join(ROOT, "__tests__/fixtures/variables");

/** Reads a lecture from the `_site` of a built course. */
export function builtLecture(course: string, id: string): Replay {
  const read = (file: string): unknown =>
    JSON.parse(fs.readFileSync(path.join(course, "_site", file), "utf8"));
  const entry = (read("traces/index.json") as SiteIndex).lectures.find((lecture) => lecture.id === id)!;
  if (entry.error) throw new Error(entry.error.traceback);
  return new Replay(read(entry.trace) as TraceFile);
}

/** Traces one lecture of the course, or the given source. */
export function traced(id: string, source = fs.readFileSync(path.join(COURSE, `${id}.py`), "utf8")): Replay {
  const course = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-variables-"));
  try {
    fs.writeFileSync(path.join(course, `${id}.py`), source);
    lectrace(course, "build", "--offline");
    return builtLecture(course, id);
  } finally {
    fs.rmSync(course, { recursive: true });
  }
}

/** The steps on the first line that contains `code`. */
export function stepsAt(replay: Replay, code: string): number[] {
  const line = replay.trace.source.split("\n").findIndex((text) => text.includes(code)) + 1;
  const steps = [...replay.trace.steps.keys()].filter((step) => replay.line(step) === line);
  if (!steps.length) throw new Error(`No step runs ${code}`);
  return steps;
}

/** The `nth` of those, from the end if negative. */
export function stepAt(replay: Replay, code: string, nth = 0): number {
  return stepsAt(replay, code).at(nth)!;
}
