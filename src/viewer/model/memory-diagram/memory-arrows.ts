/** The line that each reference takes, round the boxes that are in its way. */
import { linkMark } from "../structure-diagram/box-changes.js";
import { dotOf, type Placed, type Point } from "../structure-diagram/box-sizes.js";
import { CLEARANCE, head, write } from "../structure-diagram/curves.js";
import type { Graph } from "../structure-diagram/graph.js";
import type { ChangeMark } from "../../../trace/values/change.js";
import type { MemoryLayout } from "./memory-layout.js";

export interface Reference {
  key: string;
  from: string;
  to: string;
  path: string;
  mark?: ChangeMark;
  /** Other arrows lead to the same object. */
  shared: boolean;
}

/** How far to the right of the boxes an arrow may swing. */
export const SWING = 26;
const HEAD_SPACING = 12;

export function referencesOf({ boxes }: MemoryLayout, before: Graph): Reference[] {
  const all = [...boxes.values()];
  const starts = all.flatMap((source) =>
    source.fields.flatMap((field, at) => {
      const [link] = field.slot.links;
      const dot = dotOf(field, source);
      return link
        ? [{ source, slot: field.slot, link, at, from: { x: source.x + dot.x, y: source.y + dot.y } }]
        : [];
    }),
  );
  return starts.map((start) => {
    const { source, slot, link, at, from } = start;
    const target = boxes.get(link.to)!;
    const arriving = starts.filter((other) => other.link.to === link.to);
    // Each arrow has a head of its own, so that they can be counted.
    const fromLeft = arriving.filter((other) => other.from.x < target.x).sort((a, b) => a.from.y - b.from.y);
    const spacing = Math.min(HEAD_SPACING, (target.height - 16) / fromLeft.length);
    const end = { x: target.x - CLEARANCE, y: target.y + 11 + fromLeft.indexOf(start) * spacing };
    const path = from.x < target.x ? forwards(from, end, source, all) : backwards(from, source, target, all);
    const [key, mark] = [`${source.box.id} ${slot.label || at}`, linkMark(source.box, slot, link, before)];
    return { key, from: source.box.id, to: link.to, path, mark, shared: arriving.length > 1 };
  });
}

/** Leaves and arrives level. Past another column of boxes, it runs along the nearest gap between them. */
function forwards(from: Point, end: Point, source: Placed, all: readonly Placed[]): string {
  const exit = { x: source.x + source.width, y: from.y };
  const between = all.filter(({ x, width }) => x > exit.x && x + width < end.x + 200 && x < end.x - 20);
  const [top, bottom] = [Math.min(from.y, end.y), Math.max(from.y, end.y)];
  const tip = head([exit, { x: end.x - 10, y: end.y }, { x: end.x - 10, y: end.y }, end]);
  if (!between.some(({ y, height }) => y <= bottom && y + height >= top))
    return `M${write(from)}L${write(exit)}${bend(exit, end)}${tip}`;
  const isFree = (lane: number): boolean =>
    between.every(({ y, height }) => lane < y - 3 || lane > y + height + 3);
  const detour = (lane: number): number => Math.abs(lane - from.y) + 2 * Math.abs(lane - end.y);
  const [lane = end.y] = [end.y, from.y, ...between.flatMap(({ y, height }) => [y - 6, y + height + 6])]
    .filter(isFree)
    .sort((a, b) => detour(a) - detour(b));
  const enter = { x: Math.min(...between.map(({ x }) => x)) - 4, y: lane };
  const leave = { x: Math.max(enter.x, end.x - 28), y: lane };
  return `M${write(from)}L${write(exit)}${bend(exit, enter)}L${write(leave)}${bend(leave, end)}${tip}`;
}

/** Straight down to the next node of a list, or else round the right-hand side. */
function backwards(from: Point, source: Placed, target: Placed, all: readonly Placed[]): string {
  const [below, right] = [source.y + source.height, target.x + target.width];
  const crossed = all.filter(
    ({ x, y, width, height }) =>
      x <= from.x &&
      from.x <= x + width &&
      y + height > Math.min(from.y, target.y) &&
      y < Math.max(from.y, target.y + 1),
  );
  if (target.y > below && from.y > below - 20 && from.x < right && crossed.length <= 2) {
    const end = { x: from.x, y: target.y - CLEARANCE };
    return `M${write(from)}L${write(end)}${head([from, end])}`;
  }
  const end = { x: right + CLEARANCE, y: target.y + 11 };
  if (right < source.x) {
    // Back to an earlier column, it passes under its own box.
    const [out, under] = [source.x + source.width + 14, below + 6];
    const turn = { x: source.x - 4, y: under };
    const pull = { x: (end.x + turn.x) / 2, y: end.y };
    return `M${write(from)}C${write({ x: out, y: from.y }, { x: out, y: under }, { x: from.x, y: under })}L${write(turn)}${bend(turn, end)}${head([pull, end])}`;
  }
  const wide = Math.max(right, ...crossed.map(({ x, width }) => x + width)) + SWING + 4;
  const points = [from, { x: wide, y: from.y }, { x: wide, y: end.y }, end];
  return `M${write(from)}C${write(...points.slice(1))}${head(points)}`;
}

/** Path data that goes on from `a` to `b`, level at both ends. */
function bend(a: Point, b: Point): string {
  const pull = (b.x - a.x) * 0.6;
  return `C${write({ x: a.x + pull, y: a.y }, { x: b.x - pull * 1.2, y: b.y }, b)}`;
}
