/** Sets the names that point into a list on as few lines as keep them clear of each other. */
import type { Cursor } from "../values/pointers.js";

export interface Label {
  index: number;
  text: string;
  /** Which line, from 0. */
  level: number;
}

/** A longer row of names on one item is stacked, since it would stick out of the panel at either end. */
const LONGEST_ROW = 5;
/** A label's padding, in characters. */
const PADDING = 1.2;

/**
 * `pitch` is the distance between items, in characters. With `indexed`, level 0 holds the items' indices, and
 * takes only a label that covers no neighbour's.
 */
export function labelsOf(cursors: readonly Cursor[], pitch: number, indexed = false): Label[] {
  const labels: Label[] = [];
  for (const [index, names] of cursors) {
    for (const text of names.length > LONGEST_ROW ? names.split(" ") : [names]) {
      const touches = (other: Label): boolean =>
        Math.abs(other.index - index) * pitch < (other.text.length + text.length) / 2 + PADDING;
      let level = indexed && text.length + PADDING > pitch ? 1 : 0;
      while (labels.some((other) => other.level === level && touches(other))) level++;
      labels.push({ index, text, level });
    }
  }
  return labels;
}
