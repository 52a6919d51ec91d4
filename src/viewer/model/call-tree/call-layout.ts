/**
 * Where the calls so far stand: as indented rows in the order of the run, with each recursion that fits drawn from
 * the top down. A call folds when it ends, before anything stands below it, so nothing that is shown ever moves.
 */
import type { Rectangle } from "../structure-diagram/box-sizes.js";
import type { Digits } from "../../../trace/values/numbers.js";
import type { CallNode, CallTree } from "./call-tree.js";
import { placeRecursion, type Recursion } from "./recursion-layout.js";

/** Lengths are in ems of the panel's type. */
export interface PlacedCall extends Rectangle {
  node: CallNode;
  parent?: PlacedCall;
  /** From 1. */
  level: number;
  /** Set for a box of a recursion, with the top of that. */
  box?: { lines: string[]; recursion: Recursion; top: number };
  /** Unset while it has made no calls. */
  open?: boolean;
}

const ROW = 1.75;
const INDENT = 0.9;
export const MAX_INDENTED = 12;
/** A call folds when it ends, if the run, its caller and it itself have more calls beneath them than this. */
const FOLDING = { calls: 120, caller: 40, size: 4 };
const MARGIN = 0.6;

export class CallArranger {
  private readonly recursions = new Map<CallNode, Recursion | undefined>();

  constructor(
    private readonly tree: CallTree,
    private readonly room: number,
    private readonly digits: Digits,
    private readonly tallest = Infinity,
  ) {}

  /** In the order in which they are read. `opened` holds what the reader has folded or unfolded. */
  at(
    step: number,
    running: ReadonlySet<CallNode>,
    opened: ReadonlyMap<number, boolean>,
  ): { calls: PlacedCall[]; height: number } {
    const calls: PlacedCall[] = [];
    const long = this.tree.calls.length > FOLDING.calls;
    const isOpen = (node: CallNode, foldsItself: boolean): boolean | undefined => {
      if (!node.children.length || node.children[0]!.first > step) return undefined;
      return running.has(node) || (opened.get(node.id) ?? !(foldsItself && node.last < step));
    };
    const addBoxes = (
      node: CallNode,
      parent: PlacedCall | undefined,
      recursion: Recursion,
      left: number,
      top: number,
    ): void => {
      const { x, y, width, height, lines } = recursion.boxes.get(node)!;
      const level = (parent?.level ?? 0) + 1;
      const call = {
        node,
        parent,
        level,
        x: left + x,
        y: top + y,
        width,
        height,
        box: { lines, recursion, top },
        open: isOpen(node, false),
      };
      calls.push(call);
      for (const child of call.open ? node.children : [])
        if (child.first <= step) addBoxes(child, call, recursion, left, top);
    };

    let y = 0.3;
    // A recursion may be thousands of calls deep, so the rows are walked without one.
    const waiting: [node: CallNode, parent: PlacedCall | undefined, withinRecursion: boolean][] = [];
    const queue = (nodes: readonly CallNode[], parent: PlacedCall | undefined, within: boolean): void => {
      for (const node of nodes.toReversed()) waiting.push([node, parent, within]);
    };
    queue(this.tree.roots, undefined, false);
    for (let next; (next = waiting.pop());) {
      const [node, parent, within] = next;
      const level = (parent?.level ?? 0) + 1;
      const x = MARGIN + (Math.min(level, MAX_INDENTED) - 1) * INDENT;
      if (node.first > step) {
        // A generator makes further calls after later ones have begun. Its rows are kept free for them.
        if (parent && parent.node.stays.length > 1 && parent.node.size <= FOLDING.caller)
          y += (node.size + 1) * ROW;
        continue;
      }
      if (node.id < 0 && node.last >= step) {
        queue(node.children, parent, within);
        continue;
      }
      const folded = !running.has(node) && opened.get(node.id) === false;
      const recursion = node.recursive && !within && !folded ? this.recursionOf(node, x) : undefined;
      if (recursion) {
        addBoxes(node, parent, recursion, x + (this.room - MARGIN - x - recursion.width) / 2, y + 0.4);
        y += recursion.height + 1;
        continue;
      }
      const open = isOpen(
        node,
        long && (node.parent?.size ?? Infinity) > FOLDING.caller && node.size > FOLDING.size,
      );
      const call = { node, parent, level, x, y, width: this.room - x - MARGIN, height: ROW, open };
      calls.push(call);
      y += ROW;
      if (open ?? node.stays.length > 1) queue(node.children, call, within || node.recursive);
    }
    return { calls, height: y + 0.3 };
  }

  private recursionOf(node: CallNode, x: number): Recursion | undefined {
    if (!this.recursions.has(node))
      this.recursions.set(
        node,
        placeRecursion(this.tree, node, this.room - x - MARGIN, this.tallest, this.digits),
      );
    return this.recursions.get(node);
  }
}

/** SVG path data for the line from a call's caller. */
export function edgeTo({ x, y, width, box, parent }: PlacedCall): string {
  if (!parent) return "";
  const at = (...numbers: number[]): string => numbers.map((number) => number.toFixed(2)).join(" ");
  if (box && parent.box) {
    const foot = box.top + box.recursion.boxes.get(parent.node)!.foot;
    return `M${at(parent.x + parent.width / 2, parent.y + parent.height)}V${at(foot)}L${at(x + width / 2, y)}`;
  }
  if (x <= parent.x) return "";
  return `M${at(parent.x + 0.35, parent.y + ROW - 0.15)}V${at(y + (box ? 0.7 : ROW / 2))}H${at(x)}`;
}
