/** How a grid is fitted to the panel, so that no column is ever cut off. Lengths are in ems of the grid's type. */

export interface Fit {
  /** Of the type, against the panel's. */
  scale: number;
  /** A cell's room besides its text. */
  padding: number;
  /** How many columns there is room for. */
  across: number;
}

export const CHARACTER = 0.6;
/** Of the column that stands for those left out. */
export const GAP_WIDTH = 2;
const PADDING = { loose: 1, tight: 0.5 };
const SCALE = { least: 0.74, folded: 0.82, usual: 0.93 };

/** `widths` are the columns' characters, and `heading` is the width of the rows' headings. */
export function fitGrid(widths: readonly number[], heading: number, room: number, gap: boolean): Fit {
  const text = heading + (gap ? GAP_WIDTH : 0) + widths.reduce((sum, width) => sum + width * CHARACTER, 0);
  const padding = Math.min(PADDING.loose, (room / SCALE.usual - text) / widths.length);
  if (padding >= PADDING.tight) return { scale: SCALE.usual, padding, across: Infinity };
  const scale = room / (text + widths.length * PADDING.tight);
  if (scale >= SCALE.least) return { scale, padding: PADDING.tight, across: Infinity };
  const widest = Math.max(...widths) * CHARACTER + PADDING.tight;
  // Folding round a change in the middle leaves a gap on each side of it.
  const across = Math.max(1, Math.floor((room / SCALE.least - heading - 2 * GAP_WIDTH) / widest));
  const folded = room / (heading + 2 * GAP_WIDTH + across * widest);
  return { scale: Math.min(SCALE.folded, folded), padding: PADDING.tight, across };
}
