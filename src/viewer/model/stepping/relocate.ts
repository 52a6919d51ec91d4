/** Finds the reader's place again in an edited lecture. */
import { diffArrays } from "diff";
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { Lecture } from "../lecture.js";
import { sourceLines } from "../listing/rows.js";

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

/** Where a line went. If it was rewritten, the most similar of the lines that took its place. */
export function followLine(before: string[], line: number, after: string[]): number {
  const trim = (lines: string[]) => lines.map((text) => text.trim());
  const wanted = before[line - 1]?.trim() ?? "";
  const changes = diffArrays(trim(before), trim(after));
  let passedBefore = 0;
  let passedAfter = 0;
  for (const [index, { added, removed, count }] of changes.entries()) {
    if (!added && line <= passedBefore + count) {
      if (!removed) return passedAfter + line - passedBefore;
      const replacement = changes[index + 1]?.added ? changes[index + 1]!.value : [];
      const scores = replacement.map((text) => likeness(text, wanted));
      return passedAfter + 1 + Math.max(0, scores.indexOf(Math.max(...scores)));
    }
    if (!added) passedBefore += count;
    if (!removed) passedAfter += count;
  }
  return passedAfter;
}

/** How many characters two lines share at their two ends. */
function likeness(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let start = 0;
  while (start < most && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return start + end;
}
