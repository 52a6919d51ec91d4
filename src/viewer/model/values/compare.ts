/** Finds the `Change` between two states of a value. */
import type { Value } from "../../../trace/values/store.js";
import { type Change, changedFrom, NEW } from "../../../trace/values/change.js";
import { hasParts, isInstance, lengthOf, missingFrom } from "../../../trace/values/kinds.js";
import { ADDED, match, UNKNOWN } from "./matching.js";

/** Tuples have no identity to stop the walk, and can share their halves without end. */
const MAX_PAIRS = 20_000;

interface Pair {
  before: Value;
  after: Value;
  depth: number;
  /** Lies within an instance that took the place of another. */
  replaced: boolean;
  parents: [Pair, position: number][];
  /** Children not yet known to be free of cycles. */
  waiting: number;
  change?: Change & { parts: Map<number, Change> };
}

/** Walks both values breadth first, each pair of objects once, so cycles and long chains are safe. */
export function compare(before: Value, after: Value): Change | undefined {
  if (!comparable(before, after)) return differ(before, after) ? changedFrom(before) : undefined;
  const pairs: Pair[] = [{ before, after, depth: 0, replaced: false, parents: [], waiting: 0 }];
  const known = new Map([[keyOf(before, after), pairs[0]!]]);
  for (const pair of pairs) {
    examine(pair, (old, now, position, replaced) => {
      const key = keyOf(old, now);
      let child = key ? known.get(key) : undefined;
      if (!child) {
        if (pairs.length >= MAX_PAIRS) return;
        child = { before: old, after: now, depth: pair.depth + 1, replaced, parents: [], waiting: 0 };
        pairs.push(child);
        known.set(key, child);
      }
      child.parents.push([pair, position]);
      pair.waiting++;
    });
  }
  spread(pairs);
  return pairs[0]!.change;
}

function examine(
  pair: Pair,
  descend: (before: Value, after: Value, position: number, replaced: boolean) => void,
): void {
  const { before, after } = pair;
  // Plain containers count by content alone: those that a hook returns have no lasting identity.
  const replaced = isInstance(after) && before.identity !== after.identity;
  if (replaced || outline(before) !== outline(after) || summariesDiffer(before, after)) changeOf(pair);
  if (replaced && pair.replaced) return;
  const matches = match(before, after);
  let latest = -1;
  matches.forEach((earlier, position) => {
    if (earlier === UNKNOWN) return;
    if (earlier === ADDED) return void changeOf(pair).parts.set(position, NEW);
    if (earlier < latest && after.kind !== "set") changeOf(pair);
    latest = earlier;
    const [old, now] = [before.items[earlier]!, after.items[position]!];
    if (comparable(old, now)) descend(old, now, position, replaced || pair.replaced);
    else if (differ(old, now)) changeOf(pair).parts.set(position, changedFrom(old));
  });
  if (pair.change && !after.details.shape && !missingFrom(before) && !missingFrom(after)) {
    const kept = new Set(matches);
    pair.change.removed = [...before.items.keys()].filter((position) => !kept.has(position));
  }
}

/**
 * Passes marks from parts to wholes. In a cycle everything reaches everything, and marking it all would say
 * nothing, so there a mark travels only along the shortest ways from the variable.
 */
function spread(pairs: Pair[]): void {
  const acyclic = pairs.filter(({ waiting }) => !waiting);
  for (const pair of acyclic) {
    for (const [parent, position] of pair.parents) {
      if (pair.change) changeOf(parent).parts.set(position, pair.change);
      if (!--parent.waiting) acyclic.push(parent);
    }
  }
  for (const pair of pairs.filter(({ waiting }) => waiting).reverse()) {
    for (const [parent, position] of pair.parents)
      if (pair.change && parent.depth < pair.depth) changeOf(parent).parts.set(position, pair.change);
  }
}

function changeOf(pair: Pair): NonNullable<Pair["change"]> {
  return (pair.change ??= { mark: "changed", before: pair.before, parts: new Map(), removed: [] });
}

function keyOf(before: Value, after: Value): string {
  return before.identity && after.identity ? `${before.identity} ${after.identity}` : "";
}

function comparable(before: Value, after: Value): boolean {
  return before.kind === after.kind && hasParts(after);
}

function differ(before: Value, after: Value): boolean {
  if (before.kind === "unseen" || after.kind === "unseen") return false;
  return (
    before.kind !== after.kind ||
    before.type !== after.type ||
    before.text !== after.text ||
    before.details.length !== after.details.length
  );
}

/** All about a value but its parts. */
function outline(value: Value): string {
  const { shape, dtype, notes } = value.details;
  return `${value.type} ${value.text} ${shape ? JSON.stringify([shape, dtype, notes]) : lengthOf(value)}`;
}

/** The tracer drops a summary that has become too costly, and makes thumbnails coarser. Neither is a change. */
function summariesDiffer({ details: a }: Value, { details: b }: Value): boolean {
  if (a.stats && b.stats && JSON.stringify(a.stats) !== JSON.stringify(b.stats)) return true;
  if (String(a.range) !== String(b.range) && b.range) return true;
  const [old, now] = [a.thumbnail?.pixels, b.thumbnail?.pixels];
  return old?.length === now?.length && old !== now;
}
