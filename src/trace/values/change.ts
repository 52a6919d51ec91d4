/** What differs between two states of a value, down to the cell. */
import type { Value } from "./store.js";

export type ChangeMark = "new" | "changed";

export interface Change {
  mark: ChangeMark;
  /** What stood here, if it was changed. */
  before?: Value;
  /** By position among the value's items. Following these never leads in a circle. */
  parts: ReadonlyMap<number, Change>;
  /** Positions among the items of `before` that are gone. */
  removed: readonly number[];
}

const NO_PARTS: ReadonlyMap<number, Change> = new Map();
export const NEW: Change = { mark: "new", parts: NO_PARTS, removed: [] };

export function changedFrom(before: Value): Change {
  return { mark: "changed", before, parts: NO_PARTS, removed: [] };
}

/** The position of the first marked part, or -1. */
export function firstChanged(change?: Change): number {
  return change?.parts.size ? Math.min(...change.parts.keys()) : -1;
}

/** Whether a marked part lies at a position from `from` up to but without `to`. */
export function changedBetween(change: Change | undefined, from: number, to: number): boolean {
  return [...(change?.parts.keys() ?? [])].some((at) => at >= from && at < to);
}

/** So many of a value's cells changed that framing each would only hide them. */
export function isThroughout(changed: number, cells: number): boolean {
  return changed > 3 && changed * 2 > cells;
}
