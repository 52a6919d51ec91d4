/** A graph written as a dict from each vertex to its neighbours, as most courses write one. */
import type { Value } from "../../../trace/values/store.js";
import { hasParts, isContainer, isInstance } from "../../../trace/values/kinds.js";

interface Neighbour {
  vertex: Value;
  weight?: Value;
}

/** For each key, its neighbours; `undefined` if the value is no such graph. */
export function adjacencyOf(value: Value): Neighbour[][] | undefined {
  if (value.kind !== "dict" || isInstance(value) || value.keys.length < 2) return undefined;
  if (!value.keys.every(({ kind }) => kind === "str" || kind === "int")) return undefined;
  if (!value.items.every((item) => isContainer(item) && !isInstance(item))) return undefined;
  const lists = value.items.map(({ kind, keys, items }) =>
    items.map((item, at): Neighbour => {
      if (kind === "dict") return { vertex: keys[at]!, weight: item };
      const [vertex, weight, more] = item.items;
      return vertex && weight && !more ? { vertex, weight } : { vertex: item };
    }),
  );
  const all = lists.flat();
  const { kind } = value.keys[0]!;
  if (all.some(({ vertex, weight }) => vertex.kind !== kind || (weight && hasParts(weight))))
    return undefined;
  // Named vertices without neighbours are often left out. Small numbers match by chance, so all of them must.
  const keys = new Set(value.keys.map(({ text }) => text));
  const known = all.filter(({ vertex }) => keys.has(vertex.text)).length;
  return known > 0 && known >= all.length * (kind === "str" ? 0.5 : 1) ? lists : undefined;
}
