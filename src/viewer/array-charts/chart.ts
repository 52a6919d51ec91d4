import type { Value } from "../../trace/values/store.js";
import type { Change } from "../../trace/values/change.js";
import type { Pointers } from "../model/values/pointers.js";

export interface ChartProps {
  name: string;
  value: Value;
  change?: Change;
  pointers: Pointers;
}

/** Path data. Many rectangles in one path cost the browser far less than an element each. */
export function rectangle(x: number, y: number, width: number, height: number): string {
  return `M${x} ${y}h${width}v${height}h${-width}z`;
}
