/** Cuts two texts down to where they differ. */
import { diffWordsWithSpace } from "diff";
import { shorten } from "../shorten.js";
import type { Detail, Excerpt } from "./change.js";

const LENGTH = 100;
const LEAD = 30;
const MOST_WORD_EDITS = 200;
export const MOST_EXCERPTS = 10;

/** Two texts, cut so that the place where they part is in view. */
export function contrast(before: string | undefined, after: string | undefined): Excerpt {
  let same = 0;
  while (before && after && same < before.length && before[same] === after[same]) same++;
  const start = same > LENGTH - LEAD ? same - LEAD : 0;
  return { before: before && cut(before, start), after: after && cut(after, start) };
}

/** One excerpt for each spot, so that a typo at the start of a paragraph does not hide one at its end. */
export function contrastAll(before: string | undefined, after: string | undefined): Excerpt[] {
  if (!before || !after || Math.max(before.length, after.length) <= LENGTH) return [contrast(before, after)];
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MOST_WORD_EDITS });
  const spots: { old: [number, number]; now: [number, number] }[] = [];
  let [a, b] = [0, 0];
  for (const { added, removed, value } of parts ?? []) {
    const [endA, endB] = [a + (added ? 0 : value.length), b + (removed ? 0 : value.length)];
    if (added || removed) {
      const last = spots.at(-1);
      const fits = last && Math.max(endA - last.old[0], endB - last.now[0]) <= LENGTH - LEAD - 2;
      if (last && (fits || b - last.now[1] <= 1)) [last.old[1], last.now[1]] = [endA, endB];
      else spots.push({ old: [a, endA], now: [b, endB] });
    }
    [a, b] = [endA, endB];
  }
  if (spots.length === 0) return [contrast(before, after)];
  const around = (text: string, [from, to]: [number, number]) =>
    cut(text, Math.max(0, from - LEAD), to + LEAD);
  return spots.map(({ old, now }) => ({ before: around(before, old), after: around(after, now) }));
}

export function detailOf(subject: Detail["subject"], spots: Excerpt[], content?: Detail["content"]): Detail {
  const [first, ...others] = spots.slice(0, MOST_EXCERPTS);
  return {
    subject,
    ...first,
    ...(others.length > 0 && { others }),
    ...(spots.length > MOST_EXCERPTS && { unlisted: spots.length - MOST_EXCERPTS }),
    content,
  };
}

function cut(text: string, start: number, end = text.length): string {
  const part = text.slice(start, end).replace(/^\p{Cs}|\p{Cs}$/gu, "");
  return shorten(`${start ? "…" : ""}${part}${end < text.length ? "…" : ""}`, LENGTH);
}
