/** Which values can be drawn as images. `python/lectrace/values/readers/images.py` decides for the large ones. */
import type { Value } from "../../../trace/values/store.js";
import { isNumber } from "../../../trace/values/kinds.js";

/** A smaller matrix is read, not looked at. */
const MIN_SIDE = 8;

export interface ImageShape {
  count: number;
  height: number;
  width: number;
  channels: number;
  channelsFirst: boolean;
}

/** A PIL image, which has nothing else to show. */
export function isPicture({ kind, details }: Value): boolean {
  return kind === "object" && details.thumbnail !== undefined;
}

export function isImage(value: Value): boolean {
  const { thumbnail, shape, shown, dtype } = value.details;
  if (thumbnail) return true;
  const [first] = value.items;
  const numeric = value.kind === "array" && first && (isNumber(first) || first.kind === "bool");
  const image = numeric && !shown && imageShape(shape!);
  // Only its dtype tells a picture of a few pixels from any other small array.
  return Boolean(image && (image.height * image.width >= 16 || dtype?.endsWith("uint8")));
}

/** Reads a shape as height and width, with the channels before or after them, and a batch before all. */
export function imageShape(shape: readonly number[]): ImageShape | undefined {
  const isChannels = (size?: number): boolean => size === 1 || size === 3 || size === 4;
  const channelsLast = shape.length > 2 && isChannels(shape.at(-1));
  const channelsFirst = !channelsLast && shape.length > 2 && isChannels(shape.at(-3));
  const sides = channelsLast ? shape.slice(0, -1) : shape;
  const [height = 0, width = 0] = sides.slice(-2);
  const channels = channelsLast ? shape.at(-1)! : channelsFirst ? shape.at(-3)! : 1;
  if (shape.length > 4 || Math.min(height, width) < (channels === 3 && channelsLast ? 2 : MIN_SIDE))
    return undefined;
  const count = sides.slice(0, channelsFirst ? -3 : -2).reduce((all, size) => all * size, 1);
  return { count, height, width, channels, channelsFirst };
}
