/** Where the names of variables stand, above the boxes that they point at. */
import type { Arrow } from "./arrows.js";
import type { Rectangle } from "./box-sizes.js";
import type { Layout } from "./layout.js";
import type { Tag } from "./scene.js";

export interface PlacedTag extends Tag, Rectangle {
  /** How far along its lower edge it points at the box. Only the tag nearest to the box does. */
  tip?: number;
}

export const TAG_HEIGHT = 19;
export const TIP_HEIGHT = 6;
const TAG_CHARACTER = 0.6 * 13;

/** In a list, names pile up. Elsewhere there is more room sideways, away from the arrow that comes in. */
export function placeTags(tags: readonly Tag[], layout: Layout, arrows: readonly Arrow[]): PlacedTag[] {
  const nearest = new Map<string, PlacedTag>();
  return tags.map((tag) => {
    const box = layout.boxes.get(tag.box)!;
    const middle = box.x + box.width / 2;
    const above = arrows
      .filter(({ to, back }) => to === tag.box && !back)
      .map(({ from }) => layout.boxes.get(from)!)
      .find(({ y }) => y < box.y);
    const side = !above ? 0 : above.x + above.width / 2 > middle + 1 && layout.shape !== "chain" ? -1 : 1;
    const width = tag.name.length * TAG_CHARACTER + 10;
    const placed: PlacedTag = {
      ...tag,
      x: 0,
      y: box.y - TAG_HEIGHT - TIP_HEIGHT - 1,
      width,
      height: TAG_HEIGHT,
    };
    const last = nearest.get(tag.box);
    if (last && layout.shape !== "chain") {
      placed.x = side < 0 ? last.x - width - 2 : last.x + last.width + 2;
    } else {
      placed.x = side === 0 ? middle - width / 2 : side < 0 ? middle - width - 3 : middle + 3;
      if (last) placed.y = last.y - TAG_HEIGHT - 1;
      else placed.tip = side === 0 ? width / 2 : side < 0 ? width - 9 : 9;
    }
    nearest.set(tag.box, placed);
    return placed;
  });
}
