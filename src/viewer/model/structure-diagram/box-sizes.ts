/** The inside of a box: its size, and where each slot stands. Lengths are in pixels of a 15 px code font. */
import type { Box, Slot } from "./graph.js";
import { roleOf, type Structure } from "./structure.js";

export interface Point {
  x: number;
  y: number;
}

export interface Rectangle extends Point {
  width: number;
  height: number;
}

/** A slot's part of the box. A link without one starts from the box's edge. */
export interface Field extends Rectangle {
  slot: Slot;
  /** Where the slot's label is written, if anywhere. */
  label: "beside" | "above" | "none";
}

export interface SizedBox {
  box: Box;
  width: number;
  height: number;
  /** Whether the type heads the box. */
  titled: boolean;
  fields: Field[];
}

export type Placed = SizedBox & Point;

export const FONT_SIZE = 15;
export const CHARACTER = 0.6 * FONT_SIZE;
export const SMALL_CHARACTER = 0.6 * 12;
export const TITLE_HEIGHT = 20;
const PADDING = 7;
const PORT = 17;

export function measureBox(box: Box, topology: Structure["topology"]): SizedBox {
  const values = box.form === "cells" ? [] : box.slots.filter((slot) => roleOf(slot) === "value");
  const links = box.slots.filter((slot) => !values.includes(slot));
  const onward = links.filter((slot) => box.form === "cells" || roleOf(slot) !== "back");
  const loose = box.form !== "cells" && onward.length === 1 && onward[0]!.many === true;
  const bare = values.length === 1 && (topology !== "other" || loose);
  const titled = !bare && topology === "other";

  const [back] = topology === "chain" ? links.filter((slot) => roleOf(slot) === "back") : [];
  const [next] = topology === "chain" ? onward : [];
  const strip = topology === "chain" || loose ? [] : box.form === "record" ? leftFirst(onward) : onward;
  const cellWidths = strip.map(({ label, text = "" }) =>
    topology === "binary" ? PORT : Math.max(label.length * SMALL_CHARACTER, text.length * CHARACTER, 12) + 12,
  );
  const stripWidth = cellWidths.reduce((sum, width) => sum + width, 0);
  const inner = Math.max(
    topology === "binary" ? 40 : 34,
    stripWidth,
    titled ? box.type.length * SMALL_CHARACTER + 2 * PADDING : 0,
    ...values.map(({ label, text }) => {
      const beside = bare ? 0 : (label.length + 1) * SMALL_CHARACTER;
      // A flag that flips must not resize its box.
      return beside + (text === "True" ? "False" : text!).length * CHARACTER + 2 * PADDING;
    }),
  );

  const fields: Field[] = [];
  const left = back ? PORT : 0;
  let y = titled ? TITLE_HEIGHT : 0;
  for (const slot of values) {
    const height = !bare ? 23 : topology === "binary" ? 28 : 34;
    fields.push({ slot, x: left, y, width: inner, height, label: bare ? "none" : "beside" });
    y += height;
  }
  if (!values.length && !strip.length) y += titled ? 12 : 34;
  let x = 0;
  const stripHeight = topology === "binary" ? 13 : 40;
  strip.forEach((slot, at) => {
    const width = (cellWidths[at]! * inner) / stripWidth;
    fields.push({ slot, x, y, width, height: stripHeight, label: topology === "binary" ? "none" : "above" });
    x += width;
  });
  const height = y + (strip.length ? stripHeight : 0);
  if (back) fields.push({ slot: back, x: 0, y: 0, width: PORT, height, label: "none" });
  if (next) fields.push({ slot: next, x: left + inner, y: 0, width: PORT, height, label: "none" });
  return { box, width: left + inner + (next ? PORT : 0), height, titled, fields };
}

/** Where a link's dot stands within its box. In a doubly linked list the two directions keep apart. */
export function dotOf(field: Field, sized: SizedBox): Point {
  if (field.label === "beside") return { x: field.x + field.width - 12, y: field.y + field.height / 2 };
  const x = field.x + field.width / 2;
  if (field.label === "above") return { x, y: field.y + field.height - 12 };
  const doubly = sized.fields.some(({ slot }) => roleOf(slot) === "back");
  return { x, y: field.y + field.height / 2 + (!doubly ? 0 : roleOf(field.slot) === "back" ? 6 : -6) };
}

/** Names what boxes leave unnamed for the sake of room: `Node: key, left, right`. */
export function legendOf(sizedBoxes: Iterable<SizedBox>): string[] {
  const legend = new Map<string, string[]>();
  for (const { box, titled, fields } of sizedBoxes) {
    const named = titled && fields.length === box.slots.length;
    if (!named && box.form === "record" && box.slots.length > (legend.get(box.type)?.length ?? 0))
      legend.set(
        box.type,
        [...new Set([...fields.map(({ slot }) => slot), ...box.slots])].map(({ label }) => label),
      );
  }
  return [...legend].map(([type, labels]) => `${type}(${labels.join(", ")})`);
}

function leftFirst(slots: Slot[]): Slot[] {
  return slots.toSorted((a, b) => Number(roleOf(b) === "left") - Number(roleOf(a) === "left"));
}
