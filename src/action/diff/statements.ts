import { STATEMENT_REPLACEABLE, type TraceFile } from "../../trace/format.js";

export interface Statement {
  /** On one line, without comments. */
  text: string;
  /** The same after a formatter has changed spacing, quotes or trailing commas. */
  key: string;
  replaceable: boolean;
}

const STRING =
  /("""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*')/;
const STRING_OR_COMMENT = new RegExp(`${STRING.source}|#.*`, "g");

/** The source of a trace's statements, by their first line. */
export class Statements {
  private readonly lines: string[];
  private readonly extents: Map<number, { last: number; flags: number }>;
  private readonly known = new Map<number, Statement>();

  constructor(trace: TraceFile) {
    this.lines = trace.source.split("\n");
    this.extents = new Map(trace.statements.map(([first, last, flags]) => [first, { last, flags }]));
  }

  at(line: number): Statement {
    let statement = this.known.get(line);
    if (!statement) this.known.set(line, (statement = this.read(line)));
    return statement;
  }

  private read(line: number): Statement {
    const { last, flags } = this.extents.get(line) ?? { last: line, flags: 0 };
    const source = this.lines
      .slice(line - 1, last)
      .join("\n")
      .replace(STRING_OR_COMMENT, "$1");
    const key = source
      .split(STRING)
      .map((part, index) =>
        index % 2
          ? part.replace(/^'+|'+$/g, (quotes) => '"'.repeat(quotes.length))
          : part.replace(/\\\n|\s/g, "").replace(/,(?=[)\]}])/g, ""),
      )
      .join("");
    return {
      text: source.trim().replace(/\s*\n\s*/g, " "),
      key,
      replaceable: (flags & STATEMENT_REPLACEABLE) !== 0,
    };
  }
}
