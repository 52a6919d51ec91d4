/** Where the names of variables stand, above the boxes that they point at. */
import type { Arrow } from "./arrows.js";
import type { Rectangle } from "./box-sizes.js";
import type { Layout } from "./layout.js";
import type { NameLabel } from "./scene.js";

export interface PlacedNameLabel extends NameLabel, Rectangle {
  /** How far along its lower edge it points at the box. Only the label nearest to the box does. */
  tip?: number;
}

export const LABEL_HEIGHT = 19;
export const TIP_HEIGHT = 6;
const LABEL_CHARACTER = 0.6 * 13;

/** In a list, names pile up. Elsewhere there is more room sideways, away from the arrow that comes in. */
export function placeNameLabels(
  nameLabels: readonly NameLabel[],
  layout: Layout,
  arrows: readonly Arrow[],
): PlacedNameLabel[] {
  const nearest = new Map<string, PlacedNameLabel>();
  return nameLabels.map((nameLabel) => {
    const box = layout.boxes.get(nameLabel.box)!;
    const middle = box.x + box.width / 2;
    const above = arrows
      .filter(({ to, back }) => to === nameLabel.box && !back)
      .map(({ from }) => layout.boxes.get(from)!)
      .find(({ y }) => y < box.y);
    const side = !above ? 0 : above.x + above.width / 2 > middle + 1 && layout.topology !== "chain" ? -1 : 1;
    const width = nameLabel.name.length * LABEL_CHARACTER + 10;
    const placed: PlacedNameLabel = {
      ...nameLabel,
      x: 0,
      y: box.y - LABEL_HEIGHT - TIP_HEIGHT - 1,
      width,
      height: LABEL_HEIGHT,
    };
    const last = nearest.get(nameLabel.box);
    if (last && layout.topology !== "chain") {
      placed.x = side < 0 ? last.x - width - 2 : last.x + last.width + 2;
    } else {
      placed.x = side === 0 ? middle - width / 2 : side < 0 ? middle - width - 3 : middle + 3;
      if (last) placed.y = last.y - LABEL_HEIGHT - 1;
      else placed.tip = side === 0 ? width / 2 : side < 0 ? width - 9 : 9;
    }
    nearest.set(nameLabel.box, placed);
    return placed;
  });
}
