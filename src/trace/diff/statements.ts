import { STATEMENT_REPLACEABLE, type TraceFile } from "../format.js";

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

/** The source of a trace's statements. */
export class Statements {
  private readonly lines: string[];
  private readonly byLine = new Map<number, Statement>();
  private readonly counts = new Map<string, number>();

  constructor(trace: TraceFile) {
    this.lines = trace.source.split("\n");
    for (const [first, last, flags] of trace.statements) {
      const statement = this.read(first, last, flags);
      this.byLine.set(first, statement);
      this.counts.set(statement.key, this.count(statement.key) + 1);
    }
  }

  /** The statement that starts on a line. */
  at(line: number): Statement {
    return this.byLine.get(line) ?? this.read(line, line, 0);
  }

  /** How many statements have this key. */
  count(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  private read(line: number, last: number, flags: number): Statement {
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
