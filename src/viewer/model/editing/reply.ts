/** Reads what comes out of the sandbox. Edited code can write all of it. */
import type { TraceFile } from "../../../trace/format.js";
import { either, isCount, isText, listOf, objectWith, oneOf } from "../../../trace/json-checks.js";
import { readTrace } from "../../../trace/read.js";
import { toBase64 } from "./link.js";

export interface Problem {
  file: string;
  /** In the editor's text. 0 if unknown. */
  line: number;
  severity: "error" | "warning";
  message: string;
}

export interface Reply {
  trace: TraceFile;
  problems: Problem[];
  /** The run has come to an `input()`, and this is the lecture's own answer, or empty. */
  question: string | null;
}

const isSummary = objectWith<Omit<Reply, "trace">>({
  problems: listOf(
    objectWith({ file: isText, line: isCount, severity: oneOf("error", "warning"), message: isText }),
  ),
  question: either(isText, oneOf(null)),
});
const MEDIA = /media\/[0-9a-f]{24}\.([a-z0-9]+)/g;
const MEDIA_TYPES: Record<string, string | undefined> = {
  svg: "image/svg+xml",
  jpg: "image/jpeg",
  mp4: "video/mp4",
  webm: "video/webm",
};
const MOST_CHARACTERS = 200_000_000;

/** `media` are the files that the run made and the site lacks. They go into the trace, as `data:` URLs. */
export function readReply(summary: string, traceText: string, media: Map<string, Uint8Array>): Reply {
  const fields: unknown = JSON.parse(summary);
  const trace = readTrace(traceText);
  if (!isSummary(fields) || !staysInItsSource(trace)) throw new Error("The run's reply is damaged.");
  let room = MOST_CHARACTERS;
  const inlined = (path: string, extension: string): string => {
    const bytes = media.get(path);
    if (!bytes) return path;
    if ((room -= bytes.length) < 0) throw new Error("The run's pictures are too large.");
    return `data:${MEDIA_TYPES[extension] ?? `image/${extension}`};base64,${toBase64(bytes)}`;
  };
  if (media.size > 0) trace.renderings = JSON.parse(JSON.stringify(trace.renderings).replace(MEDIA, inlined));
  const { problems, question } = fields;
  return { trace, problems, question };
}

/** The viewer keeps tables by line, which a made-up line could make huge. */
function staysInItsSource(trace: TraceFile): boolean {
  const length = trace.source.split("\n").length;
  const lines = [
    ...trace.statements.flatMap(([first, last]) => [first, last]),
    ...trace.cells.flatMap(({ first, last }) => [first, last]),
    ...trace.functions.flatMap(({ line, end }) => [line, end]),
    ...trace.files.map(({ first }) => first),
    ...trace.steps.map(([line]) => line),
    ...trace.outputs.map(([, line]) => line),
  ];
  return lines.every((line) => line <= length);
}
