import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Lecture, prepareLecture } from "../../../src/viewer/model/lecture.js";
import { readIndex, readTrace } from "../../../src/trace/read.js";
import { lectrace } from "../../support/python.js";

/** Traces lectures with the real Python, all in one build. Each gains a first line that imports the API. */
export function traced<Name extends string>(sources: Record<Name, string>): Record<Name, Lecture> {
  const course = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-viewer-"));
  try {
    for (const [name, source] of Object.entries<string>(sources))
      fs.writeFileSync(path.join(course, `${name}.py`), `from lectrace import link, note, text${source}`);
    lectrace(course, "build", "--offline");
    const read = (file: string) => fs.readFileSync(path.join(course, "_site", file), "utf8");
    const { lectures } = readIndex(read("traces/index.json"));
    const entries = lectures.map(({ id, trace }) => [id, prepareLecture(readTrace(read(trace)))]);
    return Object.fromEntries(entries) as Record<Name, Lecture>;
  } finally {
    fs.rmSync(course, { recursive: true });
  }
}
