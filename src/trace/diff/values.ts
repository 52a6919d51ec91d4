/** Compares the values of two runs. */
import type { Ref } from "../stored-values.js";
import type { Value, ValueStore } from "../values/store.js";
import { hasParts } from "../values/kinds.js";
import { accessorOf, shapeText, valueText, WHOLE_ROOM } from "../values/text.js";
import { contrast } from "./excerpts.js";

export interface ValueDifference {
  /** From the compared values to the parts that differ: `[3].name`. */
  path: string;
  before?: string;
  after?: string;
}

interface Pair {
  a: Value;
  b: Value;
  parent?: Pair;
  /** Which of the parent's items. */
  index?: number;
}

/** Earlier releases recorded these for fewer values, or for none. */
const LATER_DETAILS = ["stats", "thumbnail", "sizes", "builtIn"];

/** IPython's classes whose values differ in every run: what `%timeit -o` gives, and a display's random id. */
const UNREPEATABLE = ["TimeitResult", "DisplayHandle"];

/** Two values differ, but only in objects that an earlier answer has been about. */
export const KNOWN = "known";

/**
 * Remembers which mutable objects it has compared. Those found equal stay so until one changes, so a step costs
 * only what it changed, and a cycle ends the walk. Those that differ are not looked at again.
 */
export class ValueMatcher {
  private readonly sides: [Side, Side];
  private readonly differing = new Set<string>();

  constructor(before: ValueStore, after: ValueStore) {
    this.sides = [new Side(before), new Side(after)];
  }

  /** Whether all that was equal still is at these steps, now that these objects have changed. */
  recheck([stepA, stepB]: [number, number], changedBefore: Ref[], changedAfter: Ref[]): boolean {
    if (changedBefore.length + changedAfter.length === 0) return true;
    const [old, now] = this.sides;
    const [a, b] = [old.read(changedBefore, stepA), now.read(changedAfter, stepB)];
    const pairs: Pair[] = [];
    for (const [identity, value] of a)
      for (const partner of old.partnersOf(identity))
        pairs.push({ a: value, b: b.get(partner) ?? now.at(partner, stepB) });
    for (const [identity, value] of b)
      for (const partner of now.partnersOf(identity))
        if (!a.has(partner)) pairs.push({ a: old.at(partner, stepA), b: value });
    return typeof this.walk(pairs) !== "object";
  }

  /** After a failed `recheck`, only a fresh walk from the variables can tell which of them hold the difference. */
  forget(): void {
    for (const side of this.sides) side.partners.clear();
    this.differing.clear();
  }

  /** Most differences are never reported, so the words for one are made on request. */
  difference(a: Value | undefined, b: Value | undefined): (() => ValueDifference) | typeof KNOWN | undefined {
    if (!a || !b)
      return a || b ? () => ({ path: "", ...contrast(a && written(a), b && written(b)) }) : undefined;
    const queue: Pair[] = [];
    const known = this.enqueue(queue, { a, b });
    const found = known ? KNOWN : this.walk(queue);
    return typeof found === "object" ? () => describe(found) : found;
  }

  /** Breadth first, since a linked structure can be deeper than the call stack. */
  private walk(queue: Pair[]): Pair | typeof KNOWN | undefined {
    let first: Pair | undefined;
    let known = false;
    for (const pair of queue) {
      const { a, b } = pair;
      if (!sameShell(a, b)) {
        first ??= pair;
        this.part(pair);
        continue;
      }
      if (a.details.range ?? b.details.range) continue;
      const keys = a.keys.map((key, index) => ({ a: key, b: b.keys[index]!, parent: pair }));
      const items = a.items.map((item, index) => ({ a: item, b: b.items[index]!, parent: pair, index }));
      for (const inner of [...keys, ...items]) {
        if (!this.enqueue(queue, inner)) continue;
        known = true;
        this.part(pair);
      }
    }
    return first ?? (known ? KNOWN : undefined);
  }

  /** True if the pair is known to differ. */
  private enqueue(queue: Pair[], pair: Pair): boolean {
    const { a, b } = pair;
    if (a.type === b.type && UNREPEATABLE.includes(a.type)) return false;
    if (a.identity === undefined || b.identity === undefined) {
      if (a.items.length > 0 || !sameShell(a, b)) queue.push(pair);
      return false;
    }
    const [old, now] = this.sides;
    if (this.differing.has(`${a.identity} ${b.identity}`)) return true;
    if (old.partners.get(a.identity)?.has(b.identity)) return false;
    old.partners.set(a.identity, old.partnersOf(a.identity).add(b.identity));
    now.partners.set(b.identity, now.partnersOf(b.identity).add(a.identity));
    queue.push(pair);
    return false;
  }

