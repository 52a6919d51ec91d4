/** Which output may stand under the line that printed it. The console has all of it. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { Chapter } from "../../../trace/format.js";
import type { Print, Printout } from "./printout.js";

/**
 * The prints of each line whose output cannot mislead there. That holds in a chapter whose output, read down the
 * page, is just what a terminal shows: whole lines, in the order printed.
 */
export function printsInPlace({ prints }: Printout, chapters: Chapter[]): Map<number, Print[]> {
  const starts = chapters.map(({ step }) => step);
  const chapterOf = (print: Print) => lastAtOrBefore(starts, print.step);
  const byLine = new Map<number, Print[]>();
  const misleading = new Set<number>();
  prints.forEach((print, at) => {
    const before = prints[at - 1];
    const earlier = byLine.get(print.line);
    const chapter = chapterOf(print);
    if (earlier) {
      earlier.push(print);
      if (before!.line !== print.line || chapterOf(before!) !== chapter)
        misleading.add(chapter).add(chapterOf(earlier[0]!));
      return;
    }
    byLine.set(print.line, [print]);
    if (!before) return;
    if (!before.rendering.text.endsWith("\n")) misleading.add(chapter).add(chapterOf(before));
    if (before.line > print.line && chapterOf(before) === chapter) misleading.add(chapter);
  });
  return new Map([...byLine].filter(([, [first]]) => !misleading.has(chapterOf(first!))));
}
