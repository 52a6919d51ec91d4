/** A recursion drawn from the top down. It is laid out as it will be in the end, so no call ever moves. */
import { shorten } from "../../../trace/shorten.js";
import type { Rectangle } from "../structure-diagram/box-sizes.js";
import { placeTrees } from "../structure-diagram/tree-layout.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { labelOf, resultText } from "./call-labels.js";
import type { CallNode, CallTree } from "./call-tree.js";

/** Lengths are in ems of the panel's type. */
export interface Recursion {
  boxes: Map<
    CallNode,
    Rectangle & { lines: string[]; /** Where the tallest box of its level ends. */ foot: number }
  >;
  scale: number;
  width: number;
  height: number;
  /** Whether boxes have a line for their result. */
  results: boolean;
  write(text: string): string;
}

/** A way to write a call. Without `named`, the calls of the recursive function show only their arguments. */
interface Way {
  named: boolean;
  stacked: boolean;
  write(text: string): string;
}

/** From the fullest to the narrowest. */
const WAYS: Way[] = [
  { named: true, stacked: false, write: tight },
  { named: false, stacked: false, write: tight },
  { named: false, stacked: true, write: tight },
  { named: false, stacked: true, write: withoutBrackets },
];

const MAX_CALLS = 180;
const MAX_STAYS = 30;
const MAX_ARGUMENTS = 4;
const LINE = 1.25;
const CHARACTER = 0.6;
const PADDING = 0.45;
const GAP = { across: 0.25, down: 1.05 };
const SCALE = { least: 0.68, good: 0.8, most: 1.35 };

/** `undefined` if it does not branch, or could not be read in that `room`. It is `tallest` at most, if it can be. */
export function placeRecursion(
  tree: CallTree,
  root: CallNode,
  room: number,
  tallest: number,
  digits: Digits,
): Recursion | undefined {
  if (root.size > MAX_CALLS) return undefined;
  const levels = new Map([[root, 0]]);
  for (const [node, level] of levels) for (const child of node.children) levels.set(child, level + 1);
  const nodes = [...levels.keys()];
  if (nodes.some(({ id }) => id < 0) || !nodes.some(({ children }) => children.length > 1)) return undefined;

  const labels = new Map(nodes.map((node) => [node, labelOf(tree, node, digits)]));
  const resultsOf = (node: CallNode): string[] =>
    node.stays
      .slice(0, MAX_STAYS)
      .map((call) =>
        resultText(
          tree.outcome(node, tree.replay.spanOf(call)[1] + Number(tree.replay.endsInGap(call))),
          digits,
          false,
        ),
      );
  const resultTexts = new Map(nodes.map((node) => [node, resultsOf(node)]));
  const results = [...resultTexts.values()].flat().some(Boolean);
  const linesOf = (node: CallNode, { named, stacked, write }: Way): string[] => {
    const { name, given } = labels.get(node)!;
    const texts = given.map(({ text }) => write(text));
    const bare = !named && node !== root && node.function === root.function && texts.length > 0;
    if (!stacked) return [bare ? texts.join(",") : `${name}(${texts.join(", ")})`];
    return [...(bare ? [] : [name]), ...texts.slice(0, MAX_ARGUMENTS).map((text) => shorten(text, 24))];
  };

  let best: Recursion | undefined;
  for (const way of WAYS) {
    const { write } = way;
    const lines = new Map(nodes.map((node) => [node, linesOf(node, way)]));
    const widthOf = (node: CallNode): number => {
      const texts = [...lines.get(node)!, ...resultTexts.get(node)!.map(write)];
      return Math.max(1.5, ...texts.map(({ length }) => length)) * CHARACTER + PADDING;
    };
    const heightOf = (node: CallNode): number => (lines.get(node)!.length + Number(results)) * LINE + 0.2;
    const { middles, width } = placeTrees([root], ({ children }) => children, widthOf, GAP.across);
    const tops = [0];
    for (const [node, level] of levels)
      tops[level + 1] = Math.max(tops[level + 1] ?? 0, tops[level]! + heightOf(node) + GAP.down);
    const scale = Math.min(
      room / width,
      SCALE.most,
      Math.max(SCALE.good, tallest / (tops.at(-1)! - GAP.down)),
    );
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
        foot: (tops[level + 1]! - GAP.down) * scale,
      });
    }
    best = { boxes, scale, width: width * scale, height: (tops.at(-1)! - GAP.down) * scale, results, write };
    if (scale >= SCALE.good) break;
  }
  return best;
}

/** A container without the spaces after its commas. Those in its strings stay. */
function tight(text: string): string {
  return text.replace(/('[^']*'|"[^"]*")|, /g, (_, string?: string) => string ?? ",");
}

/** A list of numbers as the numbers alone: `5 2 8`. */
function withoutBrackets(text: string): string {
  return /^\[[^[\]'"(){}]+\]$/.test(text) ? text.slice(1, -1).replaceAll(", ", " ") : tight(text);
}
