/** Which items of a sequence, or of one dimension of an array, were recorded and which of those are drawn. */
import type { Value } from "./store.js";
import { lengthOf } from "./kinds.js";

export interface Axis {
  length: number;
  recorded: number;
  /** How many of the recorded items come before the missing ones. */
  gap: number;
}

/** A recorded item, by its place among the recorded ones and by its index in Python. */
export interface Place {
  at: number;
  index: number;
}

export interface Gap {
  /** How many items are not drawn here. */
  skipped: number;
  /** The recorded ones among them, from `from` up to but without `to`. */
  from: number;
  to: number;
}

/** The axis of a container's items, or of a vector's cells. */
export function axisOf(container: Value): Axis {
  if (container.details.shape?.length === 1) return axesOf(container)[0]!;
  const recorded = container.items.length;
  return { length: lengthOf(container), recorded, gap: container.details.gap ?? recorded };
}

/** One axis for each dimension of an array or table. */
export function axesOf({ details: { shape = [], shown = shape } }: Value): Axis[] {
  return shape.map((length, dimension) => {
    const recorded = shown[dimension] ?? length;
    return { length, recorded, gap: Math.ceil(recorded / 2) };
  });
}

export function indexAt({ length, recorded, gap }: Axis, at: number): number {
  return at < gap ? at : at + length - recorded;
}

/** The inverse of `indexAt`; -1 for an item that was not recorded. */
export function placeOf({ length, recorded, gap }: Axis, index: number): number {
  if (index < gap) return index;
  const at = index - (length - recorded);
  return at >= gap && at < recorded ? at : -1;
}

/** Splits a position among cells that are stored row by row into one place for each axis. */
export function placesAt(axes: readonly Axis[], position: number): number[] {
  const places = axes.map(() => 0);
  for (let dimension = axes.length - 1; dimension >= 0; dimension--) {
    const { recorded } = axes[dimension]!;
    places[dimension] = position % recorded;
    position = Math.floor(position / recorded);
  }
  return places;
}

/**
 * At most `limit` items: both ends, and the surroundings of `focus` if it lies between them.
 * Those at the `pinned` indices are drawn besides.
 */
export function fold(axis: Axis, limit: number, focus = -1, pinned: readonly number[] = []): (Place | Gap)[] {
  const { recorded, length } = axis;
  let head = Math.ceil(limit / 2);
  let tail = recorded - (limit - head);
  let reach = -1;
  if (focus >= head && focus < tail) {
    reach = Math.min(Math.floor(limit / 6), 4);
    head -= reach;
    tail += reach + 1;
  }
  const drawn: (Place | Gap)[] = [];
  let last: Place = { at: -1, index: -1 };
  const skipTo = ({ at, index }: Place): void => {
    if (index > last.index + 1) drawn.push({ skipped: index - last.index - 1, from: last.at + 1, to: at });
  };
  for (let at = 0; at < recorded; at++) {
    const folded = recorded > limit && at >= head && at < tail && Math.abs(at - focus) > reach;
    if (folded && !pinned.includes(indexAt(axis, at))) continue;
    const place = { at, index: indexAt(axis, at) };
    skipTo(place);
    drawn.push((last = place));
  }
  skipTo({ at: recorded, index: length });
  return drawn;
}
