/** Where two runs of a lecture part. Line numbers play no role, so lines that only moved make no difference. */
import type { Ref, TraceFile } from "../../trace/format.js";
import { Replay } from "../../trace/replay.js";
import type { Detail, Difference } from "./change.js";
import { contrast } from "./excerpts.js";
import { compareOutputs } from "./outputs.js";
import { Statements } from "./statements.js";
import { brief, ValueMatcher } from "./values.js";

const MOST_VARIABLES = 2;

export function findDifferences(before: TraceFile, after: TraceFile): Difference[] {
  const runs = new Runs(new Run(before), new Run(after));
  const shared = Math.min(before.steps.length, after.steps.length);
  const found: Difference[] = [];
  for (let step = 0; step < shared; step++) {
    const code = runs.codeAt(step);
    const shown = runs.shownAt(step);
    // The text of a rendering says all that its call does.
    const details = code && !runs.onlyRenders(step) ? [code, ...shown] : shown;
    if (shown.length > 0) return [...found, runs.differenceAt(step, details.slice(0, 4))];
    if (code && found.length === 0 && details.length > 0) found.push(runs.differenceAt(step, details));
    // Past a statement that was added or dropped, steps of the same number no longer correspond.
    if (found.length > 0 && before.steps.length !== after.steps.length) return found;
  }
  if (found.length > 0) return found;
  const detail = runs.extraStep(shared) ?? compareEndings(before, after);
  if (detail) return [runs.differenceAt(Math.min(shared, after.steps.length - 1), [detail])];
  return compareOutlines(before, after);
}

class Run {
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

  binds(step: number): boolean {
    return this.trace.steps[step]!.length > 2;
  }
}

/** Two runs, asked about step by step from the start. */
class Runs {
  private readonly matcher: ValueMatcher;

  constructor(
    private readonly old: Run,
    private readonly now: Run,
  ) {
    this.matcher = new ValueMatcher(old.replay.values, now.replay.values);
  }

  differenceAt(step: number, details: Detail[]): Difference {
    if (step < 0) return { step: 0, line: this.now.trace.error?.line ?? 0, details };
    const { replay } = this.now;
    return { step, line: replay.line(step), function: replay.function(step).qualified, details };
  }

  codeAt(step: number): Detail | undefined {
    const [a, b] = [this.old.statement(step), this.now.statement(step)];
    return a.key === b.key && this.sameCall(step)
      ? undefined
      : { subject: "code", ...contrast(a.text, b.text) };
  }

  /** Whether the step is a rendering call in both runs, and is judged by what it rendered. */
  onlyRenders(step: number): boolean {
    const renders = (run: Run) =>
      run.statement(step).replaceable &&
      run.replay.outputsAt(step).some(({ rendering }) => !rendering.type.startsWith("std"));
    return this.sameCall(step) && renders(this.old) && renders(this.now);
  }

  shownAt(step: number): Detail[] {
    if (!this.sameCall(step)) return [];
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
    const scopes = ({ replay }: Run) =>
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
