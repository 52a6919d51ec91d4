/** Packs a tree from side to side: children in order, each parent over the middle of its own. */

/** How far a subtree reaches to the left and right of its root's middle, level by level. */
type Outline = [left: number, right: number][];

/** The middle of each node, with the leftmost edge at 0, and the width of all. */
export function placeTrees<Node>(
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
  widthOf: (node: Node) => number,
  gap: number,
): { middles: Map<Node, number>; width: number } {
  const offsets = new Map<Node, number>();
  const pack = (siblings: readonly Node[]): Outline => {
    const outline: Outline = [];
    const shifts = siblings.map((node) => {
      const own: Outline = [[-widthOf(node) / 2, widthOf(node) / 2], ...pack(childrenOf(node))];
      const needs = own.slice(0, outline.length).map(([left], level) => outline[level]![1] + gap - left);
      const shift = Math.max(0, ...needs);
      own.forEach(
        ([left, right], level) => (outline[level] = [outline[level]?.[0] ?? left + shift, right + shift]),
      );
      return shift;
    });
    const middle = (shifts.at(-1) ?? 0) / 2;
    siblings.forEach((node, at) => offsets.set(node, shifts[at]! - middle));
    return outline.map(([left, right]) => [left - middle, right - middle]);
  };
  const outline = pack(roots);
  const left = Math.min(0, ...outline.map(([edge]) => edge));
  const middles = new Map(roots.map((root) => [root, offsets.get(root)! - left]));
  for (const [node, middle] of middles)
    for (const child of childrenOf(node)) middles.set(child, middle + offsets.get(child)!);
  return { middles, width: Math.max(0, ...outline.map(([, edge]) => edge)) - left };
}
