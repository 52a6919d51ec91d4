/** Places for structures other than lists and binary trees: any tree, and any graph. */
import dagre from "@dagrejs/dagre";
import type { SizedBox, Point } from "./box-sizes.js";
import { isForest, startingPoints, successors } from "./structure.js";
import { placeTrees } from "./tree-layout.js";

export interface Placement {
  /** The middle of each box's top edge. */
  places: Map<string, Point>;
  /** Points that take a long arrow round the boxes in its way, by `routeKey`. */
  routes: Map<string, Point[]>;
  /** Boxes stand in rows, each under its parent, rather than wherever their links pull them. */
  rows: boolean;
}

export const GAP = { across: 20, down: 42 };
/** Beyond this, untangling a graph would hold up a step. */
const MAX_UNTANGLED_LINKS = 80;
/** Layers suit a graph that is nearly a tree. With this many links more, they sprawl. */
const MAX_EXTRA_LINKS = 20;

export function routeKey(from: string, to: string): string {
  return `${from}\n${to}`;
}

export function placeInLayers(sizedBoxes: SizedBox[]): Placement {
  const boxes = sizedBoxes.map(({ box }) => box);
  if (isForest(boxes) || boxes.some(({ form }) => form === "cells")) return alongSpanningTree(sizedBoxes);
  const pairs = new Set(boxes.flatMap((box) => successors(box).map((to) => [box.id, to].sort().join())));
  if (pairs.size - boxes.length > MAX_EXTRA_LINKS) return onRing(sizedBoxes);
  return pairs.size > MAX_UNTANGLED_LINKS ? alongSpanningTree(sizedBoxes) : untangled(sizedBoxes);
}

function onRing(sizedBoxes: SizedBox[]): Placement {
  const room = Math.max(...sizedBoxes.map(({ width, height }) => Math.hypot(width, height))) + 4;
  const radius = room / (2 * Math.sin(Math.PI / sizedBoxes.length));
  const places = sizedBoxes.map(({ box, height }, at): [string, Point] => {
    const angle = (2 * Math.PI * at) / sizedBoxes.length;
    return [box.id, { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) - height / 2 }];
  });
  return { places: new Map(places), routes: new Map(), rows: false };
}

/** Children keep their order, which a graph layout would not promise. */
function alongSpanningTree(sizedBoxes: SizedBox[]): Placement {
  interface Branch {
    sized: SizedBox;
    depth: number;
    children: Branch[];
  }
  const waiting = new Map(sizedBoxes.map((sized) => [sized.box.id, sized]));
  const take = (id: string, depth: number): Branch[] => {
    const sized = waiting.get(id);
    waiting.delete(id);
    return sized ? [{ sized, depth, children: [] }] : [];
  };
  const heights: number[] = [];
  const trees = startingPoints(sizedBoxes.map(({ box }) => box)).flatMap(({ id }) => {
    const walk = take(id, 0);
    for (const branch of walk) {
      heights[branch.depth] = Math.max(heights[branch.depth] ?? 0, branch.sized.height);
      branch.children = successors(branch.sized.box).flatMap((child) => take(child, branch.depth + 1));
      walk.push(...branch.children);
    }
    return walk.slice(0, 1);
  });

  const tops = [0];
  for (const height of heights) tops.push(tops.at(-1)! + height + GAP.down);
  const { middles } = placeTrees(
    trees,
    ({ children }) => children,
    ({ sized }) => sized.width,
    GAP.across,
  );
  const places = new Map([...middles].map(([{ sized, depth }, x]) => [sized.box.id, { x, y: tops[depth]! }]));
  return { places, routes: new Map(), rows: true };
}

function untangled(sizedBoxes: SizedBox[]): Placement {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ nodesep: 2 * GAP.across, ranksep: GAP.down + 6, edgesep: GAP.across });
  for (const { box, width, height } of sizedBoxes) graph.setNode(box.id, { width, height });
  for (const { box } of sizedBoxes) {
    for (const to of successors(box))
      if (to !== box.id && !graph.hasEdge(to, box.id)) graph.setEdge(box.id, to, {});
  }
  dagre.layout(graph);
  const placement: Placement = { places: new Map(), routes: new Map(), rows: false };
  // Of a layout and its mirror image, take the one in which first children are more often on the left.
  const across = (id: string): number => (graph.node(id) as Point).x;
  const leaning = sizedBoxes
    .map(({ box }) => successors(box))
    .reduce((sum, ids) => sum + (ids.length ? Math.sign(across(ids.at(-1)!) - across(ids[0]!)) : 0), 0);
  const turned = ({ x, y }: Point): Point => ({ x: leaning < 0 ? -x : x, y });
  for (const { box, height } of sizedBoxes) {
    const { x, y } = turned(graph.node(box.id) as Point);
    placement.places.set(box.id, { x, y: y - height / 2 });
  }
  for (const edge of graph.edges()) {
    const between = (graph.edge(edge) as { points: Point[] }).points.slice(2, -2).map(turned);
    placement.routes.set(routeKey(edge.v, edge.w), between);
    placement.routes.set(routeKey(edge.w, edge.v), between.toReversed());
  }
  return placement;
}
