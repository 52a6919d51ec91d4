/** Columns and rows for linked lists and binary trees. A node moves only when its place has become misleading. */
import type { Box } from "./graph.js";
import { arrivals, isForest, startingPoints, successors } from "./structure.js";

export type Coordinates = ReadonlyMap<string, { column: number; row: number }>;

/** A tree is laid out ahead only up to this size, or its first nodes would lie far apart. */
const MAX_FORESEEN = 24;

/**
 * A reversal turns arrows round between neighbours, so no node moves. `earlier` gives the list as the call
 * found it, for a reader who arrives halfway.
 */
export function placeChains(nodes: Box[], previous: Coordinates, earlier: () => Box[]): Coordinates {
  const stillGood = (coordinates: Coordinates): boolean => {
    if (!covers(coordinates, nodes)) return false;
    const rewiring = [...arrivals(nodes).values()].some((count) => count > 1);
    return rewiring || everyLink(nodes, coordinates, (across, down) => down === 0 && Math.abs(across) === 1);
  };
  if (stillGood(previous)) return previous;
  if (!nodes.some(({ id }) => previous.has(id))) {
    const atEntry = rowsOfChains(earlier(), previous);
    if (stillGood(atEntry)) return atEntry;
  }
  return rowsOfChains(nodes, previous);
}

/**
 * `later` gives the tree some steps on. It is laid out as it will be when it has stopped merely growing, so each
 * node appears in the place that it keeps.
 */
export function placeBinaryTrees(
  nodes: Box[],
  previous: Coordinates,
  later: (steps: number) => Box[],
  remaining: number,
): Coordinates {
  if (fitsTree(previous, nodes) || (covers(previous, nodes) && !isForest(nodes))) return previous;
  const root = byPrevious(nodes, previous, "row")[0]!;
  let best = { tree: nodes, coordinates: inOrder(nodes, previous), steps: 0 };
  // Strides double for as long as the tree has only grown, and halve from the first time that it has not.
  for (
    let stride = 1, doubling = true;
    stride >= 1 && best.tree.length < MAX_FORESEEN;
    stride *= doubling ? 2 : 0.5
  ) {
    const steps = best.steps + stride;
    const tree = steps <= remaining ? later(steps) : [];
    const coordinates = inOrder(tree, previous);
    const grew =
      tree.length <= MAX_FORESEEN && fitsTree(coordinates, best.tree) && coordinates.get(root.id)!.row === 0;
    if (grew && isForest(tree)) best = { tree, coordinates, steps };
    else doubling = false;
  }
  return best.coordinates;
}

function fitsTree(coordinates: Coordinates, nodes: Box[]): boolean {
  return (
    covers(coordinates, nodes) &&
    everyLink(nodes, coordinates, (across, down) => down === 1 && across < 0, "left") &&
    everyLink(nodes, coordinates, (across, down) => down === 1 && across > 0, "right")
  );
}

function covers(coordinates: Coordinates, nodes: Box[]): boolean {
  return nodes.every(({ id }) => coordinates.has(id));
}

function everyLink(
  nodes: Box[],
  coordinates: Coordinates,
  test: (across: number, down: number) => boolean,
  role?: "left" | "right",
): boolean {
  return nodes.every((node) =>
    successors(node, role).every((id) => {
      const [from, to] = [coordinates.get(node.id)!, coordinates.get(id)!];
      return test(to.column - from.column, to.row - from.row);
    }),
  );
}

/** What was on show keeps its order, and what is new comes after it. */
function byPrevious(nodes: Box[], previous: Coordinates, key: "row" | "column"): Box[] {
  const rank = ({ id }: Box): number => previous.get(id)?.[key] ?? Number.MAX_SAFE_INTEGER;
  return startingPoints(nodes.toSorted((a, b) => rank(a) - rank(b)));
}

function rowsOfChains(nodes: Box[], previous: Coordinates): Coordinates {
  const waiting = new Map(nodes.map((node) => [node.id, node]));
  const coordinates = new Map<string, { column: number; row: number }>();
  let row = 0;
  for (const head of byPrevious(nodes, previous, "row")) {
    const chain: string[] = [];
    let id: string | undefined = head.id;
    for (let node; id !== undefined && (node = waiting.get(id)); [id] = successors(node)) {
      waiting.delete(id);
      chain.push(id);
    }
    if (!chain.length) continue;
    // A chain that runs into another ends just short of where it joins.
    const joins = id === undefined ? undefined : coordinates.get(id);
    const first = Math.max(0, (joins?.column ?? 0) - chain.length);
    chain.forEach((member, at) => coordinates.set(member, { column: first + at, row }));
    row++;
  }
  return coordinates;
}

/** A node's column is its rank in order, so all of a left subtree lies to the left and a rotation only lifts. */
function inOrder(nodes: Box[], previous: Coordinates): Coordinates {
  const waiting = new Map(nodes.map((node) => [node.id, node]));
  const coordinates = new Map<string, { column: number; row: number }>();
  let column = 0;
  const visit = (id: string, row: number): void => {
    const node = waiting.get(id);
    if (!node) return;
    waiting.delete(id);
    for (const left of successors(node, "left")) visit(left, row + 1);
    coordinates.set(id, { column: column++, row });
    for (const right of successors(node, "right")) visit(right, row + 1);
  };
  for (const { id } of byPrevious(nodes, previous, "column")) {
    if (!waiting.has(id)) continue;
    visit(id, 0);
    column++;
  }
  return coordinates;
}
