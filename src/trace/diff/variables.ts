/** The steps from which a variable or a result differs. One that goes on differing is not reported again. */
import { lastAtOrBefore } from "../bisect.js";
import { DEFAULT_PREFIX, GLOBAL_PREFIX } from "../format.js";
import type { Ref } from "../stored-values.js";
import type { Content, Detail } from "./change.js";
import type { IndexedTrace } from "./indexed-trace.js";
import type { Statement } from "./statements.js";
import type { StepPair } from "./steps.js";
import { KNOWN, ValueMatcher, written } from "./values.js";

/** A search through all variables is slow, and a statement in a loop has soon shown what it changes. */
const MOST_SEARCHES = 10;

export function compareVariables(
  old: IndexedTrace,
  now: IndexedTrace,
  pairs: StepPair[],
): [step: number, Detail][] {
  const comparison = new Comparison(old, now);
  for (const pair of pairs) comparison.advance(pair);
  return comparison.found;
}

class Comparison {
  readonly found: [number, Detail][] = [];
  private readonly matcher: ValueMatcher;
  private readonly cursors: [Cursor, Cursor];
  /** By the new run's scope: the old one, and the names that differ there at present. */
  private readonly scopes = new Map<number, { old: number; differing: Set<string> }>();
  private readonly reported = new Set<string>();
  private readonly searches = new Map<Statement, number>();
  private pair: StepPair = [0, 0];

  constructor(
    private readonly old: IndexedTrace,
    private readonly now: IndexedTrace,
  ) {
    this.matcher = new ValueMatcher(old.replay.values, now.replay.values);
    this.cursors = [new Cursor(old), new Cursor(now)];
  }

  advance(pair: StepPair): void {
    const [a, b] = (this.pair = pair);
    const [old, now] = this.cursors;
    const stillMatch = this.matcher.recheck(pair, old.advance(a), now.advance(b));
    const scope = now.scope;
    if (!this.scopes.has(scope)) this.scopes.set(scope, { old: old.scope, differing: new Set() });

    const searches = this.searches.get(this.now.statement(b)) ?? 0;
    if (!stillMatch && searches < MOST_SEARCHES) {
      this.searches.set(this.now.statement(b), searches + 1);
      this.searchStack();
    }
    for (const one of old.rebound || now.rebound ? this.stack() : [scope]) {
      const names = new Set([...now.takeBound(one), ...old.takeBound(this.scopes.get(one)!.old)]);
      for (const name of names) this.compare(one, name, true);
    }
    this.compareResults();
  }

  /** The new run's scopes that have a counterpart, innermost first. */
  private stack(): number[] {
    const scopes = this.now.replay.stack(this.pair[1]).map(({ scope }) => scope);
    return scopes.filter((scope) => this.scopes.has(scope)).reverse();
  }

  private searchStack(): void {
    this.matcher.forget();
    const variables = this.stack().flatMap((scope) =>
      [...this.now.replay.bindings(scope).keys()].map((name) => ({
        ...{ scope, name },
        differs: this.scopes.get(scope)!.differing.has(name),
      })),
    );
    // Those that already differ go first, so that other names for their objects are not news.
    for (const { scope, name } of variables.sort((x, y) => Number(y.differs) - Number(x.differs)))
      this.compare(scope, name, false);
  }

  private compare(scope: number, name: string, boundAnew: boolean): void {
    const { old, now } = this;
    const { old: oldScope, differing } = this.scopes.get(scope)!;
    const [a, b] = [binding(old, oldScope, name, this.pair[0]), binding(now, scope, name, this.pair[1])];
    if ((!a || !b) && (!this.isRecordedOnBothSides(name) || isFromOneSide(old, a) || isFromOneSide(now, b)))
      return;
    const found = this.matcher.difference(a?.value, b?.value);
    if (!found) return void differing.delete(name);

    const step = boundAnew && isFromOneSide(now, b) ? b!.boundAt : this.pair[1];
    const statement = now.statement(step);
    const isNews = !differing.has(name) || (boundAnew && now.isEdited(statement));
    differing.add(name);
    if (found === KNOWN || !isNews || !this.isFirst(`${statement.index} ${name}`)) return;
    const { path, ...excerpt } = found();
    const variable = name.replace(GLOBAL_PREFIX, "");
    const content = this.contentOf(a?.ref, b?.ref, variable);
    this.found.push([step, { subject: "variable", name: variable + path, ...excerpt, content }]);
  }

