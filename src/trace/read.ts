/** Parses a site's files. What comes back is safe to replay; anything else raises a `TraceError`. */
import { EXIT_KINDS, FORMAT_VERSION, type SiteIndex, type TraceFile } from "./format.js";
import {
  type Check,
  below,
  either,
  isCount,
  isInteger,
  isText,
  listOf,
  oneOf,
  optional,
  recordOf,
  objectWith,
  tuple,
} from "./json-checks.js";
import { restoreTexts } from "./shared-texts.js";
import { isStore } from "./stored-value-checks.js";

export class TraceError extends Error {
  constructor(
    readonly reason: "damaged" | "newer",
    message: string,
  ) {
    super(message);
    this.name = "TraceError";
  }
}

const isFailure = objectWith({
  type: isText,
  message: isText,
  file: isText,
  line: isCount,
  cell: optional(isCount),
  traceback: isText,
});

export function readIndex(text: string): SiteIndex {
  const what = "The list of lectures";
  const index = parse(text, what);
  const lecture = { id: isText, title: isText, steps: isCount, trace: isText, media: listOf(isText) };
  const editing = optional(objectWith({ project: isText, files: listOf(isText) }));
  const lectures = listOf(objectWith({ ...lecture, error: optional(isFailure), editing }));
  const ahead = optional(oneOf("hidden", "dimmed"));
  const digits = optional(either(below(18), oneOf("all")));
  checkParts(index, what, { title: isText, digest: isText, ahead, digits, lectures });
  return index as unknown as SiteIndex;
}

export function readTrace(text: string): TraceFile {
  const what = "The trace";
  const data = upgrade(parse(text, what));
  if (data.texts !== undefined && !restoreTexts(data)) throw damaged(what, 'its "texts" part is wrong');
  const size = (part: string): number => (Array.isArray(data[part]) ? data[part].length : 0);
  const [isStep, isCall, isName, isRef] = ["steps", "calls", "names", "values"].map((part) =>
    below(size(part)),
  ) as [Check, Check, Check, Check];
  const isBinding = either(isRef, oneOf(-1));
  checkParts(data, what, {
    path: isText,
    title: isText,
    source: isText,
    files: (files) => listOf(objectWith({ path: isText, first: isCount }))(files) && size("files") > 0,
    cells: listOf(
      objectWith({
        kind: oneOf("code", "markdown"),
        number: isCount,
        first: isCount,
        last: isCount,
        tags: optional(listOf(isText)),
      }),
    ),
    cleaned: recordOf(isText),
    hidden: listOf(isCount),
    statements: listOf(tuple(isCount, isCount, isCount)),
    notes: oneOf("shown", "hidden", "omitted"),
    chapters: listOf(objectWith({ title: isText, step: isStep, line: isCount, level: isCount })),
    views: listOf(
      either(
        objectWith({ step: isStep, kind: oneOf("calls", "memory", "off") }),
        objectWith({ step: isStep, kind: oneOf("bars", "heat", "diagram", "image"), name: isText }),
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
    calls: (calls) =>
      listOf(tuple(below(size("functions")), isInteger, optional(isCount)))(calls) && pointBack(calls),
    steps: listOf((row) => isStepRow(row, isCall, isName, isBinding)),
    rebinds: listOf(tuple(isStep, isCall, isName, isBinding)),
    exits: listOf(tuple(isStep, below(EXIT_KINDS.length), isRef)),
    renderings: listOf(isRendering),
    outputs: listOf(tuple(isStep, isCount, below(size("renderings")))),
    error: optional(isFailure),
    values: () => isStore(data),
  });
  return data as unknown as TraceFile;
}

/** Gives an earlier version today's shape. `version` stays, since it tells what was never recorded. */
function upgrade(data: Record<string, unknown>): Record<string, unknown> {
  if (data.version !== 1) return data;
  return { ...data, files: [{ path: data.path, first: 1 }], cells: [], views: [], questions: [] };
}

function parse(text: string, what: string): Record<string, unknown> {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw damaged(what, "it is cut off, or is not JSON");
  }
  if (!objectWith({ version: isCount })(data)) throw damaged(what, "it has no format version");
  const file = data as Record<string, unknown> & { version: number };
  if (file.version > FORMAT_VERSION) {
    throw new TraceError(
      "newer",
      `${what} has format version ${file.version}, and this lectrace reads up to ${FORMAT_VERSION}. ` +
        "Open it with a newer release.",
    );
  }
  return file;
}

function checkParts(data: Record<string, unknown>, what: string, checks: Record<string, Check>): void {
  for (const [part, check] of Object.entries(checks)) {
    if (!check(data[part])) throw damaged(what, `its "${part}" part is missing or wrong`);
  }
}

function damaged(what: string, cause: string): TraceError {
  return new TraceError("damaged", `${what} is damaged: ${cause}. Build the site again.`);
}

/** A call refers only to earlier ones, so that walking a stack ends. */
function pointBack(calls: unknown): boolean {
  return (calls as TraceFile["calls"]).every(
    ([, parent, first = 0], call) => parent >= -1 && parent < call && first <= call,
  );
}

function isStepRow(row: unknown, isCall: Check, isName: Check, isBinding: Check): boolean {
  if (!Array.isArray(row) || row.length % 2 !== 0 || !isCount(row[0]) || !isCall(row[1])) return false;
  for (let index = 2; index < row.length; index += 2) {
    if (!isName(row[index]) || !isBinding(row[index + 1])) return false;
  }
  return true;
}

const hasTypeAndText = objectWith({ type: isText, text: optional(isText), store: optional(isStore) });
const TEXTUAL = ["text", "system_text", "note", "stdout", "stderr", "link", "result", "html", "error"];

/** Only what every reader relies on: a rendering that is wrong inside costs just its own place on the page. */
function isRendering(rendering: unknown): boolean {
  if (!hasTypeAndText(rendering)) return false;
  const { type, text } = rendering as { type: string; text?: string };
  return text !== undefined || !(TEXTUAL.includes(type) || type.startsWith("inspect"));
}
