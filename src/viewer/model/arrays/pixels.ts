/** The pixels of an image-shaped value: from its thumbnail, or from its cells if all were recorded. */
import type { Thumbnail } from "../../../trace/stored-values.js";
import type { Value } from "../../../trace/values/store.js";
import { imageShape } from "./images.js";
import { magnitude } from "../../../trace/values/kinds.js";

export interface Pixels {
  /** Red, green, blue and alpha for each pixel. */
  images: Uint8ClampedArray<ArrayBuffer>[];
  width: number;
  height: number;
  whole: { count: number; width: number; height: number };
  /** The values drawn as black and as white, if not 0 and 1, or 0 and 255. */
  range?: [number, number];
}

const MAX_IMAGES = 4;

export function pixelsOf(value: Value): Pixels | undefined {
  const { thumbnail, shape = [], dtype } = value.details;
  if (thumbnail) return ofThumbnail(thumbnail);
  const whole = imageShape(shape);
  if (!whole) return undefined;
  const { width, height, channels, channelsFirst } = whole;
  const area = width * height;
  const count = Math.min(whole.count, MAX_IMAGES);
  const numbers = value.items.slice(0, count * area * channels).map(magnitude);
  const finite = numbers.filter(Number.isFinite);
  const [least, most] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const usual = dtype?.endsWith("uint8") && most > 1 ? 255 : least >= 0 && most <= 1 ? 1 : 0;
  const [black, white] = usual ? [0, usual] : [least, most];
  const images = inColour([count, height, width, channels], (image, pixel, channel) => {
    const at =
      image * area * channels + (channelsFirst ? channel * area + pixel : pixel * channels + channel);
    return ((numbers[at]! - black) / (white - black)) * 255;
  });
  return { images, width, height, whole, range: usual ? undefined : [black, white] };
}

function ofThumbnail({ shape, pixels, of, range }: Thumbnail): Pixels | undefined {
  const [count, height, width, channels] = shape;
  const bytes = /^[A-Za-z\d+/]*={0,2}$/.test(pixels) && pixels.length % 4 === 0 ? atob(pixels) : "";
  if (!bytes || bytes.length !== count * height * width * channels) return undefined;
  return {
    images: inColour(shape, (image, pixel, channel) =>
      bytes.charCodeAt((image * height * width + pixel) * channels + channel),
    ),
    width,
    height,
    whole: { count: of[0], height: of[1], width: of[2] },
    range: range && [Number(range[0]), Number(range[1])],
  };
}

function inColour(
  [count, height, width, channels]: Thumbnail["shape"],
  level: (image: number, pixel: number, channel: number) => number,
): Pixels["images"] {
  return Array.from({ length: count }, (_, image) =>
    new Uint8ClampedArray(height * width * 4).map((_, at) => {
      const [pixel, channel] = [at >> 2, at & 3];
      if (channel === 3 && channels < 4) return 255;
      return level(image, pixel, channels === 1 ? 0 : channel);
    }),
  );
}
