/** How the renderings of an `@animate` line appear: words add up, and whole pictures replace one another. */
import { isInspection, type Rendering } from "../../../trace/renderings.js";

export interface Animation {
  /** After each press, how many of the renderings have appeared. The last is all of them. */
  stops: number[];
  /** If it has several pictures: what shows at each stop, a picture with its caption. */
  frames?: Rendering[][];
}

const animations = new WeakMap<Rendering[], Animation>();

export function animationOf(renderings: Rendering[]): Animation {
  let animation = animations.get(renderings);
  if (!animation) animations.set(renderings, (animation = divide(renderings)));
  return animation;
}

/** The index of the stop at which `part` renderings have appeared. */
export function stopAt({ stops }: Animation, part = Infinity): number {
  const at = stops.findIndex((stop) => stop >= part);
  return at < 0 ? stops.length - 1 : at;
}

function divide(renderings: Rendering[]): Animation {
  const indexes = (wanted: (rendering: Rendering) => boolean) =>
    renderings.flatMap((rendering, at) => (wanted(rendering) ? [at] : []));
  const pictures = indexes(isPicture);
  // A note may be hidden, so it has no press of its own.
  const visible = indexes(({ type }) => type !== "note");
  if (pictures.length < 2) return { stops: [...visible.slice(1), renderings.length] };
  const captionsFollow = pictures[0] === visible[0];
  const ends = captionsFollow ? pictures.slice(1) : pictures.slice(0, -1).map((at) => at + 1);
  const stops = [...ends, renderings.length];
  return { stops, frames: stops.map((stop, at) => renderings.slice(stops[at - 1] ?? 0, stop)) };
}

function isPicture(rendering: Rendering): boolean {
  if (rendering.type !== "text")
    return (
      isInspection(rendering) || ["image", "video", "plot", "graph", "table", "html"].includes(rendering.type)
    );
  const { text, verbatim } = rendering;
  return verbatim
    ? text.includes("\n")
    : /^(<(div|table|svg|figure|pre|center|img)\b|!\[|\|.*\n *\|)/i.test(text);
}