  private compareResults(): void {
    const [stepA, stepB] = this.pair;
    const [a, b] = [this.old.replay.exit(stepA), this.now.replay.exit(stepB)];
    const key = `result of ${this.now.replay.function(stepB).line}`;
    if ((!a && !b) || this.reported.has(key)) return;
    if (a?.kind !== b?.kind) {
      // A call that merely goes on for longer shows as a difference in the next statement.
      if (!(a && b) && (a ?? b)!.kind !== "raise") return;
      const [before, after] = [a, b].map((exit) => exit && `${exit.kind} ${written(exit.value)}`);
      // An error that ends the lecture is reported once, and not in each call that it leaves.
      const fatal = this.old.trace.error?.type ?? this.now.trace.error?.type;
      if ([a, b].some((exit) => exit?.kind === "raise" && exit.value.type === fatal)) return;
      this.reported.add(key);
      return void this.found.push([stepB, { subject: "result", before, after }]);
    }
    const returned = /^(?:return|yield) (\S+)$/.exec(this.now.statement(stepB).text)?.[1];
    if (returned && this.scopes.get(this.cursors[1].scope)!.differing.has(returned)) return;
    const found = this.matcher.difference(a!.value, b!.value);
    if (!found || found === KNOWN) return;
    this.reported.add(key);
    const { path, ...excerpt } = found();
    const content = this.contentOf(a!.ref, b!.ref);
    this.found.push([stepB, { subject: "result", name: path || undefined, ...excerpt, content }]);
  }

  private contentOf(before: Ref | undefined, after: Ref | undefined, variable?: string): Detail["content"] {
    const side = (ref: Ref | undefined, step: number): Content | undefined =>
      ref === undefined ? undefined : { variable, ref, step };
    return { before: side(before, this.pair[0]), after: side(after, this.pair[1]) };
  }

  /** Version 1 recorded no globals or defaults, nor the variables that `@view` and `@predict` ask for. */
  private isRecordedOnBothSides(name: string): boolean {
    const traces = [this.old.trace, this.now.trace];
    if (traces.every(({ version }) => version > 1)) return true;
    const asksForMore = traces.some(({ views, questions }) => views.length + questions.length > 0);
    return !asksForMore && !name.startsWith(GLOBAL_PREFIX) && !name.startsWith(DEFAULT_PREFIX);
  }

  private isFirst(key: string): boolean {
    return !this.reported.has(key) && Boolean(this.reported.add(key));
  }
}

function binding({ replay }: IndexedTrace, scope: number, name: string, step: number) {
  const bindings = replay.bindings(scope).get(name);
  const at = bindings ? lastAtOrBefore(bindings.steps, step) : -1;
  const ref = bindings?.refs[at] ?? -1;
  return ref < 0 ? undefined : { ref, boundAt: bindings!.steps[at]!, value: replay.values.at(ref, step) };
}

/** Whether a statement that was added or removed made the binding. */
function isFromOneSide(run: IndexedTrace, bound: { boundAt: number } | undefined): boolean {
  return bound !== undefined && !run.partners.has(run.statement(bound.boundAt));
}

/** Moves through one run, and gathers what its steps have touched since they were last compared. */
class Cursor {
  scope = 0;
  /** Whether the last move bound a name in a call further down the stack. */
  rebound = false;
  private readonly bound = new Map<number, Set<string>>();
  private readonly next = { step: 0, change: 0, rebind: 0 };

  constructor(private readonly run: IndexedTrace) {}

  /** Gives the objects that changed on the way. */
  advance(to: number): Ref[] {
    const { next } = this;
    const { replay, trace } = this.run;
    for (; next.step <= to; next.step++) {
      const row = trace.steps[next.step]!;
      for (let at = 2; at < row.length; at += 2) this.bind(row[1]!, row[at]!);
    }
    this.rebound = false;
    for (let rebind; (rebind = trace.rebinds[next.rebind]) && rebind[0] <= to; next.rebind++) {
      this.bind(rebind[1], rebind[2]);
      this.rebound = true;
    }
    this.scope = replay.scopeOf(replay.call(to));
    const changed = [];
    for (let change; (change = trace.changes[next.change]) && change[0] <= to; next.change++)
      changed.push(change[1]);
    return changed;
  }

  takeBound(scope: number): Iterable<string> {
    const names = this.bound.get(scope) ?? [];
    this.bound.delete(scope);
    return names;
  }

  private bind(call: number, name: number): void {
    const scope = this.run.replay.scopeOf(call);
    this.bound.set(scope, (this.bound.get(scope) ?? new Set<string>()).add(this.run.trace.names[name]!));
  }
}
