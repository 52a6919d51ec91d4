/** Finds the reader's place again in an edited lecture. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import { align, likeness } from "../../../trace/diff/align.js";
import type { Lecture } from "../lecture.js";
import { sourceLines } from "../listing/rows.js";
import { isAtStart, type Position } from "./navigation.js";

/** The reader's place in `after`. One who had not begun gets no step, and so begins at its opening. */
export function placeAfter(before: Lecture, position: Position, after: Lecture): Partial<Position> {
  if (before.replay.length === 0 || isAtStart(before, position)) return {};
  return { step: relocate(before, position.step, after) };
}

/** The step of `after` that is on the same line, and in the same execution of it, as `step` was in `before`. */
export function relocate(before: Lecture, step: number, after: Lecture): number {
  if (before.replay.length === 0) return 0;
  const line = before.replay.line(step);
  const execution = lastAtOrBefore(before.executions.of(line), before.executions.start(step));
  const row = after.rows.at(followLine(sourceLines(before.trace), line, sourceLines(after.trace)));
  const ran = after.rows.all.filter(({ first }) => after.executions.of(first).length > 0);
  const nearest = ran.find(({ first }) => first >= row.first) ?? ran.at(-1);
  if (!nearest) return 0;
  const executions = after.executions.of(nearest.first);
  const start = executions[Math.min(execution, executions.length - 1)]!;
  return before.executions.start(step) < step ? after.executions.end(start) : start;
}

/** Where a line went, as the diff would pair it. A deleted line gives way to the next one that there is. */
export function followLine(before: string[], line: number, after: string[]): number {
  const trim = (lines: string[]) => lines.map((text) => text.trim());
  const [old, now] = [trim(before), trim(after)];
  const matches = align(old, now, (a, b) => likeness(old[a]!, now[b]!));
  const onwards = matches.slice(matches.findIndex(([a]) => a === line - 1));
  return 1 + (onwards.find(([, b]) => b !== undefined)?.[1] ?? now.length - 1);
}
