/** Where each box stands. It remembers the last layout, so that as little as possible moves between steps. */
import { type Figure, figureOf, type Point, type Rectangle } from "./box-sizes.js";
import type { Graph } from "./graph.js";
import { type Lattice, placeBinaryTrees, placeChains } from "./list-and-tree-layout.js";
import { GAP, type Placement, placeInLayers } from "./graph-layout.js";
import type { Scene } from "./scene.js";
import { type Structure, structureOf, successors } from "./structure.js";

export type Placed = Figure & Point;

export interface Layout extends Omit<Placement, "places"> {
  shape: Structure["shape"];
  boxes: Map<string, Placed>;

  /** Holds every place used since this structure came into view. */
  bounds: Rectangle;
}

const CHAIN_GAP = { across: 26, down: 76 };

export class Arranger {
  private lattice: Lattice = new Map();
  private layers?: { key: string; placement: Placement };
  private last?: { graph: Graph; layout: Layout };

  arrange({ graph, earlier, later, remaining }: Scene): Layout {
    if (this.last?.graph === graph) return this.last.layout;
    const { shape, nodes, holders } = structureOf(graph);
    const figures = nodes.map((node) => figureOf(node, shape));
    const tops = holders.map((holder) => figureOf(holder, "other"));
    const previous = this.last?.layout;
    const continues = previous?.shape === shape && nodes.some(({ id }) => previous.boxes.has(id));
    if (!continues) this.lattice = new Map();

    if (shape === "chain")
      this.lattice = placeChains(nodes, this.lattice, () => structureOf(earlier()).nodes);
    if (shape === "binary")
      this.lattice = placeBinaryTrees(
        nodes,
        this.lattice,
        (steps) => structureOf(later(steps)).nodes,
        remaining,
      );
    const { places, routes, rows } =
      shape === "other" ? this.inLayers(figures) : this.onLattice(figures, tops, shape);

    const boxes = new Map<string, Placed>();
    for (const figure of [...tops, ...figures]) {
      const { x, y } = places.get(figure.box.id)!;
      boxes.set(figure.box.id, { ...figure, x: x - figure.width / 2, y });
    }
    // The places of nodes still to come count too, so that the picture keeps its size as they arrive.
    const { width = 0, height = 0 } = figures[0] ?? {};
    const coming = [...places].filter(([id]) => !boxes.has(id));
    const bounds = around([
      ...boxes.values(),
      ...coming.map(([, { x, y }]) => ({ x: x - width / 2, y, width, height })),
      ...[...routes.values()].flat().map((point) => ({ ...point, width: 0, height: 0 })),
      ...(continues ? [previous.bounds] : []),
    ]);
    this.last = { graph, layout: { shape, boxes, routes, rows, bounds } };
    return this.last.layout;
  }

  /** Laid out again only when a link changes, or a box's size by more than the gaps can take. */
  private inLayers(figures: Figure[]): Placement {
    const key = figures
      .map(
        ({ box, width, height }) => `${box.id} ${Math.ceil(width / GAP.across)} ${height} ${successors(box)}`,
      )
      .sort()
      .join("\n");
    if (this.layers?.key !== key) this.layers = { key, placement: placeInLayers(figures) };
    return this.layers.placement;
  }

  private onLattice(figures: Figure[], holders: Figure[], shape: "chain" | "binary"): Placement {
    const width = Math.max(...figures.map((figure) => figure.width));
    const height = Math.max(...figures.map((figure) => figure.height));
    // Neighbours in order are never on one level of a tree, so its columns may overlap by half.
    const across = shape === "chain" ? width + CHAIN_GAP.across : (width + GAP.across) / 2;
    const down = height + (shape === "chain" ? CHAIN_GAP.down : GAP.down - 8);
    const places = new Map<string, Point>();
    for (const [id, { column, row }] of this.lattice) places.set(id, { x: column * across, y: row * down });
    let free = -Infinity;
    for (const holder of holders) {
      const targets = successors(holder.box).map((id) => places.get(id)!.x);
      const above = shape === "binary" ? (targets[0] ?? 0) : (holder.width - width) / 2;
      const x = Math.max(above, free + holder.width / 2);
      places.set(holder.box.id, { x, y: -holder.height - GAP.down - (shape === "chain" ? 16 : 0) });
      free = x + holder.width / 2 + GAP.across;
    }
    return { places, routes: new Map(), rows: true };
  }
}

export function around(rectangles: Rectangle[]): Rectangle {
  if (!rectangles.length) return { x: 0, y: 0, width: 0, height: 0 };
  const x = Math.min(...rectangles.map((one) => one.x));
  const y = Math.min(...rectangles.map((one) => one.y));
  return {
    x,
    y,
    width: Math.max(...rectangles.map((one) => one.x + one.width)) - x,
    height: Math.max(...rectangles.map((one) => one.y + one.height)) - y,
  };
}
