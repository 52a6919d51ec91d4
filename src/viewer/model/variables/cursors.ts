/** The integer variables that a function uses to index a list, so that they can point at its cells. */
import type { LectureFunction } from "../../../trace/format.js";
import type { Variable } from "../../../trace/replay.js";

/** An index, and the names that hold it: `[3, "i j"]`. */
export type Cursor = [index: number, names: string];

/** For each name that the function subscripts, the names within the brackets: `a[j + 1]` gives a → j. */
export function subscripts(source: string, { line, end }: LectureFunction): Map<string, Set<string>> {
  const body = source.split("\n", end).slice(line).join("\n");
  const found = new Map<string, Set<string>>();
  for (const [, list, inside] of body.matchAll(
    /(?<![\p{ID_Continue}.])(\p{ID_Continue}+)\[([^[\]\n]*)\]/gu,
  )) {
    const names = found.get(list!) ?? new Set();
    for (const [name] of inside!.matchAll(/(?<![\p{ID_Continue}.])\p{ID_Continue}+/gu)) names.add(name);
    found.set(list!, names);
  }
  return found;
}

export function cursorsAmong(variables: readonly Variable[], names?: ReadonlySet<string>): Cursor[] {
  const cursors = new Map<number, string>();
  for (const { name, value } of variables) {
    if (value.kind !== "int" || !names?.has(name)) continue;
    const index = Number(value.text);
    cursors.set(index, cursors.has(index) ? `${cursors.get(index)} ${name}` : name);
  }
  return [...cursors];
}
