/** The files of a built site, as stored. `docs/trace-format.md` explains them. */
import type { Rendering } from "./renderings.js";
import type { Ref, StoredValues } from "./stored-values.js";

export const FORMAT_VERSION = 1;

/** `traces/index.json`. */
export interface SiteIndex {
  version: number;
  title: string;
  /** Hash of all that the site shows, viewer included. */
  digest: string;
  lectures: LectureEntry[];
}

export interface LectureEntry {
  id: string;
  title: string;
  steps: number;
  /** The trace's path from the site root. It is named by its content, so it is never stale. */
  trace: string;
  /** Paths from the site root of the media that the trace uses. */
  media: string[];
  error?: Failure;
}

export interface Failure {
  /** The exception's class, or a cause such as `Timeout`, `StepLimit` or `Crash`. */
  type: string;
  message: string;
  /** From the course root; a helper module if the fault lies there. */
  file: string;
  /** 0 if unknown. */
  line: number;
  traceback: string;
}

export interface TraceFile extends StoredValues {
  version: number;
  /** The lecture's file, from the course root. */
  path: string;
  title: string;
  /** With `\n` line ends, and without its notes if they are omitted. */
  source: string;
  /** Line number to the line as shown, for each line that had directives. */
  cleaned: Record<string, string>;
  /** Lines left out of the code view. */
  hidden: number[];
  /** `[first line, last line, flags]` in source order. For a compound statement, the lines of its header. */
  statements: [number, number, number][];
  notes: "shown" | "hidden" | "omitted";
  chapters: Chapter[];
  functions: LectureFunction[];
  /** Variable names and attribute paths. */
  names: string[];
  /** `[function, calling call or -1]`. A resumed generator adds its first call, whose variables it shares. */
  calls: [number, number, number?][];
  /** `[line, call, name, value, name, value, …]`: only variables that were bound anew; value -1 removes one. */
  steps: number[][];
  /** `[step, call, name, value]`: the same for a call further down the stack (`nonlocal`, marked globals). */
  rebinds: [number, number, number, number][];
  /** `[step, index into EXIT_KINDS, value]`. */
  exits: [number, number, Ref][];
  renderings: Rendering[];
  /** `[step, line, rendering]`, in the order produced. */
  outputs: [number, number, number][];
  /** Belongs to the last step, if there is one. */
  error?: Failure;
}

/** The statement is only calls, so its renderings take its place. Otherwise they follow its code. */
export const STATEMENT_REPLACEABLE = 1;
/** `@animate`: its renderings appear one at a time. */
export const STATEMENT_ANIMATED = 2;

export const EXIT_KINDS = ["return", "yield", "raise"] as const;

export interface Chapter {
  title: string;
  step: number;
  line: number;
  /** A heading's level; 1 for `@state`. */
  level: number;
}

export interface LectureFunction {
  name: string;
  /** With its class or enclosing function: `Tree.insert`. */
  qualified: string;
  line: number;
  end: number;
}
