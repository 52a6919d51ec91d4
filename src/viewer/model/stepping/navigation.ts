/** Where each way of moving through a lecture leads. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import { type Animation, animationOf, stopAt } from "../listing/animation.js";
import { isFolded, type Opened } from "../listing/folds.js";
import type { Lecture } from "../lecture.js";
import type { Asking } from "../questions/questions.js";
import { failingLine } from "../listing/rows.js";
import { shownAt } from "../timeline.js";
import { isSilent, type Options } from "./silence.js";
import { stopsEarly } from "../../../trace/ending.js";

export interface Position {
  step: number;
  /** On an `@animate` line, how many of its renderings show, if not all. 0 at an open question, and at a script's start. */
  part?: number;
  /** A line that is pointed out although the step is elsewhere. */
  line?: number;
}

/** Before a script's first line has run. It is a part of step 0, so that steps keep their numbers. */
export const START: Position = { step: 0, part: 0 };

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

/** Single steps pause at each part of an `@animate` line. With reveal on, stepping forwards pauses at a question. */
export function move(lecture: Lecture, from: Position, how: Move, options: Options): Position {
  const { length } = lecture.replay;
  if (length === 0) return from;
  const { reveal } = options;
  const forwards = how === "next" || how === "over";
  const backwards = how === "previous" || how === "backOver";
  if (isAtStart(lecture, from)) {
    if (how === "next") return firstPart(lecture, 0, reveal);
    if (how === "over") return { step: lecture.executions.end(0) };
    if (backwards) return START;
  }
  if (forwards && reveal && openQuestion(lecture, from)) return firstPart(lecture, from.step, reveal);
  const animation = animationAt(lecture, from.step, reveal);
  if (animation && (how === "next" || how === "previous") && !openQuestion(lecture, from)) {
    const part = animation.stops[stopAt(animation, from.part) + (forwards ? 1 : -1)];
    if (part !== undefined) return withPart(from.step, part, animation);
  }
  const stepping = forwards || backwards;
  let step = MOVES[how](lecture, from.step);
  while (stepping && step !== undefined && isSilent(lecture, step, options))
    step = MOVES[how](lecture, step) ?? 0;
  const toStart = backwards ? from.step === 0 : step === 0 && (how === "first" || how === "previousChapter");
  if (lecture.hasStart && toStart) return START;
  if (step === undefined || step < 0 || step >= length) return { step: from.step, part: from.part };
  const asks = lecture.questions.has(step) && (forwards || how === "first" || how.endsWith("Chapter"));
  return how === "next" || asks ? arrive(lecture, step, reveal) : { step };
}

/** Where stepping forwards to a step leads: to its question, or to its first part. */
function arrive(lecture: Lecture, step: number, reveal: boolean): Position {
  return reveal && lecture.questions.has(step) ? { step, part: 0 } : firstPart(lecture, step, reveal);
}

export function isAtStart({ hasStart }: Lecture, { step, part }: Partial<Position>): boolean {
  return hasStart && step === 0 && part === 0;
}

export function openQuestion({ questions }: Lecture, { step, part }: Position): Asking | undefined {
  return part === 0 ? questions.get(step) : undefined;
}

/** The question that stays under a line for as long as the line runs. */
export function questionOn({ questions }: Lecture, line: number, step: number): Asking | undefined {
  return [...questions.values()].findLast(
    (asking) => asking.line === line && asking.step <= step && step <= asking.end,
  );
}

/** The latest step whose results may show. It is -1 until the very first line has run. */
export function lastSeen(lecture: Lecture, position: Position): number {
  return position.step - (openQuestion(lecture, position) || isAtStart(lecture, position) ? 1 : 0);
}

/** The line's next execution, going round to its first. A line that never ran is only pointed out. */
export function goToLine(lecture: Lecture, from: Position | undefined, line: number): Position {
  const step = !from || isAtStart(lecture, from) ? -1 : from.step;
  const executions = lecture.executions.of(lecture.rows.at(line).first);
  const next = executions[lastAtOrBefore(executions, step) + 1] ?? executions[0];
  return next === undefined ? { step: from?.step ?? 0, line } : { step: next };
}

/** Both ends included. */
export interface Steps {
  from: number;
  to: number;
}

/** The steps that an embed asks for, within the lecture's. */
export function stepRange({ replay }: Lecture, { from = 0, to = Infinity }: Partial<Steps> = {}): Steps {
  const last = Math.max(0, replay.length - 1);
  return { from: Math.min(from, last), to: Math.min(Math.max(from, to), last) };
}

/** With the chapters under it, unless it is the lecture's title. */
export function stepsOfChapter({ trace: { chapters }, replay }: Lecture, chapter: number): Steps {
  const { step: from = 0, level = Infinity } = chapters[chapter] ?? {};
  const isTitle = chapter === 0 && chapters.slice(1).every((other) => other.level > level);
  const next = chapters.find((other) => other.step > from && (isTitle || other.level <= level));
  return { from, to: Math.max(from, (next?.step ?? replay.length) - 1) };
}

/** The position that an address asks for, within the lecture's bounds or an embed's. */
export function resolve(
  lecture: Lecture,
  { step, part, line }: Partial<Position>,
  within?: Partial<Steps>,
): Position {
  const { from, to } = stepRange(lecture, within);
  if (step === undefined && line === undefined) {
    if (part !== undefined) return { step: from, part };
    // An embed that names its first step opens with that step's results.
    return lecture.hasStart && within?.from === undefined ? START : arrive(lecture, from, true);
  }
  const asked = step === undefined ? goToLine(lecture, undefined, line!) : { step, part, line };
  const bounded = Math.max(from, Math.min(asked.step, to));
  return bounded === asked.step ? asked : { step: bounded, line: asked.line };
}

/** A hidden cell opens by itself for a line that is pointed out, a question, or an error or prompt that ends the run. */
export function openedAt(lecture: Lecture, position: Position, opened?: Opened): Opened | undefined {
  const { trace, replay, rows } = lecture;
  const needsLine =
    (stopsEarly(trace) && lastSeen(lecture, position) === replay.length - 1) ||
    openQuestion(lecture, position);
  const own = replay.length === 0 ? failingLine(trace) : needsLine ? replay.line(position.step) : undefined;
  const line = position.line ?? own;
  const cell = line === undefined ? undefined : rows.at(line).cell;
  return isFolded(cell, "input", opened) ? [...(opened ?? []), cell!.number] : opened;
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

/** With reveal off, words show all at once, but pictures still take turns. */
function animationAt({ replay, rows }: Lecture, step: number, reveal: boolean): Animation | undefined {
  if (replay.length === 0) return undefined;
  const { animated, passes } = rows.at(replay.line(step));
  const pass = shownAt(passes, step);
  const animation = animated && passes.steps[pass] === step ? animationOf(passes.items[pass]!) : undefined;
  return reveal || animation?.frames ? animation : undefined;
}

function firstPart(lecture: Lecture, step: number, reveal: boolean): Position {
  const animation = animationAt(lecture, step, reveal);
  return animation ? withPart(step, animation.stops[0]!, animation) : { step };
}

function withPart(step: number, part: number, { stops }: Animation): Position {
  return part < stops.at(-1)! ? { step, part } : { step };
}
