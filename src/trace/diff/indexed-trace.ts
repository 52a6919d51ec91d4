import type { TraceFile } from "../format.js";
import { lastAtOrBefore } from "../bisect.js";
import { type Output, Replay } from "../replay.js";
import { readStatements, type Statement } from "./statements.js";

/** One side of a comparison: a replay, and what each of its statements did. */
export class IndexedTrace {
  readonly replay: Replay;
  readonly statements: Statement[];
  /** Each statement's version on the other side, if it has one. */
  readonly partners = new Map<Statement, Statement>();
  private readonly byLine: (Statement | undefined)[];
  private readonly firstSteps = new Map<Statement, number>();
  private readonly outputs = new Map<Statement, Output[]>();

  constructor(readonly trace: TraceFile) {
    this.replay = new Replay(trace);
    this.statements = readStatements(trace);
    const firsts = this.statements.map(({ first }) => first);
    this.byLine = Array.from(
      { length: firsts.at(-1) ?? 0 },
      (_, line) => this.statements[Math.max(0, lastAtOrBefore(firsts, line))],
    );
    for (let step = this.replay.length - 1; step >= 0; step--)
      this.firstSteps.set(this.statement(step), step);
    for (const output of this.replay.outputs) {
      const statement = this.onLine(output.line);
      if (!this.outputs.has(statement)) this.outputs.set(statement, []);
      this.outputs.get(statement)!.push(output);
    }
  }

  statement(step: number): Statement {
    return this.onLine(this.replay.line(step));
  }

  firstStep(statement: Statement): number | undefined {
    return this.firstSteps.get(statement);
  }

  outputsOf(statement: Statement): Output[] {
    return this.outputs.get(statement) ?? [];
  }

  /** A notebook's code cells, each as its statements. */
  cells(): Statement[][] {
    return this.trace.cells.map(({ first, last }) =>
      this.statements.filter((one) => one.kind === "code" && first <= one.first && one.first <= last),
    );
  }

  /** Whether students see what it rendered in place of its code. */
  onlyRenders(statement: Statement): boolean {
    return (
      statement.replaceable &&
      this.outputsOf(statement).some(({ rendering }) => !rendering.type.startsWith("std"))
    );
  }

  /** Whether it was added or removed, or has another text or other directives on the other side. */
  isEdited(statement: Statement): boolean {
    const partner = this.partners.get(statement);
    return partner?.key !== statement.key || partner.directives !== statement.directives;
  }

  private onLine(line: number): Statement {
    return this.byLine[line] ?? this.statements.at(-1)!;
  }
}
