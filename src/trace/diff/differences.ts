/** Every place at which two runs of a lecture differ: in its code, in what it shows, or in the way it takes. */
import type { TraceFile } from "../format.js";
import type { Output } from "../replay.js";
import { type Detail, type Difference, isOnlyComment } from "./change.js";
import { compareStatements, describeStatements, pairStatements } from "./code.js";
import { contrast } from "./excerpts.js";
import { IndexedTrace } from "./indexed-trace.js";
import { compareOutputs } from "./outputs.js";
import { Places } from "./places.js";
import type { Statement } from "./statements.js";
import { findPartings, pairSteps, type StepPair } from "./steps.js";
import { compareVariables } from "./variables.js";
import { stopsEarly } from "../ending.js";

/** The step of `after` at which it first runs other code than `before`, or shows something else. */
export function firstDifferingStep(before: TraceFile, after: TraceFile): number | undefined {
  return findDifferences(before, after).find((one) => one.step !== undefined && !isOnlyComment(one))?.step;
}

/** In the order of the new run. */
export function findDifferences(before: TraceFile, after: TraceFile): Difference[] {
  const ending = compareEndings(before, after);
  // A file that does not parse has no statements to compare.
  if (before.statements.length === 0 || after.statements.length === 0)
    return ending ? [{ file: after.path, line: 0, details: [ending] }] : [];

  const [old, now] = [new IndexedTrace(before), new IndexedTrace(after)];
  pairStatements(old, now);
  const pairs = pairSteps(old, now);
  const places = new Places(old, now);
  new SourceComparison(old, now, places, pairs.at(-1)).run();
  const partings = new Map(findPartings(old, now, pairs));
  for (const [step, detail] of compareVariables(old, now, pairs)) {
    // Where only one run goes round a loop again, its variable is bound to differ.
    if (!partings.has(step) || !now.statement(step).isLoop) places.add(now.statement(step), detail, step);
  }
  for (const [step, detail] of partings) places.add(now.statement(step), detail, step);

  const last = stopsEarly(after) ? now.replay.length - 1 : (pairs.at(-1)?.[1] ?? -1);
  if (ending && last >= 0) places.add(now.statement(last), ending, last);
  const found = places.differences();
  const overall = [last < 0 && ending, compareNotes(before, after)].filter((detail) => !!detail);
  if (overall.length > 0) found.unshift({ file: after.path, line: 0, details: overall });
  return found.length > 0 ? found : compareOutlines(before, after);
}

/** Goes through both sources, and compares each statement's text and outputs with its partner's. */
class SourceComparison {
  /** Outputs of the old run, by the new statement whose outputs they are compared with in place of their own. */
  private readonly moved = new Map<Output, Statement>();

  constructor(
    private readonly old: IndexedTrace,
    private readonly now: IndexedTrace,
    private readonly places: Places,
    private readonly lastPair: StepPair = [-1, -1],
  ) {}

  run(): void {
    const { old, now } = this;
    this.followFigures();
    this.addUnpaired(old, "before");
    this.addUnpaired(now, "after");
    for (const [b, a] of now.partners) {
      const reached = !this.isCutOff(old, a) && !this.isCutOff(now, b);
      const rendered = reached && old.onlyRenders(a) && now.onlyRenders(b);
      for (const detail of compareStatements(a, b, rendered)) this.places.add(b, detail);
      this.addOutputs(a, b);
    }
  }

  /** A cell's figures belong to its last statement, which is another one once a line is added or removed there. */
  private followFigures(): void {
    const { old, now } = this;
    const figures = (run: IndexedTrace, statement: Statement | undefined) =>
      statement ? run.outputsOf(statement).filter(({ rendering }) => rendering.type === "plot") : [];
    const newCells = now.cells();
    for (const cell of old.cells()) {
      const kept = cell.map((one) => old.partners.get(one)).findLast(Boolean);
      const [a, b] = [cell.at(-1), kept && newCells.find((one) => one.includes(kept))?.at(-1)];
      if (!a || !b || figures(now, old.partners.get(a)).length > 0 || figures(now, b).length === 0) continue;
      for (const output of figures(old, a)) this.moved.set(output, b);
    }
  }

  private addUnpaired(run: IndexedTrace, side: "before" | "after"): void {
    let code: Statement[] = [];
    const flush = () => {
      const steps = side === "after" ? code.flatMap((one) => run.firstStep(one) ?? []) : [];
      if (code[0]) this.places.add(code[0], describeStatements(code, side), steps[0]);
      code = [];
    };
    for (const statement of run.statements) {
      if (run.partners.has(statement)) continue;
      if (code[0] && !this.places.areTogether(code[0], statement)) flush();
      if (!run.onlyRenders(statement)) code.push(statement);
      if (run.outputsOf(statement).length === 0) continue;
      flush();
      if (side === "before") this.addOutputs(statement, undefined);
      else this.addOutputs(undefined, statement);
    }
    flush();
  }

  private addOutputs(a: Statement | undefined, b: Statement | undefined): void {
    const outputs = (run: IndexedTrace, statement: Statement | undefined) => {
      const end = a && b ? this.endOf(run) : Infinity;
      return statement ? run.outputsOf(statement).filter(({ step }) => step <= end) : [];
    };
    const before = [
      ...outputs(this.old, a).filter((output) => !this.moved.has(output)),
      ...[...this.moved].flatMap(([output, to]) => (to === b ? [output] : [])),
    ];
    const { details, unlisted } = compareOutputs(before, outputs(this.now, b));
    for (const [step, detail] of details) this.places.add((b ?? a)!, detail, step);
    this.places.leaveOut((b ?? a)!, unlisted);
  }

  /** What one run shows after the other has stopped early is not a change of its own. */
  private endOf(run: IndexedTrace): number {
    const [other, last] = run === this.old ? [this.now, this.lastPair[0]] : [this.old, this.lastPair[1]];
    return stopsEarly(other.trace) && !stopsEarly(run.trace) ? last : Infinity;
  }

  private isCutOff(run: IndexedTrace, statement: Statement): boolean {
    return (run.firstStep(statement) ?? 0) > this.endOf(run);
  }
}

function compareEndings(before: TraceFile, after: TraceFile): Detail | undefined {
  const [a, b] = [before, after].map(endingOf);
  const failed = [before, after].some(({ error, mayFail }) => error && !mayFail);
  return a === b ? undefined : { subject: failed ? "error" : "ending", ...contrast(a, b) };
}

function endingOf({ error, mayFail, waits }: TraceFile): string | undefined {
  if (waits) return "waits for an answer";
  return error && `${error.type}: ${error.message}${mayFail ? " (expected)" : ""}`;
}

function compareNotes(before: TraceFile, after: TraceFile): Detail | undefined {
  const hasNotes = [before, after].some(({ renderings }) => renderings.some(({ type }) => type === "note"));
  if (!hasNotes || before.notes === after.notes) return undefined;
  return { subject: "setting", name: "notes", before: before.notes, after: after.notes };
}

/** Chapters come from headings and directives, so as a rule their change has been found there. */
function compareOutlines(before: TraceFile, after: TraceFile): Difference[] {
  for (let index = 0; index < Math.max(before.chapters.length, after.chapters.length); index++) {
    const [a, b] = [before.chapters[index], after.chapters[index]];
    if (a?.title === b?.title) continue;
    const details: Detail[] = [{ subject: "chapter", ...contrast(a?.title, b?.title) }];
    return [{ step: b?.step, file: after.path, line: 0, details }];
  }
  return [];
}
