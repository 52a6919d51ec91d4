/** The files of a built site, as stored. `docs/trace-format.md` explains them. */
import type { Rendering } from "./renderings.js";
import type { Ref, StoredValues } from "./stored-values.js";

export const FORMAT_VERSION = 2;

/** `traces/index.json`. */
export interface SiteIndex {
  version: number;
  title: string;
  /** Hash of all that the site shows, viewer included. */
  digest: string;
  /** With reveal on, how the lines that have not run look. `hidden` if it is left out. */
  ahead?: "hidden" | "dimmed";
  /** Decimals shown of a float in the panel. 4 if it is left out. */
  digits?: number | "all";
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
  /** Readers may edit and run it. `project` describes the other `files`, which are paths from the site root. */
  editing?: { project: string; files: string[] };
}

export interface Failure {
  /** The exception's class, or a cause such as `Timeout`, `StepLimit` or `Crash`. */
  type: string;
  message: string;
  /** From the course root; a helper module if the fault lies there. */
  file: string;
  /** 0 if unknown. */
  line: number;
  /** In a notebook. `line` then counts from the start of that cell. */
  cell?: number;
  traceback: string;
}

export interface TraceFile extends StoredValues {
  version: number;
  /** The lecture's file, from the course root. */
  path: string;
  title: string;
  /** All `files` end to end, with `\n` line ends and without omitted notes. Every line number refers to it. */
  source: string;
  /** The lecture, and then the modules that it steps into. */
  files: SourceFile[];
  /** Empty unless the lecture is a notebook. */
  cells: Cell[];
  /** Line number to the line as shown, for each line that had directives. */
  cleaned: Record<string, string>;
  /** Lines left out of the code view. */
  hidden: number[];
  /** In source order. For a compound statement, the lines of its header. */
  statements: [first: number, last: number, flags: number][];
  notes: "shown" | "hidden" | "omitted";
  chapters: Chapter[];
  /** `@view`, by step. */
  views: ViewChange[];
  /** `@predict`, in source order. */
  questions: Question[];
  functions: LectureFunction[];
  /** Variable names and attribute paths. Some start with `GLOBAL_PREFIX` or `DEFAULT_PREFIX`. */
  names: string[];
  calls: CallRow[];
  steps: StepRow[];
  /** A variable that was bound anew in a call further down the stack (`nonlocal`, marked globals). */
  rebinds: [step: number, call: number, name: number, value: Ref][];
  /** `kind` is an index into `EXIT_KINDS`. */
  exits: [step: number, kind: number, value: Ref][];
  renderings: Rendering[];
  /** In the order produced. */
  outputs: [step: number, line: number, rendering: number][];
  /** Belongs to the last step, if there is one. */
  error?: Failure;
  /** The course expects `error`, so the lecture has not failed. */
  mayFail?: true;
  /** The run stopped at its last step, where the program waits for an answer to `input()`. */
  waits?: true;
  /** With `waits`, what Python's `random` was seeded with before the program ran. */
  seed?: number;
  /** Where steps are left out, by step. */
  gaps?: Gap[];
}

/** The rest of a loop, or of a statement's calls, ran without steps. The calls that were under way end in it. */
export interface Gap {
  /** The first step after it. That is a step of `line` with the results, unless a generator is paused there. */
  step: number;
  /** The loop's header, or the statement. */
  line: number;
  kind: "loop" | "calls";
  /** `@passes`, or a run longer than `max_steps`. */
  cause: "passes" | "limit";
}

/** `caller` is -1 for the first call. A resumed generator adds its first call, whose variables it shares. */
export type CallRow = [definition: number, caller: number, firstCall?: number];

/** `bindings` alternate between a name and its value, for the variables that were bound anew. -1 removes one. */
export type StepRow = [line: number, call: number, ...bindings: number[]];

/** The statement is only calls, so its renderings take its place. Otherwise they follow its code. */
export const STATEMENT_REPLACEABLE = 1;
/** `@animate`: its renderings appear one at a time. */
export const STATEMENT_ANIMATED = 2;

export const EXIT_KINDS = ["return", "yield", "raise"] as const;

/** The kinds of `@view` that picture the whole run, and those that draw one variable. */
export const PICTURES = ["calls", "memory"] as const;
export const VIEWS = ["bars", "heat", "diagram", "image"] as const;
export type Picture = (typeof PICTURES)[number];
export type View = (typeof VIEWS)[number];

export const CELL_TAGS = ["hide-input", "hide-output", "skip-execution"] as const;
export type CellTag = (typeof CELL_TAGS)[number];

/** As in `global memo`: a global that is bound in a call's scope, but shown apart from its locals. */
export const GLOBAL_PREFIX = "global ";
/** As in `default add.bucket`: the mutable default of a function's parameter, recorded for `@view memory`. */
export const DEFAULT_PREFIX = "default ";
/** The function that stands for the top level of a script or notebook. Its variables are the globals. */
export const TOP_LEVEL = "<module>";

export interface SourceFile {
  /** From the course root. */
  path: string;
  /** The line of `source` that is the file's first. */
  first: number;
}

export interface Cell {
  kind: "code" | "markdown";
  /** Its place in the notebook, from 1. */
  number: number;
  /** Its lines in `source`. */
  first: number;
  last: number;
  /** Left out if there are none. */
  tags?: CellTag[];
}

/** From this step on, show a picture of the run, or one variable in some way. `off` ends all earlier ones. */
export type ViewChange = PictureChange | VariableViewChange;

export interface PictureChange {
  step: number;
  kind: Picture | "off";
}

export interface VariableViewChange {
  step: number;
  kind: View;
  name: string;
}

/** Asks for the variable's value after the statement. Without a name: for what it prints or returns. */
export interface Question {
  line: number;
  name?: string;
}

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
  /** In order, as in `["self", "*rest", "**options"]`. Version 1 did not store them. */
  parameters?: string[];
  line: number;
  end: number;
}
