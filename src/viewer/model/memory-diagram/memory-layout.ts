/** Frames on the left, objects on the right. An object keeps its place for as long as nothing grows into it. */
import { type Placed, type Point, type SizedBox, TITLE_HEIGHT } from "../structure-diagram/box-sizes.js";
import type { Box } from "../structure-diagram/graph.js";
import { roleOf } from "../structure-diagram/structure.js";
import { isStrip, measureMemoryBox, ROW_HEIGHT } from "./memory-boxes.js";
import { GLOBALS, type Memory } from "./memory-graph.js";

export interface MemoryLayout {
  boxes: Map<string, Placed>;
  width: number;
  height: number;
}

const GAP = { frames: 10, toObjects: 52, across: 34, down: 12, chain: 20 };
/** Once the objects that have gone have left this much height empty, the rest close up. */
const MAX_SLACK = 240;

export class MemoryArranger {
  private last = new Map<string, Placed>();

  /** Room for `globals` rows is kept above the frames, which would otherwise drop when a call uses one. */
  constructor(
    private readonly frameWidth: number,
    private globals: number,
  ) {}

  arrange(memory: Memory): MemoryLayout {
    this.globals = Math.max(this.globals, memory.boxes.get(GLOBALS)?.slots.length ?? 0);
    const [kept, fresh] = [this.best(memory, this.last), this.best(memory, new Map())];
    const layout =
      kept.height - fresh.height > MAX_SLACK || kept.width - fresh.width > MAX_SLACK / 2 ? fresh : kept;
    this.last = layout.boxes;
    return layout;
  }

  /** Halfway through a reversal, a list reads best in the order in which its nodes were made. */
  private best(memory: Memory, earlier: ReadonlyMap<string, Placed>): MemoryLayout {
    const byLinks = this.place(memory, earlier, false);
    if (!longLinks(byLinks)) return byLinks;
    const byAge = this.place(memory, earlier, true);
    return longLinks(byAge) < longLinks(byLinks) ? byAge : byLinks;
  }

  private place(memory: Memory, earlier: ReadonlyMap<string, Placed>, byAge: boolean): MemoryLayout {
    const boxes = new Map<string, Placed>();
    let top = this.globals ? TITLE_HEIGHT + this.globals * ROW_HEIGHT + GAP.frames : 0;
    for (const id of memory.frames) {
      const sized = measureMemoryBox(memory.boxes.get(id)!, this.frameWidth);
      const y = id === GLOBALS ? 0 : top;
      boxes.set(id, { ...sized, x: 0, y });
      top = Math.max(top, y + sized.height + GAP.frames);
    }
    const objects: Placed[] = [];
    const put = (box: Box, wanted: Point): void => {
      const placed = firstFree(measureMemoryBox(box), wanted, objects);
      objects.push(placed);
      boxes.set(box.id, placed);
    };
    const staying = [...earlier.values()].filter(({ box }) => memory.boxes.has(box.id) && !boxes.has(box.id));
    for (const { box, x, y } of staying.sort((a, b) => a.y - b.y || a.x - b.x))
      put(memory.boxes.get(box.id)!, { x, y });

    const visited = new Set<string>();
    const visit = (id: string): void => {
      if (visited.has(id)) return;
      visited.add(id);
      const source = boxes.get(id)!;
      for (const { slot, y } of source.fields) {
        const target = memory.boxes.get(slot.links[0]?.to ?? "");
        if (!target) continue;
        if (!boxes.has(target.id) && byAge && source.x === 0) {
          const nodes = [...memory.boxes.values()].filter(
            (box) => !boxes.has(box.id) && continuesChain(box, target),
          );
          let next = source.y + y - TITLE_HEIGHT;
          for (const node of nodes.sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }))) {
            put(node, { x: this.frameWidth + GAP.toObjects, y: next });
            next = objects.at(-1)!.y + objects.at(-1)!.height + GAP.chain;
          }
        }
        if (!boxes.has(target.id)) {
          if (source.x === 0)
            put(target, { x: this.frameWidth + GAP.toObjects, y: source.y + y - TITLE_HEIGHT });
          else if (continuesChain(source.box, target))
            put(target, { x: source.x, y: source.y + source.height + GAP.chain });
          else put(target, { x: source.x + source.width + GAP.across, y: source.y });
        }
        visit(target.id);
      }
    };
    memory.frames.forEach(visit);
    const all = [...boxes.values()];
    return {
      boxes,
      width: Math.max(...all.map(({ x, width }) => x + width)),
      height: Math.max(...all.map(({ y, height }) => y + height)),
    };
  }
}

/** A linked list runs downwards, where every node can be reached from the frames without crossing another. */
function continuesChain(source: Box, target: Box): boolean {
  const branches = source.slots.some(({ label }) => ["left", "right"].includes(roleOf({ label, links: [] })));
  return source.form === "record" && source.type === target.type && source.type !== "dict" && !branches;
}

/** How many links of linked lists pass a node by. */
function longLinks({ boxes }: MemoryLayout): number {
  const links = [...boxes.values()].flatMap((source) =>
    source.box.slots.flatMap((slot) => slot.links.map(({ to }) => [source, boxes.get(to)!] as const)),
  );
  return links.filter(([a, b]) => continuesChain(a.box, b.box) && Math.abs(a.y - b.y) > 2 * a.height).length;
}

/** At `x`, and as little below `y` as leaves it clear of the others. */
function firstFree(sized: SizedBox, { x, y }: Point, others: readonly Placed[]): Placed {
  // A row of cells is likely to grow, so nothing is put to its right.
  const right = (one: SizedBox, left: number): number =>
    isStrip(one.box) ? Infinity : left + one.width + GAP.down;
  const beside = others.filter((other) => other.x < right(sized, x) && x < right(other, other.x));
  for (const other of beside.sort((a, b) => a.y - b.y))
    if (other.y < y + sized.height + GAP.down && y < other.y + other.height + GAP.down)
      y = other.y + other.height + GAP.down;
  return { ...sized, x, y };
}
