/** What the builder has put in the site so that one lecture can run in a browser. */
import type { TraceFile } from "../../../trace/format.js";
import {
  isCount,
  isNumber,
  isRecord,
  isText,
  listOf,
  objectWith,
  recordOf,
} from "../../../trace/json-checks.js";

/** Only what the page needs. `tracing/browser/request.py` reads the rest. */
export interface Project {
  path: string;
  limits: { timeout: number };
  /** Site paths, by where each file belongs below the interpreter's home folder. */
  files: Record<string, string>;
  /** Imported ahead of a run. */
  modules: string[];
  /** The site path of lectrace's own modules. */
  recorder: string;
  /** Site paths, by Pyodide's names for its files and packages. */
  runtime: Record<string, string>;
  lock: { packages: Record<string, unknown> };
  /** In bytes, by site path: all that a run needs. */
  sizes: Record<string, number>;
}

/** The text of files, by their paths from the course root. */
export type Sources = Record<string, string>;

const isProject = objectWith<Project>({
  path: isText,
  limits: objectWith({ timeout: isNumber }),
  files: recordOf(isText),
  modules: listOf(isText),
  recorder: isText,
  runtime: recordOf(isText),
  lock: objectWith({ packages: isRecord }),
  sizes: recordOf(isCount),
});

export function readProject(text: string): Project {
  const project: unknown = JSON.parse(text);
  if (!isProject(project)) throw new Error("The site's files for editing are damaged. Build the site again.");
  return project;
}

/** The lecture, and the modules that it steps into. */
export function sourcesOf({ source, files }: TraceFile): Sources {
  const lines = source.split("\n");
  const endOf = (at: number) => (files[at + 1]?.first ?? lines.length + 1) - 1;
  return Object.fromEntries(
    files.map(({ path, first }, at) => [path, lines.slice(first - 1, endOf(at)).join("\n")]),
  );
}

/** Those of the lecture's files that have another text in `edited`, which may be anything. */
export function changesIn(edited: unknown, original: Sources): Sources {
  const entries = typeof edited === "object" && edited ? Object.entries(edited) : [];
  return Object.fromEntries(
    entries.filter(
      ([path, text]) => Object.hasOwn(original, path) && isText(text) && text !== original[path],
    ),
  );
}
