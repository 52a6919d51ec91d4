/** What reveal keeps from the reader. */
import type { SiteIndex } from "../../../trace/format.js";
import type { Lecture } from "../lecture.js";
import { lastSeen, type Position } from "./navigation.js";

/** What later steps than this produce is withheld. A course that only dims still keeps its questions' answers. */
export function horizonAt(lecture: Lecture, position: Position, ahead: SiteIndex["ahead"]): number {
  const seen = lastSeen(lecture, position);
  if (ahead !== "dimmed") return seen;
  for (const step of lecture.questions.keys()) if (step > seen) return step - 1;
  return Infinity;
}

/** The step at which the last line or cell first has something to show. */
export function lastWithheld({ rows, printout }: Lecture): number {
  let last = -Infinity;
  for (const { passes, printed, screens } of rows.all) {
    const shows = passes.items[0]?.some(({ type }) => type !== "note");
    last = Math.max(
      last,
      shows ? passes.steps[0]! : last,
      printed ? printout.printAt(printed.from).step : last,
      screens?.items.findLast((screen) => screen.length > 0)!.at(-1)!.step ?? last,
    );
  }
  return last;
}
