/** Lines up two sequences: equal items first, and then similar ones among those between. */
import { diffArrays } from "diff";

/** Positions in the old and the new sequence. One is absent for an item that was added or removed. */
export type Match = [before: number | undefined, after: number | undefined];

/** From 0, for items that are never versions of one another, to 1. */
export type Similarity = (before: number, after: number) => number;

const LEAST_SIMILARITY = 0.3;
/** Both searches are quadratic. Past these sizes, items are matched by position. */
const MOST_EDITS = 1000;
const MOST_COMPARISONS = 20_000;

export function align(before: string[], after: string[], similarity: Similarity): Match[] {
  const matches: Match[] = [];
  let [a, b, removed, added] = [0, 0, 0, 0];
  const matchBetween = () => {
    for (const match of matchSimilar(a, removed, b, added, similarity)) matches.push(match);
    [a, b, removed, added] = [a + removed, b + added, 0, 0];
  };
  const parts = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  if (!parts) [removed, added] = [before.length, after.length];
  for (const part of parts ?? []) {
    if (part.removed) removed += part.count;
    else if (part.added) added += part.count;
    else {
      matchBetween();
      for (let left = part.count; left > 0; left--) matches.push([a++, b++]);
    }
  }
  matchBetween();
  return matches;
}

/** The share of words that two texts have in common; above 0 even if that is none. */
export function likeness(a: string, b: string): number {
  const [old, now] = [a, b].map((text) => new Set(text.slice(0, 4000).match(/[\p{L}\p{N}_]+|\S/gu))) as [
    Set<string>,
    Set<string>,
  ];
  let shared = 0;
  for (const word of old) if (now.has(word)) shared++;
  return Math.max(0.01, (2 * shared) / (old.size + now.size || 1));
}

/** The matches, in order, whose similarities have the largest sum. */
function matchSimilar(a: number, rows: number, b: number, columns: number, similarity: Similarity): Match[] {
  if (rows * columns > MOST_COMPARISONS) {
    return Array.from({ length: Math.max(rows, columns) }, (_, at) => [
      at < rows ? a + at : undefined,
      at < columns ? b + at : undefined,
    ]);
  }
  // An item that has taken the very place of another need not resemble it.
  const least = rows === columns ? Number.MIN_VALUE : LEAST_SIMILARITY;
  const best = Array.from({ length: rows + 1 }, () => new Float64Array(columns + 1));
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      const score = similarity(a + row, b + column);
      const matched = score >= least ? score + best[row + 1]![column + 1]! : 0;
      best[row]![column] = Math.max(matched, best[row + 1]![column]!, best[row]![column + 1]!);
    }
  }
  const matches: Match[] = [];
  for (let row = 0, column = 0; row < rows || column < columns;) {
    const sum = best[row]![column];
    if (row < rows && sum === best[row + 1]![column]) matches.push([a + row++, undefined]);
    else if (sum === best[row]![column + 1]) matches.push([undefined, b + column++]);
    else matches.push([a + row++, b + column++]);
  }
  return matches;
}
