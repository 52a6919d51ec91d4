/** The frames of a stack that are drawn. A long recursion is folded to its first and last calls. */
import type { Frame } from "../../../trace/replay.js";

/** Stands for the frames from `from` up to but without `to`. */
export interface Folded {
  from: number;
  to: number;
}

const KEPT = { first: 2, last: 3 };
/** A shorter run of repeated frames is drawn whole. */
const MIN_RUN = 11;

/** Depths and folds, outermost first. The `selected` frame is never folded away. */
export function stackRows(frames: readonly Frame[], selected = -1): (number | Folded)[] {
  const rows: (number | Folded)[] = [];
  const add = (from: number, to: number): void => {
    if (to > from) rows.push(to - from > 1 ? { from, to } : from);
  };
  // A run lasts for as long as a function in it comes again, so functions that call each other make one too.
  const lastOf = new Map(frames.map((frame, depth) => [frame.function, depth]));
  for (let start = 0, end; start < frames.length; start = end) {
    end = start + 1;
    for (let depth = start; depth < end; depth++)
      end = Math.max(end, lastOf.get(frames[depth]!.function)! + 1);
    const [from, to] = end - start < MIN_RUN ? [end, end] : [start + KEPT.first, end - KEPT.last];
    for (let depth = start; depth < from; depth++) rows.push(depth);
    if (selected >= from && selected < to) {
      add(from, selected);
      rows.push(selected);
      add(selected + 1, to);
    } else add(from, to);
    for (let depth = to; depth < end; depth++) rows.push(depth);
  }
  return rows;
}

/** `f`, or `is_even and is_odd`. */
export function foldedNames(frames: readonly Frame[], { from, to }: Folded): string {
  const names = [...new Set(frames.slice(from, to).map((frame) => frame.function.name))];
  return names.length > 2 ? `${names.slice(0, 2).join(", ")} and others` : names.join(" and ");
}
