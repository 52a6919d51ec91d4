/** Parses a site's files. What comes back is safe to replay; anything else raises a `TraceError`. */
import { EXIT_KINDS, FORMAT_VERSION, PICTURES, VIEWS } from "./format.js";
import type {
  CallRow,
  CellTag,
  Failure,
  LectureEntry,
  PictureChange,
  SiteIndex,
  StepRow,
  TraceFile,
  VariableViewChange,
} from "./format.js";
import {
  type Check,
  type Checks,
  below,
  either,
  isCount,
  isInteger,
  isRecord,
  isText,
  listOf,
  oneOf,
  optional,
  recordOf,
  objectWith,
  trusted,
  tuple,
  where,
} from "./json-checks.js";
import type { Rendering } from "./renderings.js";
import { restoreTexts } from "./shared-texts.js";
import { isStore, storeChecks } from "./stored-value-checks.js";
import { supplyDetails, withTodaysTables } from "./upgrade.js";

export class TraceError extends Error {
  constructor(
    readonly reason: "damaged" | "newer",
    message: string,
  ) {
    super(message);
    this.name = "TraceError";
  }
}

const isFailure = objectWith<Failure>({
  type: isText,
  message: isText,
  file: isText,
  line: isCount,
  cell: optional(isCount),
  traceback: isText,
});

const isEntry = objectWith<LectureEntry>({
  id: isText,
  title: isText,
  steps: isCount,
  trace: isText,
  media: listOf(isText),
  error: optional(isFailure),
  editing: optional(objectWith({ project: isText, files: listOf(isText) })),
});

export function readIndex(text: string): SiteIndex {
  const what = "The list of lectures";
  return checked<SiteIndex>(parse(text, what), what, {
    version: isCount,
    title: isText,
    digest: isText,
    ahead: optional(oneOf("hidden", "dimmed")),
    digits: optional(either(below(18), oneOf("all"))),
    lectures: listOf(isEntry),
  });
}

export function readTrace(text: string): TraceFile {
  const what = "The trace";
  const data = withTodaysTables(parse(text, what));
  if (data.texts !== undefined && !restoreTexts(data)) throw damaged(what, 'its "texts" part is wrong');
  const rowOf = (table: keyof TraceFile) => below(Array.isArray(data[table]) ? data[table].length : 0);
  const [isStep, isCall, isName, isRef] = [rowOf("steps"), rowOf("calls"), rowOf("names"), rowOf("values")];
  const isBinding = either(isRef, oneOf(-1));
  const trace = checked<TraceFile>(data, what, {
    version: isCount,
    path: isText,
    title: isText,
    source: isText,
    files: where(listOf(objectWith({ path: isText, first: isCount })), (files) => files.length > 0),
    cells: listOf(
      objectWith({
        kind: oneOf("code", "markdown"),
        number: isCount,
        first: isCount,
        last: isCount,
        // A later release may add tags.
        tags: optional(listOf(trusted<CellTag>(isText))),
      }),
    ),
    cleaned: recordOf(isText),
    hidden: listOf(isCount),
    statements: listOf(tuple(isCount, isCount, isCount)),
    notes: oneOf("shown", "hidden", "omitted"),
    chapters: listOf(objectWith({ title: isText, step: isStep, line: isCount, level: isCount })),
    views: listOf(
      either(
        objectWith<PictureChange>({ step: isStep, kind: oneOf(...PICTURES, "off") }),
        objectWith<VariableViewChange>({ step: isStep, kind: oneOf(...VIEWS), name: isText }),
      ),
    ),
    questions: listOf(objectWith({ line: isCount, name: optional(isText) })),
    functions: listOf(
      objectWith({
        name: isText,
        qualified: isText,
        parameters: optional(listOf(isText)),
        line: isCount,
        end: isCount,
      }),
    ),
    names: listOf(isText),
    calls: where(
      listOf(trusted<CallRow>(tuple(rowOf("functions"), isInteger, optional(isCount)))),
      pointBack,
    ),
    steps: listOf(stepRowOf(isCall, isName, isBinding)),
    rebinds: listOf(tuple(isStep, isCall, isName, isBinding)),
    exits: listOf(tuple(isStep, below(EXIT_KINDS.length), isRef)),
    renderings: listOf(isRendering),
    outputs: listOf(tuple(isStep, isCount, rowOf("renderings"))),
    error: optional(isFailure),
    mayFail: optional(oneOf(true)),
    waits: optional(oneOf(true)),
    seed: optional(isCount),
    gaps: optional(
      listOf(
        objectWith({
          step: isStep,
          line: isCount,
          kind: oneOf("loop", "calls"),
          cause: oneOf("passes", "limit"),
        }),
      ),
    ),
    ...storeChecks(data),
  });
  supplyDetails(trace);
  return trace;
}

function parse(text: string, what: string): Record<string, unknown> {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw damaged(what, "it is cut off, or is not JSON");
  }
  if (!isRecord(data) || !isCount(data.version)) throw damaged(what, "it has no format version");
  if (data.version > FORMAT_VERSION) {
    throw new TraceError(
      "newer",
      `${what} has format version ${data.version}, and this lectrace reads up to ${FORMAT_VERSION}. ` +
        "Open it with a newer release.",
    );
  }
  return data;
}

/** Like `objectWith`, but the error names the part that is wrong. */
function checked<T>(data: Record<string, unknown>, what: string, checks: Checks<T>): T {
  for (const part of Object.keys(checks) as (keyof T & string)[]) {
    if (!checks[part](data[part])) throw damaged(what, `its "${part}" part is missing or wrong`);
  }
  return data as T;
}

function damaged(what: string, cause: string): TraceError {
  return new TraceError("damaged", `${what} is damaged: ${cause}. Build the site again.`);
}

/** A call refers only to earlier ones, so that walking a stack ends. */
function pointBack(calls: CallRow[]): boolean {
  return calls.every(([, caller, firstCall = 0], call) => caller >= -1 && caller < call && firstCall <= call);
}

function stepRowOf(isCall: Check<number>, isName: Check<number>, isBinding: Check<number>): Check<StepRow> {
  const starts = tuple(isCount, isCall);
  const binds = (item: unknown, at: number) => at < 2 || (at % 2 ? isBinding : isName)(item);
  return trusted((row) => starts(row) && row.length % 2 === 0 && row.every(binds));
}

/** The types of rendering that must have a text, besides those of the `inspect…` calls. */
const TEXTUAL: Record<Exclude<Extract<Rendering, { text: string }>["type"], `inspect${string}`>, true> = {
  text: true,
  system_text: true,
  note: true,
  notice: true,
  link: true,
  stdout: true,
  stderr: true,
  result: true,
  html: true,
  error: true,
};

/** Only what every reader relies on: a rendering that is wrong inside costs just its own place on the page. */
const isRendering = trusted<Rendering>((rendering) => {
  if (!isRecord(rendering) || !isText(rendering.type) || !optional(isStore)(rendering.store)) return false;
  const needsText = Object.hasOwn(TEXTUAL, rendering.type) || rendering.type.startsWith("inspect");
  return (needsText ? isText : optional(isText))(rendering.text);
});
