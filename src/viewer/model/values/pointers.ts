/** The parts of a value that the code refers to at a step. */

/** An index, and the names that hold it: `[3, "i j"]`. */
export type Cursor = [index: number, names: string];

export interface Pointers {
  /** Into a sequence, or at the rows of a grid. */
  cursors?: Cursor[];
  columns?: Cursor[];
  /** Where two cursors that are used together meet, as `i` and `j` in `dp[i][j]`. */
  cells?: [row: number, column: number][];
  /** The longest text that the cursors could come to, so that room can be kept for it. */
  room?: number;
  /** What this line read, each as one index for each level. An entry of a dict goes by its position. */
  reads?: number[][];
  /** The same for an object's attributes. */
  fields?: Record<string, Pointers>;
}

export const NO_POINTERS: Pointers = {};

/** Those of one attribute, item or entry. */
export function pointersWithin({ fields, reads }: Pointers, part: string | number): Pointers | undefined {
  if (typeof part === "string") return fields && Object.hasOwn(fields, part) ? fields[part] : undefined;
  const deeper = reads?.filter((path) => path.length > 1 && path[0] === part).map((path) => path.slice(1));
  return deeper?.length ? { reads: deeper } : undefined;
}

export function wasRead({ reads }: Pointers, first: number, second?: number): boolean {
  return reads?.some((path) => path[0] === first && path[1] === second) ?? false;
}
