/** The line that each link takes from its box to another. */
import type { ChangeMark } from "../../../trace/values/change.js";
import { dotOf, type Placed, type Point } from "./box-sizes.js";
import { CLEARANCE, head, write } from "./curves.js";
import type { Graph, Link, Slot } from "./graph.js";
import { routeKey } from "./graph-layout.js";
import type { Layout } from "./layout.js";
import { linkMark } from "./box-changes.js";
import { roleOf } from "./structure.js";

export interface Arrow {
  /** The same from step to step, whatever the slot points at. */
  key: string;
  from: string;
  to: string;
  /** SVG path data, with the heads: markers would cost several times as much to paint. */
  path: string;
  label?: Point & { text: string };
  mark?: ChangeMark;
  /** Leads to a parent, and is drawn lightly. */
  back: boolean;
  /** Stands for a link each way. */
  mutual: boolean;
}

/** How far from the boxes an arrow may swing. */
export const MAX_SWING = 38;

export function arrowsOf(layout: Layout, before: Graph): Arrow[] {
  const arrows: Arrow[] = [];
  const loose = new Map<string, [Arrow, Point[]]>();
  for (const source of layout.boxes.values()) {
    const { box } = source;
    box.slots.forEach((slot) =>
      slot.links.forEach((link, at) => {
        const mark = linkMark(box, slot, link, before);
        const dot = dotFor(source, slot);
        const back = !dot && roleOf(slot) === "back";
        const [opposite, itsPoints] = (!dot && !back && loose.get(routeKey(link.to, box.id))) || [];
        if (opposite && opposite.label?.text === link.label) {
          opposite.path += head(itsPoints!.toReversed());
          opposite.mark ??= mark;
          opposite.mutual = true;
          return;
        }
        const points = course(layout, source, link, dot, back || opposite !== undefined);
        const arrow: Arrow = {
          key: `${box.id} ${slot.label} ${slot.label ? at : link.to + at}`,
          from: box.id,
          to: link.to,
          path: pathThrough(points) + head(points),
          label: link.label === undefined ? undefined : { ...middleOf(points), text: link.label },
          mark,
          back,
          mutual: false,
        };
        arrows.push(arrow);
        if (!dot && !back) loose.set(routeKey(box.id, link.to), [arrow, points]);
      }),
    );
  }
  return arrows;
}

function dotFor(source: Placed, slot: Slot): Point | undefined {
  const field = source.fields.find((one) => one.slot === slot);
  const dot = field && dotOf(field, source);
  return dot && { x: source.x + dot.x, y: source.y + dot.y };
}

/** The two ends, and between them the points that pull on the curve. */
function course(layout: Layout, source: Placed, link: Link, dot: Point | undefined, bowed: boolean): Point[] {
  const target = layout.boxes.get(link.to)!;
  const [from, to] = [dot ?? centre(source), centre(target)];
  if (source === target || (layout.rows && source.y === target.y)) {
    const rightward = target.x > source.x;
    const gap = rightward ? target.x - source.x - source.width : source.x - target.x - target.width;
    const facing = dot && dot.x > centre(source).x === rightward;
    if (layout.topology === "chain" && source !== target && facing && gap < source.width + 26)
      return [from, { x: rightward ? target.x - CLEARANCE : target.x + target.width + CLEARANCE, y: from.y }];
    const bottom = (box: Placed): number => box.y + box.height;
    const low = Math.max(bottom(source), bottom(target)) + Math.min(MAX_SWING, 28 + Math.max(0, gap) / 12);
    const start = dot ?? { x: from.x + 8, y: bottom(source) };
    const end = { x: to.x - target.width / 6, y: bottom(target) + CLEARANCE };
    return [
      start,
      { x: start.x, y: low },
      { x: end.x + Math.max(-24, Math.min(24, (start.x - end.x) / 4)), y: low },
      end,
    ];
  }
  if (dot && layout.topology !== "chain" && target.y < source.y) {
    // A dot is at the foot of its box, so the way up leads round the side.
    const side = dot.x < centre(source).x - 1 ? -1 : 1;
    const end = { x: to.x + side * (target.width / 2 + CLEARANCE), y: to.y };
    const wide = side * (Math.max(side * end.x, side * centre(source).x + source.width / 2) + MAX_SWING);
    return [dot, { x: wide, y: dot.y }, { x: wide, y: end.y }, end];
  }
  let between = layout.routes.get(routeKey(source.box.id, link.to)) ?? [];
  if (bowed)
    between = (between.length ? between : [middleOf([from, to])]).map((point) => aside(point, from, to));
  const start = dot ?? edge(source, between[0] ?? to, 0);
  if (!between.length && !bowed && target.y > start.y && (dot || layout.rows)) {
    // Arriving on top keeps an arrow off the boxes beside its target.
    const reach = target.width / 2 - 8;
    return [
      start,
      { x: to.x + Math.max(-reach, Math.min(reach, (from.x - to.x) / 4)), y: target.y - CLEARANCE },
    ];
  }
  return [start, ...between, edge(target, between.at(-1) ?? from, CLEARANCE)];
}

function centre({ x, y, width, height }: Placed): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** Where the line from a box's centre towards a point leaves the box. */
function edge(box: Placed, towards: Point, margin: number): Point {
  const { x, y } = centre(box);
  const [dx, dy] = [towards.x - x, towards.y - y];
  const scale = Math.min(
    (box.width / 2 + margin) / Math.abs(dx),
    (box.height / 2 + margin) / Math.abs(dy),
    1,
  );
  return { x: x + dx * scale, y: y + dy * scale };
}

function aside(point: Point, from: Point, to: Point): Point {
  const scale = 22 / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: point.x + (to.y - from.y) * scale, y: point.y - (to.x - from.x) * scale };
}

function middleOf(points: Point[]): Point {
  const half = (points.length - 1) / 2;
  const [a, b] = [points[Math.floor(half)]!, points[Math.ceil(half)]!];
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

/** A single cubic where possible, straight lines included, so that a browser can animate one into another. */
function pathThrough(points: Point[]): string {
  const [start, end, between] = [points[0]!, points.at(-1)!, points.slice(1, -1)];
  if (between.length <= 2) {
    const [first = middleOf(points), second = first] = between;
    return `M${write(start)}C${write(first, second, end)}`;
  }
  const curves = between.map((point, at) => {
    const next = between[at + 1];
    return `Q${write(point, next ? middleOf([point, next]) : end)}`;
  });
  return `M${write(start)}${curves.join("")}`;
}
