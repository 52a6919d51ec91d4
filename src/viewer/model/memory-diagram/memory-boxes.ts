/** The insides of the memory diagram's boxes. Arrows leave to the right, so whatever holds one is a column of rows. */
import {
  CHARACTER,
  type Field,
  type SizedBox,
  SMALL_CHARACTER,
  TITLE_HEIGHT,
} from "../structure-diagram/box-sizes.js";
import type { Box } from "../structure-diagram/graph.js";

export const ROW_HEIGHT = 23;
const CELL_HEIGHT = 38;
const PADDING = 7;
/** A row of cells wraps at this width. */
const MAX_WIDTH = 250;

export function frameWidth(characters: number): number {
  return characters * CHARACTER + PADDING;
}

/** A sequence or set of plain values, which stand side by side. */
export function isStrip({ form, slots }: Box): boolean {
  return form === "cells" && slots.every(({ links }) => !links.length);
}

/** A frame has its `width` given. */
export function measureMemoryBox(box: Box, width?: number): SizedBox {
  const title = box.type.length * SMALL_CHARACTER + 2 * PADDING;
  if (isStrip(box)) return measureStrip(box, title);
  const needs = box.slots.map(({ label, text }) => {
    // A slot that goes between `None` and an arrow, or between `True` and `False`, must not resize its box.
    const least = box.form === "cells" ? 2 : text === "True" ? 5 : 4;
    return (
      (label ? label.length + 1 : 0) * SMALL_CHARACTER +
      Math.max(text?.length ?? 0, least) * CHARACTER +
      2 * PADDING
    );
  });
  width ??= Math.max(title, ...needs);
  const fields = box.slots.map((slot, at): Field => ({
    slot,
    x: 0,
    y: TITLE_HEIGHT + at * ROW_HEIGHT,
    width,
    height: ROW_HEIGHT,
    label: "beside",
  }));
  return { box, width, height: TITLE_HEIGHT + (fields.length * ROW_HEIGHT || 8), titled: true, fields };
}

function measureStrip(box: Box, title: number): SizedBox {
  const { slots } = box;
  const cell = Math.max(
    28,
    ...slots.map(({ label, text }) => Math.max(label.length * SMALL_CHARACTER, text!.length * CHARACTER) + 8),
  );
  const across = Math.max(1, Math.min(slots.length, Math.floor(MAX_WIDTH / cell)));
  const width = Math.max(title, across * cell, slots.length ? 0 : 50);
  const indexed = !box.unordered;
  const height = indexed ? CELL_HEIGHT : ROW_HEIGHT;
  const fields = slots.map((slot, at): Field => {
    const [x, y] = [((at % across) * width) / across, TITLE_HEIGHT + Math.floor(at / across) * height];
    return { slot, x, y, width: width / across, height, label: indexed ? "above" : "none" };
  });
  return {
    box,
    width,
    height: TITLE_HEIGHT + Math.max(1, Math.ceil(slots.length / across)) * height,
    titled: true,
    fields,
  };
}
