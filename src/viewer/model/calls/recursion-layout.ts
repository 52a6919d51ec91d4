/** A recursion drawn from the top down. It is laid out as it will be in the end, so no call ever moves. */
import { shorten } from "../../../trace/shorten.js";
import type { Rectangle } from "../diagram/box-sizes.js";
import { placeTrees } from "../diagram/tree-layout.js";
import type { Digits } from "../values/numbers.js";
import { labelOf, resultText } from "./call-labels.js";
import type { CallNode, CallTree } from "./call-tree.js";

/** Lengths are in ems of the panel's type. */
export interface Recursion {
  boxes: Map<CallNode, Rectangle & { lines: string[]; level: number }>;
  scale: number;
  width: number;
  height: number;
  /** Whether boxes have a line for their result. */
  results: boolean;
}

const MAX_CALLS = 180;
const MAX_ARGUMENTS = 4;
const LINE = 1.25;
const CHARACTER = 0.6;
const PADDING = 0.45;
const GAP = { across: 0.25, down: 1.05 };
const SCALE = { least: 0.68, good: 0.85, most: 1.35 };

/** `undefined` if it does not branch, or could not be read in that `room`. */
export function placeRecursion(
  tree: CallTree,
  root: CallNode,
  room: number,
  digits: Digits,
): Recursion | undefined {
  if (root.size > MAX_CALLS) return undefined;
  const levels = new Map([[root, 0]]);
  for (const [node, level] of levels) for (const child of node.children) levels.set(child, level + 1);
  const nodes = [...levels.keys()];
  if (nodes.some(({ id }) => id < 0) || !nodes.some(({ children }) => children.length > 1)) return undefined;

  const labels = new Map(nodes.map((node) => [node, labelOf(tree, node, digits)]));
  const widestResult = (node: CallNode): number => {
    const steps = node.stays.slice(0, 30).map((call) => tree.replay.spanOf(call)[1]);
    return Math.max(
      ...steps.map((step) => tight(resultText(tree.outcome(node, step), digits, false)).length),
    );
  };
  const resultWidths = new Map(nodes.map((node) => [node, widestResult(node)]));
  const results = [...resultWidths.values()].some(Boolean);
  const texts = (node: CallNode): string[] => labels.get(node)!.given.map(({ text }) => tight(text));
  const stacked = (node: CallNode): string[] =>
    texts(node)
      .slice(0, MAX_ARGUMENTS)
      .map((text) => shorten(text, 24));
  const name = (node: CallNode): string => labels.get(node)!.name;
  const again = (node: CallNode): boolean =>
    node !== root && node.function === root.function && texts(node).length > 0;
  // From the fullest way to write a call to the narrowest.
  const ways: ((node: CallNode) => string[])[] = [
    (node) => [`${name(node)}(${texts(node).join(", ")})`],
    (node) => (again(node) ? [texts(node).join(", ")] : [`${name(node)}(${texts(node).join(", ")})`]),
    (node) => (again(node) ? stacked(node) : [name(node), ...stacked(node)]),
  ];

  let best: Recursion | undefined;
  for (const way of ways) {
    const lines = new Map(nodes.map((node) => [node, way(node)]));
    const widthOf = (node: CallNode): number =>
      Math.max(2, resultWidths.get(node)!, ...lines.get(node)!.map(({ length }) => length)) * CHARACTER +
      PADDING;
    const heightOf = (node: CallNode): number => (lines.get(node)!.length + Number(results)) * LINE + 0.2;
    const { middles, width } = placeTrees([root], ({ children }) => children, widthOf, GAP.across);
    const tops = [0];
    for (const [node, level] of levels)
      tops[level + 1] = Math.max(tops[level + 1] ?? 0, tops[level]! + heightOf(node) + GAP.down);
    const scale = Math.min(room / width, SCALE.most, Math.max(1, 24 / tops.at(-1)!));
    if (scale < SCALE.least || (best && scale <= best.scale)) continue;
    const boxes: Recursion["boxes"] = new Map();
    for (const [node, level] of levels) {
      const [x, y] = [(middles.get(node)! - widthOf(node) / 2) * scale, tops[level]! * scale];
      boxes.set(node, {
        x,
        y,
        width: widthOf(node) * scale,
        height: heightOf(node) * scale,
        lines: lines.get(node)!,
        level,
      });
    }
    best = { boxes, scale, width: width * scale, height: (tops.at(-1)! - GAP.down) * scale, results };
    if (scale >= SCALE.good) break;
  }
  return best;
}

/** A container without the spaces after its commas. Those in its strings stay. */
export function tight(text: string): string {
  return text.replace(/('[^']*'|"[^"]*")|, /g, (_, string?: string) => string ?? ",");
}
