import type { TraceFile } from "../format.js";
import type { Ref } from "../stored-values.js";
import { Replay } from "../replay.js";
import { Statements } from "./statements.js";

/** One side of a comparison: a replay, and what each of its steps touched. */
export class IndexedTrace {
  readonly replay: Replay;
  readonly statements: Statements;
  readonly changed = new Map<number, Ref[]>();
  /** Steps that bound a name in a call further down the stack. */
  readonly rebinding: Set<number>;

  constructor(readonly trace: TraceFile) {
    this.replay = new Replay(trace);
    this.statements = new Statements(trace);
    this.rebinding = new Set(trace.rebinds.map(([step]) => step));
    for (const [step, ref] of trace.changes) {
      const refs = this.changed.get(step);
      if (refs) refs.push(ref);
      else this.changed.set(step, [ref]);
    }
  }

  statement(step: number) {
    return this.statements.at(this.replay.line(step));
  }

  onlyRenders(step: number): boolean {
    const outputs = this.replay.outputsAt(step);
    return (
      this.statement(step).replaceable && outputs.some(({ rendering }) => !rendering.type.startsWith("std"))
    );
  }

  binds(step: number): boolean {
    return this.trace.steps[step]!.length > 2;
  }
}
