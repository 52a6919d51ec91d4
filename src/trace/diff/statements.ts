/** A trace's source, cut into the pieces that are compared: statements, and each line between them. */
import { STATEMENT_REPLACEABLE, type TraceFile } from "../format.js";
import { cellAt, fileAt } from "../locations.js";

export interface Statement {
  /** Among all of the trace's. Statements that share a line count as one. */
  index: number;
  first: number;
  last: number;
  /** `prose` is a notebook's Markdown. */
  kind: "code" | "comment" | "prose";
  /** With its indentation, comments and directives. */
  written: string;
  /** On one line, without comments. */
  text: string;
  /** The same after a formatter has changed spacing, quotes or trailing commas. */
  key: string;
  comment: string;
  directives: string;
  replaceable: boolean;
  /** How many blocks it lies in. */
  depth: number;
  /** Names the function or class that it belongs to, and the module if that is not the lecture. */
  scope: string;
  isLoop: boolean;
  /** The header of the innermost loop around it, within its function. */
  loop?: Statement;
}

const STRING =
  /("""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*')/;
const STRING_OR_COMMENT = new RegExp(`${STRING.source}|#(.*)`, "g");
const DEFINITION = /^(?:async\s+)?(?:def|class)\s+([^\s(:[]+)/;
const LOOP = /^(?:async\s+)?(?:for|while)\b/;

export function readStatements(trace: TraceFile): Statement[] {
  const lines = trace.source.split("\n");
  const statements: Statement[] = [];
  const blocks: { indent: number; header: Statement }[] = [];
  for (const [first, last, replaceable] of extents(trace, lines)) {
    const own = lines.slice(first - 1, last);
    const written = own.join("\n");
    const shown = own.map((text, offset) => trace.cleaned[first + offset] ?? text).join("\n");
    const content = cellAt(trace, first)?.kind === "markdown" ? asProse(written) : asPython(written, shown);

    const indent = /^[ \t]*/.exec(written)![0].length;
    const within = blocks.filter((block) => block.indent < indent);
    const header = within.at(-1)?.header;
    const file = fileAt(trace, first);
    const outer = header?.scope ?? (file === trace.files[0] ? "" : `${file.path}:`);
    const isCode = content.kind === "code";
    const defined = isCode && DEFINITION.exec(content.text)?.[1];
    const statement: Statement = {
      ...{ index: statements.length, first, last, written, replaceable, ...content },
      depth: isCode ? within.length : 0,
      scope: defined ? `${outer}.${defined}` : outer,
      isLoop: isCode && LOOP.test(content.text),
      loop: defined ? undefined : header?.isLoop ? header : header?.loop,
    };
    statements.push(statement);
    if (isCode) blocks.splice(within.length, Infinity, { indent, header: statement });
  }
  return statements;
}

function* extents(trace: TraceFile, lines: string[]): Generator<[number, number, replaceable: boolean]> {
  let next = 0;
  for (let first = 1, last; first <= lines.length; first = last + 1) {
    last = first;
    const flags: number[] = [];
    for (let statement; (statement = trace.statements[next]) && statement[0] <= last; next++) {
      last = Math.min(lines.length, Math.max(last, statement[1]));
      flags.push(statement[2]);
    }
    if (flags.length > 0) yield [first, last, flags.every((flag) => flag & STATEMENT_REPLACEABLE)];
    else if (lines[first - 1]!.trim() && !isCellMarker(trace, first)) yield [first, last, false];
  }
}

function isCellMarker(trace: TraceFile, line: number): boolean {
  return trace.cells.length > 0 && fileAt(trace, line) === trace.files[0] && !cellAt(trace, line);
}

type Wording = Pick<Statement, "kind" | "text" | "key" | "comment" | "directives">;

function asProse(written: string): Wording {
  return {
    kind: "prose",
    text: oneLine(written.replace(/^# ?/gm, "")),
    key: written,
    comment: "",
    directives: "",
  };
}

function asPython(written: string, shown: string): Wording {
  const code = written.replace(STRING_OR_COMMENT, "$1");
  const remarks = wordsInComments(shown);
  const comment = remarks.join(" ");
  // What the code view leaves out of a comment is its directives.
  const directives = wordsInComments(written)
    .filter((word) => word !== remarks[0] || !remarks.shift())
    .join(" ");
  if (!code.trim())
    return { kind: "comment", text: "", key: `#${comment} ${directives}`, comment, directives };
  const key = code
    .split(STRING)
    .map((part, index) =>
      index % 2
        ? part.replace(/^'+|'+$/g, (quotes) => '"'.repeat(quotes.length))
        : part.replace(/\\\n|\s/g, "").replace(/,(?=[)\]}])/g, ""),
    )
    .join("");
  return { kind: "code", text: oneLine(code), key, comment, directives };
}

function wordsInComments(source: string): string[] {
  return [...source.matchAll(STRING_OR_COMMENT)].flatMap(([, , comment]) => comment?.match(/\S+/g) ?? []);
}

function oneLine(source: string): string {
  return source
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" ");
}
