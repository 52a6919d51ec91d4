/** When the console opens by itself, and how far. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { Lecture } from "../lecture.js";
import { chapterAt } from "../stepping/navigation.js";
import { fileAt } from "../../../trace/locations.js";
import type { Print } from "./printout.js";

const LINES = { least: 2, repeated: 3, usual: 7, most: 24 };

const openingSteps = new WeakMap<Lecture, number[]>();

/** From a chapter's first print that is not in view on the page, to its end. With no step, for the whole run: if the page lacks some output. */
export function opensConsole(lecture: Lecture, step: number | undefined): boolean {
  if (step === undefined) return isOnlyInConsole(lecture);
  const { trace, log } = lecture;
  let steps = openingSteps.get(lecture);
  if (!steps) {
    steps = log.prints.filter((print) => !isInView(lecture, print)).map(({ step }) => step);
    openingSteps.set(lecture, steps);
  }
  return (steps[lastAtOrBefore(steps, step)] ?? -1) >= (trace.chapters[chapterAt(lecture, step)]?.step ?? 0);
}

/** One height for the whole lecture, with room for the most that a step prints. */
export function consoleLines(lecture: Lecture): number {
  const { log } = lecture;
  const all = { from: 0, to: log.text.length };
  const wanted = isOnlyInConsole(lecture)
    ? Math.max(LINES.usual, log.mostLinesAtOnce(all, LINES.most))
    : LINES.repeated;
  return Math.max(LINES.least, log.lineCount(all, wanted));
}

/** A cell's output is under it, and so out of view while a function from another cell is running. */
function isInView({ trace, replay, rows }: Lecture, { step, line }: Print): boolean {
  if (trace.cells.length > 0) return rows.at(replay.stack(step)[0]!.line).cell === rows.at(line).cell;
  // A helper's lines leave the page when its call returns.
  return rows.at(line).printed !== undefined && fileAt(trace, line) === trace.files[0];
}

function isOnlyInConsole({ trace, rows, printout }: Lecture): boolean {
  return trace.cells.length === 0 && printout.prints.some(({ line }) => !rows.at(line).printed);
}
