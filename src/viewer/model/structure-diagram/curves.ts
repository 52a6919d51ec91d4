/** SVG path data that all arrows share. */
import type { Point } from "./box-sizes.js";

/** An arrow stops this far short of its box, so that its head stays sharp. */
export const CLEARANCE = 2;
const HEAD = 8;

export function write(...points: Point[]): string {
  return points.map(({ x, y }) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`).join(" ");
}

/** Points along the curve's last stretch, which still leans a little towards where it came from. */
export function head(points: Point[]): string {
  const [tip, near, far = near] = points.toReversed() as [Point, Point, Point?];
  const angle = Math.atan2(
    near.y + (far.y - near.y) * 0.12 - tip.y,
    near.x + (far.x - near.x) * 0.12 - tip.x,
  );
  const barb = (turn: number): Point => ({
    x: tip.x + HEAD * Math.cos(angle + turn),
    y: tip.y + HEAD * Math.sin(angle + turn),
  });
  return `M${write(barb(0.45), tip, barb(-0.45))}`;
}
