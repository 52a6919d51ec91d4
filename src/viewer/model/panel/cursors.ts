/** The integer variables that a function uses to index a value, so that they can point at its cells. */
import type { LectureFunction } from "../../../trace/format.js";
import type { Variable } from "../../../trace/replay.js";
import type { Cursor, Pointers } from "../values/pointers.js";

/** The names within the brackets that follow one name. */
export interface Subscripts {
  first: Set<string>;
  second: Set<string>;
  pairs: [first: string, second: string][];
}

/** A path of attributes, and the indices that were read from what it leads to. */
export type Read = [path: string, indices: number[]];

export const NAME = /(?<![\p{ID_Continue}.])[\p{ID_Start}_]\p{ID_Continue}*/gu;
const SUBSCRIPT = /(?<![\p{ID_Continue}.])(?=([\p{ID_Continue}.]+)\[([^[\]\n]*)\](?:\[([^[\]\n]*)\])?)/gu;
/** `i`, or `i - 1`. In `r + dr`, neither name is a row. */
const NEAR_A_NAME = /^\s*([\p{ID_Start}_]\p{ID_Continue}*)\s*(?:[+-]\s*\d+\s*)?$/u;

/** By what is indexed: `a[j + 1]` gives a → j, and `self.dp[i][j]` or `self.dp[i, j]` gives self.dp → i, j. */
export function subscripts(source: string, { line, end }: LectureFunction): Map<string, Subscripts> {
  const body = source.split("\n", end).slice(Math.max(0, line - 1));
  const found = new Map<string, Subscripts>();
  for (const [, path, inside, next] of body.join("\n").matchAll(SUBSCRIPT)) {
    const names = found.get(path!) ?? { first: new Set(), second: new Set(), pairs: [] };
    found.set(path!, names);
    const axes = next === undefined ? inside!.split(",") : [inside!, next];
    if (axes.length === 1 || inside!.includes("(")) {
      for (const [name] of inside!.matchAll(NAME)) names.first.add(name);
    } else if (axes.length === 2) {
      const [row, column] = axes.map((axis) => NEAR_A_NAME.exec(axis)?.[1]);
      if (row) names.first.add(row);
      if (column) names.second.add(column);
      if (row && column && !names.pairs.some(([a, b]) => a === row && b === column))
        names.pairs.push([row, column]);
    }
  }
  return found;
}

/** The pointers into each variable that has any. */
export function pointersAmong(
  variables: readonly Pick<Variable, "name" | "value">[],
  indexing: ReadonlyMap<string, Subscripts>,
  reads: readonly Read[] = [],
): Record<string, Pointers> {
  const integers = new Map<string, number>();
  for (const { name, value } of variables) if (value.kind === "int") integers.set(name, Number(value.text));
  const cursorsOf = (names: ReadonlySet<string>): Cursor[] => {
    const cursors = new Map<number, string>();
    for (const [name, index] of integers)
      if (names.has(name)) cursors.set(index, cursors.has(index) ? `${cursors.get(index)} ${name}` : name);
    return [...cursors];
  };
  const all: Pointers = {};
  const at = (path: string): Pointers => {
    // A marked attribute is a variable of its own, named by its whole path.
    const names = variables.some(({ name }) => name === path) ? [path] : path.split(".");
    return names.reduce(
      (outer: Pointers, name) => ((outer.fields ??= Object.create(null))[name] ??= {}),
      all,
    );
  };
  for (const [path, { first, second, pairs }] of indexing) {
    if (!first.size && !second.size) continue;
    Object.assign(at(path), {
      cursors: cursorsOf(first),
      columns: second.size ? cursorsOf(second) : undefined,
      cells: pairs
        .map((pair) => pair.map((name) => integers.get(name)))
        .filter((cell) => !cell.includes(undefined)),
      room: [...first].join(" ").length,
    });
  }
  for (const [path, indices] of reads) (at(path).reads ??= []).push(indices);
  return all.fields ?? Object.create(null);
}
