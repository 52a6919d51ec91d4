/** The worker's interpreter, in Node: the same modules and the same site files, with no page around them. */
import fs from "node:fs";
import path from "node:path";
import { loadPyodide } from "pyodide";
import type { LectureEntry, TraceFile } from "../../../src/trace/format.js";
import { readIndex, readTrace } from "../../../src/trace/read.js";
import { startInterpreter } from "../../../src/viewer/editing/sandbox/interpreter.js";
import { readProject, sourcesOf } from "../../../src/viewer/model/editing/project.js";
import { readReply, type Reply } from "../../../src/viewer/model/editing/reply.js";
import { lectrace } from "../../support/python.js";

export interface Built {
  site: string;
  entry: LectureEntry;
  trace: TraceFile;
}

let snapshot: Uint8Array | undefined;

/** Builds a folder as an editable course, and gives its lectures by their paths. */
export function buildEditable(course: string, scripts: string[], ...flags: string[]): Map<string, Built> {
  const toml = `[lectrace]\neditable = true\nscripts = ${JSON.stringify(scripts)}\n`;
  fs.writeFileSync(path.join(course, "lectrace.toml"), toml);
  lectrace(course, "build", "--offline", ...flags);
  const site = path.join(course, "_site");
  const read = (file: string) => fs.readFileSync(path.join(site, file), "utf8");
  const lectures = readIndex(read("traces/index.json")).lectures.map((entry) => ({
    site,
    entry,
    trace: readTrace(read(entry.trace)),
  }));
  return new Map(lectures.map((built) => [built.trace.path, built]));
}

export async function runInPyodide({ site, entry, trace }: Built): Promise<Reply> {
  const read = (file: string) => fs.readFileSync(path.join(site, file));
  const project = readProject(read(entry.editing!.project).toString());
  const files = Object.fromEntries(Object.keys(project.sizes).map((file) => [file, read(file)]));
  let reply: Reply | undefined;
  // The worker serves the wheels under their own names.
  const packageBaseUrl = `${site}-wheels/`;
  for (const [name, file] of Object.entries(project.runtime))
    if (name.endsWith(".whl")) fs.cpSync(path.join(site, file), packageBaseUrl + name);
  const load = (options: object) => loadPyodide({ ...options, packageBaseUrl });
  const perform = await startInterpreter({ project, files, snapshot }, load, (kind, text, bytes) => {
    if (kind === "snapshot") snapshot = bytes;
    if (kind === "result") reply = readReply(text!, new TextDecoder().decode(bytes), new Map());
  });
  const sources = sourcesOf(trace);
  try {
    perform({ request: JSON.stringify({ project, sources, answers: [], takesGiven: true }), seed: 0 });
  } catch (error) {
    // Every run ends its interpreter, which Pyodide reports as an error.
    if (!reply) throw error;
  }
  return reply!;
}
