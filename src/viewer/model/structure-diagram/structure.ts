/** What kind of structure a graph is. It is judged by its fields, so a half-done rewiring does not alter it. */
import type { Box, Graph, Slot } from "./graph.js";

type Role = "value" | "left" | "right" | "back" | "forward";

export interface Structure {
  topology: "chain" | "binary" | "other";
  /** The linked nodes, and what holds them from outside, such as a `LinkedList` with its `head`. */
  nodes: Box[];
  holders: Box[];
}

export function roleOf({ label, text }: Slot): Role {
  if (text !== undefined) return "value";
  if (/^_*(parent|prev)/i.test(label)) return "back";
  if (/^_*(left|l$|lchild)/i.test(label)) return "left";
  if (/^_*(right|r$|rchild)/i.test(label)) return "right";
  return "forward";
}

/** The boxes that a box leads on to, left before right; links back to a parent do not count. */
export function successors(box: Box, only?: Role): string[] {
  return box.slots
    .filter((slot) => (only ? roleOf(slot) === only : roleOf(slot) !== "back"))
    .sort((a, b) => Number(roleOf(b) === "left") - Number(roleOf(a) === "left"))
    .flatMap(({ links }) => links.map(({ to }) => to));
}

export function arrivals(boxes: readonly Box[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const id of boxes.flatMap((box) => successors(box))) counts.set(id, (counts.get(id) ?? 0) + 1);
  return counts;
}

/** Boxes to start walking from: first those that nothing leads to, then any, for the sake of cycles. */
export function startingPoints(boxes: readonly Box[]): Box[] {
  const reached = arrivals(boxes);
  return boxes.toSorted((a, b) => Number(reached.has(a.id)) - Number(reached.has(b.id)));
}

/** No box is reached twice, and there is no cycle. */
export function isForest(boxes: readonly Box[]): boolean {
  const reached = arrivals(boxes);
  if ([...reached.values()].some((count) => count > 1)) return false;
  const byId = new Map(boxes.map((box) => [box.id, box]));
  const walk = boxes.filter(({ id }) => !reached.has(id));
  for (const box of walk) walk.push(...successors(box).flatMap((id) => byId.get(id) ?? []));
  return walk.length === boxes.length;
}

export function structureOf({ boxes }: Graph): Structure {
  const all = [...boxes.values()];
  const isNode = (box: Box): boolean =>
    box.form === "record" &&
    (box.slots.some((slot) => slot.text === undefined && /^_*(next|left|right)/i.test(slot.label)) ||
      successors(box).some((id) => boxes.get(id)!.type === box.type));
  const nodeTypes = new Set(all.filter(isNode).map(({ type }) => type));
  const nodes = all.filter(({ type, form }) => form === "record" && nodeTypes.has(type));
  const holders = all.filter((box) => !nodes.includes(box));
  const reached = arrivals(all);
  if (nodes.length && !holders.some(({ id }) => reached.has(id))) {
    const onward = nodes.map(({ slots }) =>
      slots.filter((slot) => !["value", "back"].includes(roleOf(slot))),
    );
    const roles = onward.flat().map((slot) => (slot.many ? "many" : roleOf(slot)));
    if (roles.every((role) => role === "left" || role === "right"))
      return { topology: "binary", nodes, holders };
    if (roles.every((role) => role === "forward") && onward.every(({ length }) => length <= 1))
      return { topology: "chain", nodes, holders };
  }
  return { topology: "other", nodes: all, holders: [] };
}
