/** Where two runs of a lecture part. Line numbers play no role, so lines that only moved make no difference. */
import type { TraceFile } from "../format.js";
import type { Detail, Difference } from "./change.js";
import { contrast } from "./excerpts.js";
import { compareOutputs } from "./outputs.js";
import { IndexedTrace } from "./indexed-trace.js";
import { brief, ValueMatcher } from "./values.js";

const MOST_VARIABLES = 2;

export function findDifferences(before: TraceFile, after: TraceFile): Difference[] {
  const comparison = new Comparison(new IndexedTrace(before), new IndexedTrace(after));
  const shared = Math.min(before.steps.length, after.steps.length);
  const found: Difference[] = [];
  for (let step = 0; step < shared; step++) {
    const parting = comparison.partingAt(step);
    if (parting) return found.length > 0 ? found : [comparison.differenceAt(step, [parting])];
    const edit = comparison.editAt(step);
    const shown = comparison.shownAt(step);
    if (shown.length > 0)
      return [...found, comparison.differenceAt(step, edit ? [edit, ...shown].slice(0, 4) : shown)];
    if (edit && found.length === 0) found.push(comparison.differenceAt(step, [edit]));
  }
  if (found.length > 0) return found;
  const detail = compareEndings(before, after) ?? comparison.extraStep(shared);
  if (detail) return [comparison.differenceAt(Math.min(shared, after.steps.length - 1), [detail])];
  return compareOutlines(before, after);
}

/** Two runs, asked about step by step from the start. */
class Comparison {
  private readonly matcher: ValueMatcher;

  constructor(
    private readonly old: IndexedTrace,
    private readonly now: IndexedTrace,
  ) {
    this.matcher = new ValueMatcher(old.replay.values, now.replay.values);
  }

  differenceAt(step: number, details: Detail[]): Difference {
    if (step < 0) return { step: 0, line: this.now.trace.error?.line ?? 0, details };
    const { replay } = this.now;
    return { step, line: replay.line(step), function: replay.function(step).qualified, details };
  }

  /** A statement was added or dropped, or the run took another way. Later steps then no longer correspond. */
  partingAt(step: number): Detail | undefined {
    const [a, b] = [this.old.statement(step), this.now.statement(step)];
    const sameCall = this.sameCall(step);
    if (a.key === b.key && sameCall) return undefined;
    const dropped = this.old.statements.count(a.key) > this.now.statements.count(a.key);
    const added = this.now.statements.count(b.key) > this.old.statements.count(b.key);
    if (dropped && added && sameCall) return undefined;
    return {
      subject: "code",
      ...contrast(added && !dropped ? undefined : a.text, dropped && !added ? undefined : b.text),
    };
  }

  /** A rendering call is left out: what it rendered says all that its code does. */
  editAt(step: number): Detail | undefined {
    const [a, b] = [this.old.statement(step), this.now.statement(step)];
    if (a.key === b.key || (this.old.onlyRenders(step) && this.now.onlyRenders(step))) return undefined;
    return { subject: "code", ...contrast(a.text, b.text) };
  }

  shownAt(step: number): Detail[] {
    const output = compareOutputs(this.old.replay.outputsAt(step), this.now.replay.outputsAt(step));
    return [output, ...this.variablesAt(step), this.resultAt(step)].filter((detail) => detail !== undefined);
  }

  /** The statement with which one run goes on after the other has ended. */
  extraStep(step: number): Detail | undefined {
    const [before, after] = [this.old, this.now].map((run) =>
      step < run.replay.length ? run.statement(step).text : undefined,
    );
    return before === undefined && after === undefined
      ? undefined
      : { subject: "code", ...contrast(before, after) };
  }

  private sameCall(step: number): boolean {
    const [a, b] = [this.old.replay, this.now.replay];
    return a.depth(step) === b.depth(step) && a.function(step).qualified === b.function(step).qualified;
  }

  /** All earlier steps agreed, so only what this one bound or changed needs a look. */
  private variablesAt(step: number): Detail[] {
    const { old, now, matcher } = this;
    const stillMatch = matcher.recheck(step, old.changed.get(step) ?? [], now.changed.get(step) ?? []);
    const wholeStack = !stillMatch || old.rebinding.has(step) || now.rebinding.has(step);
    if (!wholeStack && !old.binds(step) && !now.binds(step)) return [];
    const scopes = ({ replay }: IndexedTrace) =>
      wholeStack
        ? replay
            .stack(step)
            .map(({ scope }) => scope)
            .reverse()
        : [undefined];
    const oldScopes = scopes(old);
    for (const [level, scope] of scopes(now).entries()) {
      const before = new Map(
        old.replay.variables(step, oldScopes[level]).map(({ name, value }) => [name, value]),
      );
      const after = new Map(now.replay.variables(step, scope).map(({ name, value }) => [name, value]));
      const details: Detail[] = [];
      for (const name of new Set([...after.keys(), ...before.keys()])) {
        const found = matcher.difference(before.get(name), after.get(name));
        if (found)
          details.push({
            subject: "variable",
            name: name + found.path,
            before: found.before,
            after: found.after,
          });
      }
      if (details.length > 0) return details.slice(0, MOST_VARIABLES);
    }
    return [];
  }

  private resultAt(step: number): Detail | undefined {
    const [a, b] = [this.old.replay.exit(step), this.now.replay.exit(step)];
    if (a?.kind !== b?.kind) {
      const [before, after] = [a, b].map((exit) => exit && `${exit.kind} ${brief(exit.value)}`);
      // A call that merely goes on for longer shows as a difference in the next statement.
      return (a && b) || (a ?? b)?.kind === "raise" ? { subject: "result", before, after } : undefined;
    }
    const found = a && b && this.matcher.difference(a.value, b.value);
    return (
      found && { subject: "result", name: found.path || undefined, before: found.before, after: found.after }
    );
  }
}

function compareEndings(before: TraceFile, after: TraceFile): Detail | undefined {
  const [a, b] = [before, after].map(({ error }) => error && `${error.type}: ${error.message}`);
  return a === b ? undefined : { subject: "error", ...contrast(a, b) };
}

function compareOutlines(before: TraceFile, after: TraceFile): Difference[] {
  for (let index = 0; index < Math.max(before.chapters.length, after.chapters.length); index++) {
    const [a, b] = [before.chapters[index], after.chapters[index]];
    if (a?.title === b?.title) continue;
    return [
      {
        step: b?.step ?? 0,
        line: b?.line ?? 0,
        details: [{ subject: "chapter", ...contrast(a?.title, b?.title) }],
      },
    ];
  }
  return [];
}
