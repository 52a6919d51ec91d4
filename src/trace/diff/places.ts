/** Gathers details by place: a statement, or statements that were added and removed together. */
import { locate } from "../locations.js";
import type { Detail, Difference } from "./change.js";
import type { IndexedTrace } from "./indexed-trace.js";
import type { Statement } from "./statements.js";

export const MOST_DETAILS = 60;

interface Place {
  /** In the new source. */
  statement: Statement;
  step?: number;
  details: Detail[];
  unlisted: number;
}

export class Places {
  /** By the statements of both sides. */
  private readonly places = new Map<Statement, Place>();

  constructor(
    old: IndexedTrace,
    private readonly now: IndexedTrace,
  ) {
    const create = (statement: Statement): Place => ({ statement, details: [], unlisted: 0 });
    for (const statement of now.statements)
      this.places.set(statement, this.sharedWithPrevious(now, statement) ?? create(statement));

    let position = -1;
    for (const statement of old.statements) {
      const partner = old.partners.get(statement);
      if (partner) {
        position = partner.index;
        this.places.set(statement, this.places.get(partner)!);
        continue;
      }
      // What was removed is shown where it stood, together with whatever stands there now.
      const [previous, next] = [now.statements[position], now.statements[position + 1]];
      const isReplaced = next && !now.partners.has(next);
      const nearest = next && (next.scope === statement.scope || !previous) ? next : (previous ?? next)!;
      this.places.set(
        statement,
        this.sharedWithPrevious(old, statement) ?? (isReplaced ? this.places.get(next)! : create(nearest)),
      );
    }
  }

  /** `step` is the one of the new run at which the detail shows. */
  add(statement: Statement, detail: Detail, step?: number): void {
    const place = this.places.get(statement)!;
    if (place.details.length < MOST_DETAILS) place.details.push(detail);
    else place.unlisted++;
    if (step !== undefined) place.step = Math.min(step, place.step ?? step);
  }

  leaveOut(statement: Statement, count: number): void {
    this.places.get(statement)!.unlisted += count;
  }

  areTogether(a: Statement, b: Statement): boolean {
    return this.places.get(a) === this.places.get(b);
  }

  /** In the order of the run. Code without a step, such as a constant, comes first as the likely cause of the rest. */
  differences(): Difference[] {
    const { trace, replay } = this.now;
    const found = [...new Set(this.places.values())]
      .filter(({ details }) => details.length > 0)
      .map(({ statement, details, unlisted, step = this.stepNear(statement) }): Difference => {
        const { path: file, cell, line } = locate(trace, statement.first);
        const inside = step !== undefined && this.now.statement(step).scope === statement.scope;
        return {
          ...{ step, sourceLine: statement.first, file, cell, line, details },
          function: inside ? replay.function(step).qualified : undefined,
          unlisted: unlisted || undefined,
        };
      });
    return found.sort((a, b) => (a.step ?? -1) - (b.step ?? -1) || a.sourceLine! - b.sourceLine!);
  }

  private sharedWithPrevious(run: IndexedTrace, statement: Statement): Place | undefined {
    const previous = run.statements[statement.index - 1];
    if (!previous || run.partners.has(previous) || run.partners.has(statement)) return undefined;
    const startsDefinition =
      statement.scope !== previous.scope && statement.depth === 0 && previous.depth > 0;
    return startsDefinition ? undefined : this.places.get(previous);
  }

  /** A comment or a skipped branch comes into view with the next statement of its function that runs. */
  private stepNear({ index, scope }: Statement): number | undefined {
    const { statements } = this.now;
    const ran = (other: Statement) => other.scope === scope && this.now.firstStep(other) !== undefined;
    const near = statements.slice(index).find(ran) ?? statements.slice(0, index).findLast(ran);
    return near && this.now.firstStep(near);
  }
}