  /** Notes that a pair differs, and with it those that hold it. */
  private part(pair: Pair): void {
    const [old, now] = this.sides;
    for (let outer: Pair | undefined = pair; outer; outer = outer.parent) {
      const [a, b] = [outer.a.identity, outer.b.identity];
      if (a === undefined || b === undefined) continue;
      if (this.differing.has(`${a} ${b}`)) return;
      this.differing.add(`${a} ${b}`);
      old.partners.get(a)?.delete(b);
      now.partners.get(b)?.delete(a);
    }
  }
}

/** One run's mutable objects, by identity. */
class Side {
  readonly partners = new Map<number, Set<number>>();
  private readonly refs = new Map<number, Ref>();

  constructor(private readonly store: ValueStore) {}

  /** An object's first sighting is a change, so every object passes through here before it is asked for. */
  read(refs: Ref[], step: number): Map<number, Value> {
    const values = new Map<number, Value>();
    for (const ref of refs) {
      const value = this.store.at(ref, step);
      this.refs.set(value.identity!, ref);
      values.set(value.identity!, value);
    }
    return values;
  }

  at(identity: number, step: number): Value {
    return this.store.at(this.refs.get(identity) ?? -1, step);
  }

  partnersOf(identity: number): Set<number> {
    return this.partners.get(identity) ?? new Set();
  }
}

/** Equal in all but the values inside. */
function sameShell(a: Value, b: Value): boolean {
  // Where only one run has an array's cells, they cannot be said to differ.
  if (!a.details.range !== !b.details.range)
    return (
      a.type === b.type &&
      a.details.dtype === b.details.dtype &&
      String(a.details.shape) === String(b.details.shape)
    );
  return (
    a.kind === b.kind &&
    a.type === b.type &&
    a.text === b.text &&
    a.items.length === b.items.length &&
    a.keys.length === b.keys.length &&
    (a.fields === b.fields || a.fields.join() === b.fields.join()) &&
    (a.details === b.details || sameDetails(a.details, b.details))
  );
}

function sameDetails(a: object, b: object): boolean {
  const [old, now] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every(
    (name) =>
      name === "unchecked" ||
      (LATER_DETAILS.includes(name) && !(name in a && name in b)) ||
      JSON.stringify(old![name]) === JSON.stringify(now![name]),
  );
}

function describe(differing: Pair): ValueDifference {
  const pair = differingCell(differing) ?? differing;
  // A key, or a member of a set, has no place of its own to name.
  let shown = pair;
  for (let inner = pair; inner.parent; inner = inner.parent)
    if (inner.index === undefined || inner.parent.b.kind === "set") shown = inner.parent;
  let path = "";
  for (let inner = shown; inner.parent; inner = inner.parent)
    path = accessorOf(inner.parent.b, inner.index!, WHOLE_ROOM) + path;

  // Two values that differ can read alike, as `1` does for an int and for a NumPy integer.
  const forms = [
    (side: "a" | "b") => written(shown[side]),
    (side: "a" | "b") => `${pair[side].type} ${written(pair[side])}`,
    (side: "a" | "b") => JSON.stringify(pair[side].details),
  ];
  const form = forms.find((write) => write("a") !== write("b")) ?? forms[0]!;
  return { path, ...contrast(form("a"), form("b")) };
}

/** A large array is written as its shape, so one whose statistics differ is better told by a cell. */
function differingCell(parent: Pair): Pair | undefined {
  const { a, b } = parent;
  if (!a.details.shape || String(a.details.shape) !== String(b.details.shape)) return undefined;
  if (a.items.length !== b.items.length || written(a) !== written(b)) return undefined;
  const index = a.items.findIndex((cell, at) => cell.text !== b.items[at]!.text);
  return index < 0 ? undefined : { a: a.items[index]!, b: b.items[index]!, parent, index };
}

/** A text is never cut here, since `contrast` looks for the place where two texts part. */
export function written(value: Value): string {
  if (value.details.range?.length) return `${shapeText(value)} from ${value.details.range.join(" to ")}`;
  return valueText(value, hasParts(value) && value.text === undefined ? WHOLE_ROOM : Infinity);
}
