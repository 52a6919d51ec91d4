/** Where each box stands. It remembers the last layout, so that as little as possible moves between steps. */
import { type SizedBox, measureBox, type Placed, type Point, type Rectangle } from "./box-sizes.js";
import type { Graph } from "./graph.js";
import { type Coordinates, placeBinaryTrees, placeChains } from "./list-and-tree-layout.js";
import { GAP, type Placement, placeInLayers } from "./graph-layout.js";
import type { Scene } from "./scene.js";
import { type Structure, structureOf, successors } from "./structure.js";

export interface Layout extends Omit<Placement, "places"> {
  topology: Structure["topology"];
  boxes: Map<string, Placed>;

  /** Holds every place used since this structure came into view. */
  bounds: Rectangle;
}

const CHAIN_GAP = { across: 26, down: 76 };

export class Arranger {
  private coordinates: Coordinates = new Map();
  private layers?: { key: string; placement: Placement };
  private last?: { graph: Graph; layout: Layout };

  arrange({ graph, earlier, later, remaining }: Scene): Layout {
    if (this.last?.graph === graph) return this.last.layout;
    const { topology, nodes, holders } = structureOf(graph);
    const sizedBoxes = nodes.map((node) => measureBox(node, topology));
    const tops = holders.map((holder) => measureBox(holder, "other"));
    const previous = this.last?.layout;
    const continues = previous?.topology === topology && nodes.some(({ id }) => previous.boxes.has(id));
    if (!continues) this.coordinates = new Map();

    if (topology === "chain")
      this.coordinates = placeChains(nodes, this.coordinates, () => structureOf(earlier()).nodes);
    if (topology === "binary")
      this.coordinates = placeBinaryTrees(
        nodes,
        this.coordinates,
        (steps) => structureOf(later(steps)).nodes,
        remaining,
      );
    const { places, routes, rows } =
      topology === "other" ? this.inLayers(sizedBoxes) : this.inColumnsAndRows(sizedBoxes, tops, topology);

    const boxes = new Map<string, Placed>();
    for (const sized of [...tops, ...sizedBoxes]) {
      const { x, y } = places.get(sized.box.id)!;
      boxes.set(sized.box.id, { ...sized, x: x - sized.width / 2, y });
    }
    // The places of nodes still to come count too, so that the picture keeps its size as they arrive.
    const { width = 0, height = 0 } = sizedBoxes[0] ?? {};
    const coming = [...places].filter(([id]) => !boxes.has(id));
    const bounds = around([
      ...boxes.values(),
      ...coming.map(([, { x, y }]) => ({ x: x - width / 2, y, width, height })),
      ...[...routes.values()].flat().map((point) => ({ ...point, width: 0, height: 0 })),
      ...(continues ? [previous.bounds] : []),
    ]);
    this.last = { graph, layout: { topology, boxes, routes, rows, bounds } };
    return this.last.layout;
  }

  /** Laid out again only when a link changes, or a box's size by more than the gaps can take. */
  private inLayers(sizedBoxes: SizedBox[]): Placement {
    const key = sizedBoxes
      .map(
        ({ box, width, height }) => `${box.id} ${Math.ceil(width / GAP.across)} ${height} ${successors(box)}`,
      )
      .sort()
      .join("\n");
    if (this.layers?.key !== key) this.layers = { key, placement: placeInLayers(sizedBoxes) };
    return this.layers.placement;
  }

  private inColumnsAndRows(
    sizedBoxes: SizedBox[],
    holders: SizedBox[],
    topology: "chain" | "binary",
  ): Placement {
    const width = Math.max(...sizedBoxes.map((sized) => sized.width));
    const height = Math.max(...sizedBoxes.map((sized) => sized.height));
    // Neighbours in order are never on one level of a tree, so its columns may overlap by half.
    const across = topology === "chain" ? width + CHAIN_GAP.across : (width + GAP.across) / 2;
    const down = height + (topology === "chain" ? CHAIN_GAP.down : GAP.down - 8);
    const places = new Map<string, Point>();
    for (const [id, { column, row }] of this.coordinates)
      places.set(id, { x: column * across, y: row * down });
    let free = -Infinity;
    for (const holder of holders) {
      const targets = successors(holder.box).map((id) => places.get(id)!.x);
      const above = topology === "binary" ? (targets[0] ?? 0) : (holder.width - width) / 2;
      const x = Math.max(above, free + holder.width / 2);
      places.set(holder.box.id, { x, y: -holder.height - GAP.down - (topology === "chain" ? 16 : 0) });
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
