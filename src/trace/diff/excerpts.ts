import { shorten } from "../shorten.js";

const LENGTH = 100;
const LEAD = 30;

/** Two texts, cut so that the place where they part is in view. */
export function contrast(
  before: string | undefined,
  after: string | undefined,
): { before?: string; after?: string } {
  let same = 0;
  while (before && after && same < before.length && before[same] === after[same]) same++;
  const start = same > LENGTH - LEAD ? same - LEAD : 0;
  const cut = (text: string | undefined) =>
    text && shorten(start ? `…${text.slice(start).replace(/^\p{Cs}/u, "")}` : text, LENGTH);
  return { before: cut(before), after: cut(after) };
}
