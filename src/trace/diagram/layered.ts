/** Places for structures other than lists and binary trees: any tree, and any graph. */
import dagre from "@dagrejs/dagre";
import type { Figure, Point } from "./figures.js";
import { isForest, startingPoints, successors } from "./shapes.js";

export interface Placement {
  /** The middle of each box's top edge. */
  places: Map<string, Point>;
  /** Points that take a long arrow round the boxes in its way, by `routeKey`. */
  routes: Map<string, Point[]>;
}

export const GAP = { across: 20, down: 42 };
/** Beyond this, untangling a graph would hold up a step, so it is drawn along a spanning tree. */
const MAX_UNTANGLED_LINKS = 150;

export function routeKey(from: string, to: string): string {
  return `${from}\n${to}`;
}

export function placeInLayers(figures: Figure[]): Placement {
  const boxes = figures.map(({ box }) => box);
  const links = boxes.flatMap((box) => successors(box)).length;
  return isForest(boxes) || links > MAX_UNTANGLED_LINKS ? alongSpanningTree(figures) : untangled(figures);
}

/** Children keep their order, which a graph layout would not promise. */
function alongSpanningTree(figures: Figure[]): Placement {
  interface Branch {
    figure: Figure;
    depth: number;
    children: Branch[];
  }
  const waiting = new Map(figures.map((figure) => [figure.box.id, figure]));
  const take = (id: string, depth: number): Branch[] => {
    const figure = waiting.get(id);
    waiting.delete(id);
    return figure ? [{ figure, depth, children: [] }] : [];
  };
  const heights: number[] = [];
  const trees = startingPoints(figures.map(({ box }) => box)).flatMap(({ id }) => {
    const walk = take(id, 0);
    for (const branch of walk) {
      heights[branch.depth] = Math.max(heights[branch.depth] ?? 0, branch.figure.height);
      branch.children = successors(branch.figure.box).flatMap((child) => take(child, branch.depth + 1));
      walk.push(...branch.children);
    }
    return walk.slice(0, 1);
  });

  const places = new Map<string, Point>();
  const breadth = (branches: Branch[]): number => branches.reduce((sum, branch) => sum + span(branch), 0);
  const spans = new Map<Branch, number>();
  const span = (branch: Branch): number => {
    if (!spans.has(branch))
      spans.set(branch, Math.max(branch.figure.width + GAP.across, breadth(branch.children)));
    return spans.get(branch)!;
  };
  const put = (branches: Branch[], middle: number, y: number): void => {
    let left = middle - breadth(branches) / 2;
    for (const branch of branches) {
      const x = left + span(branch) / 2;
      places.set(branch.figure.box.id, { x, y });
      put(branch.children, x, y + heights[branch.depth]! + GAP.down);
      left += span(branch);
    }
  };
  put(trees, breadth(trees) / 2, 0);
  return { places, routes: new Map() };
}

function untangled(figures: Figure[]): Placement {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ nodesep: 2 * GAP.across, ranksep: GAP.down + 6, edgesep: GAP.across });
  for (const { box, width, height } of figures) graph.setNode(box.id, { width, height });
  for (const { box } of figures) {
    for (const to of successors(box))
      if (to !== box.id && !graph.hasEdge(to, box.id)) graph.setEdge(box.id, to, {});
  }
  dagre.layout(graph);
  const placement: Placement = { places: new Map(), routes: new Map() };
  for (const { box, height } of figures) {
    const { x, y } = graph.node(box.id) as Point;
    placement.places.set(box.id, { x, y: y - height / 2 });
  }
  for (const edge of graph.edges()) {
    const between = (graph.edge(edge) as { points: Point[] }).points.slice(2, -2);
    placement.routes.set(routeKey(edge.v, edge.w), between);
    placement.routes.set(routeKey(edge.w, edge.v), between.toReversed());
  }
  return placement;
}
