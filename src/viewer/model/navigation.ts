/** Where each way of moving through a lecture leads. */
import { lastAtOrBefore } from "../../trace/bisect.js";
import type { Lecture } from "./lecture.js";
import { shownAt } from "./rows.js";

export interface Position {
  step: number;
  /** On an `@animate` line, how many of its renderings show, if not all. */
  part?: number;
  /** A line that is pointed out although the step is elsewhere. */
  line?: number;
}

/** Each gives the step to go to, or nothing if there is none that way. */
const MOVES = {
  next: (_, step) => step + 1,
  previous: (_, step) => step - 1,
  over: (lecture, step) =>
    lecture.executions.end(step) > step ? lecture.executions.end(step) : seek(lecture, step, 1, 0),
  backOver: (lecture, step) =>
    lecture.executions.start(step) < step ? lecture.executions.start(step) : seek(lecture, step, -1, 0),
  out: (lecture, step) => seek(lecture, step, 1, 1),
  nextChapter: ({ trace }, step) => trace.chapters.find((chapter) => chapter.step > step)?.step,
  previousChapter: ({ trace }, step) => trace.chapters.findLast((chapter) => chapter.step < step)?.step ?? 0,
  first: () => 0,
  last: ({ replay }) => replay.length - 1,
} satisfies Record<string, (lecture: Lecture, step: number) => number | undefined>;

export type Move = keyof typeof MOVES;

/** With `reveal`, single steps pause at each rendering of an `@animate` line. */
export function move(lecture: Lecture, from: Position, how: Move, reveal: boolean): Position {
  const { length } = lecture.replay;
  if (length === 0) return from;
  const parts = reveal ? partsAt(lecture, from.step) : 0;
  const shown = Math.min(from.part ?? parts, parts);
  if (how === "next" && shown < parts) return withPart(from.step, shown + 1, parts);
  if (how === "previous" && shown > 1) return withPart(from.step, shown - 1, parts);
  const step = MOVES[how](lecture, from.step);
  if (step === undefined || step < 0 || step >= length) return { step: from.step, part: from.part };
  return how === "next" && reveal ? withPart(step, 1, partsAt(lecture, step)) : { step };
}

/** The line's next execution, going round to its first. A line that never ran is only pointed out. */
export function goToLine(lecture: Lecture, step: number, line: number): Position {
  const executions = lecture.executions.of(lecture.rows.at(line).first);
  const next = executions[lastAtOrBefore(executions, step) + 1] ?? executions[0];
  return next === undefined ? { step, line } : { step: next };
}

/** The position that an address asks for, within the lecture's bounds. */
export function resolve(lecture: Lecture, { step, part, line }: Partial<Position>): Position {
  const asked = step === undefined && line !== undefined ? goToLine(lecture, -1, line) : { step, part, line };
  return { ...asked, step: Math.max(0, Math.min(asked.step ?? 0, lecture.replay.length - 1)) };
}

/** The index of the chapter that a step lies in, or -1 before the first. */
export function chapterAt({ trace }: Lecture, step: number): number {
  return trace.chapters.findLastIndex((chapter) => chapter.step <= step);
}

/** The nearest step in a direction that is at least `levels` calls further out. */
function seek({ replay }: Lecture, from: number, direction: 1 | -1, levels: number): number | undefined {
  const depth = replay.depth(from) - levels;
  if (depth < 0) return undefined;
  for (let step = from + direction; step >= 0 && step < replay.length; step += direction)
    if (replay.depth(step) <= depth) return step;
  // The run failed before this call returned.
  return direction > 0 ? replay.length - 1 : undefined;
}

/** How many renderings appear one at a time at a step. */
function partsAt({ replay, rows }: Lecture, step: number): number {
  const { animated, passes } = rows.at(replay.line(step));
  const pass = shownAt(passes, step);
  return animated && passes.steps[pass] === step ? passes.items[pass]!.length : 0;
}

function withPart(step: number, part: number, parts: number): Position {
  return part < parts ? { step, part } : { step };
}
