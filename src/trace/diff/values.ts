/** Compares the values of two runs. */
import type { Ref } from "../stored-values.js";
import { pythonString } from "../python-repr.js";
import type { Value, ValueStore } from "../values.js";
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

const BRIEF_LENGTH = 2000;

/**
 * Remembers which mutable objects were found equal. They stay so until one changes, so a step costs
 * only what it changed, and a cycle ends the walk.
 */
export class ValueMatcher {
  private readonly sides: [Side, Side];

  constructor(before: ValueStore, after: ValueStore) {
    this.sides = [new Side(before), new Side(after)];
  }

  /** Whether all that was equal still is, after these objects changed at `step`. If not, all is forgotten. */
  recheck(step: number, changedBefore: Ref[], changedAfter: Ref[]): boolean {
    const [old, now] = this.sides;
    const [a, b] = [old.read(changedBefore, step), now.read(changedAfter, step)];
    const pairs: Pair[] = [];
    for (const [identity, value] of a)
      for (const partner of old.partnersOf(identity))
        pairs.push({ a: value, b: b.get(partner) ?? now.at(partner, step) });
    for (const [identity, value] of b)
      for (const partner of now.partnersOf(identity))
        if (!a.has(partner)) pairs.push({ a: old.at(partner, step), b: value });
    return !this.walk(pairs);
  }

  difference(a: Value | undefined, b: Value | undefined): ValueDifference | undefined {
    if (!a || !b) return { path: "", ...contrast(a && brief(a), b && brief(b)) };
    const pair = this.isNew(a, b) ? this.walk([{ a, b }]) : undefined;
    return pair && describe(pair);
  }

  /** Breadth first, since a linked structure can be deeper than the call stack. */
  private walk(queue: Pair[]): Pair | undefined {
    for (const pair of queue) {
      const { a, b } = pair;
      if (!sameShell(a, b)) {
        for (const side of this.sides) side.partners.clear();
        return pair;
      }
      a.keys.forEach((key, index) => this.enqueue(queue, key, b.keys[index]!, pair));
      a.items.forEach((item, index) => this.enqueue(queue, item, b.items[index]!, pair, index));
    }
    return undefined;
  }

  private enqueue(queue: Pair[], a: Value, b: Value, parent: Pair, index?: number): void {
    const plain = a.identity === undefined && a.items.length === 0;
    if (plain ? !sameShell(a, b) : this.isNew(a, b)) queue.push({ a, b, parent, index });
  }

  private isNew({ identity: a }: Value, { identity: b }: Value): boolean {
    if (a === undefined || b === undefined) return true;
    const [old, now] = this.sides;
    if (old.partners.get(a)?.has(b)) return false;
    old.partners.set(a, old.partnersOf(a).add(b));
    now.partners.set(b, now.partnersOf(b).add(a));
    return true;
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
  return (
    a.kind === b.kind &&
    a.type === b.type &&
    a.text === b.text &&
    a.items.length === b.items.length &&
    a.keys.length === b.keys.length &&
    (a.fields === b.fields || a.fields.join() === b.fields.join()) &&
    (a.details === b.details || JSON.stringify(a.details) === JSON.stringify(b.details))
  );
}

function describe(pair: Pair): ValueDifference {
  // A key, or a member of a set, has no place of its own to name.
  let shown = pair;
  for (let inner = pair; inner.parent; inner = inner.parent)
    if (inner.index === undefined || ["set", "table"].includes(inner.parent.b.kind)) shown = inner.parent;
  let path = "";
  for (let inner = shown; inner.parent; inner = inner.parent)
    path = accessor(inner.parent.b, inner.index!) + path;

  const forms = [
    brief,
    (value: Value) => `${value.type} ${brief(value)}`,
    (value: Value) => JSON.stringify(value.details),
  ];
  const form = forms.find((write) => write(shown.a) !== write(shown.b)) ?? brief;
  return { path, ...contrast(form(shown.a), form(shown.b)) };
}

function accessor(container: Value, index: number): string {
  const { kind, fields, keys, items, details } = container;
  if (kind === "object") return `.${fields[index]}`;
  if (kind === "dict") return `[${brief(keys[index]!)}]`;
  if (kind === "array") {
    const shape = details.shape ?? [items.length];
    let rest = index;
    const position = (details.shown ?? shape).toReversed().map((size, fromLast) => {
      const at = rest % size;
      rest = Math.floor(rest / size);
      return at < Math.ceil(size / 2) ? at : at + shape[shape.length - 1 - fromLast]! - size;
    });
    return position.length > 0 ? `[${position.reverse().join(", ")}]` : "";
  }
  const pastGap = details.length !== undefined && index >= (details.gap ?? items.length);
  return `[${pastGap ? index + details.length! - items.length : index}]`;
}

/** Roughly as Python would write it, two levels deep. */
export function brief(value: Value, depth = 0): string {
  const { kind, type, text, items, keys, fields, details } = value;
  if (kind === "str") return pythonString(text ?? "");
  if (text !== undefined) return text;
  if (kind === "unseen" || depth > 2) return "…";
  let inside = "";
  for (let index = 0; index < items.length && inside.length < BRIEF_LENGTH; index++) {
    const label =
      kind === "dict" ? `${brief(keys[index]!, depth + 1)}: ` : kind === "object" ? `${fields[index]}=` : "";
    inside += `${index ? ", " : ""}${index === details.gap ? "…, " : ""}${label}${brief(items[index]!, depth + 1)}`;
  }
  if (kind === "array" || kind === "table") return `${type}(${details.shape?.join("×") ?? ""}: ${inside})`;
  if (kind === "dict" || kind === "set") return `{${inside}}`;
  return type === "list" ? `[${inside}]` : `${type === "tuple" ? "" : type}(${inside})`;
}
