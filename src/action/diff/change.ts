/** How one lecture differs between two sites. A schema, since it also arrives from jobs that ran untrusted code. */
import * as v from "valibot";

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const Detail = v.object({
  subject: v.picklist(["code", "variable", "result", "output", "error", "chapter"]),
  /** A variable, with the path to the part that differs. */
  name: v.optional(v.string()),
  /** Absent on the side that lacks it. */
  before: v.optional(v.string()),
  after: v.optional(v.string()),
});

export const Difference = v.object({
  /** In the new run, from 0. */
  step: Count,
  /** In the new source; 0 if there is none to point at. */
  line: Count,
  function: v.optional(v.string()),
  details: v.pipe(v.array(Detail), v.maxLength(4)),
});

export const LectureChange = v.object({
  id: v.string(),
  title: v.string(),
  renamedFrom: v.optional(v.string()),
  /** Steps. Absent on the side that lacks the lecture. */
  before: v.optional(Count),
  after: v.optional(Count),
  failedBefore: v.optional(v.boolean()),
  error: v.optional(v.object({ type: v.string(), message: v.string(), file: v.string(), line: Count })),
  /** Those that gained or lost steps, the largest change first. */
  functions: v.array(v.object({ name: v.string(), before: Count, after: Count })),
  /** The first; and if only the code differs there, also the first in what the run shows. */
  differences: v.pipe(v.array(Difference), v.maxLength(2)),
});

export type Detail = v.InferOutput<typeof Detail>;
export type Difference = v.InferOutput<typeof Difference>;
export type LectureChange = v.InferOutput<typeof LectureChange>;

/** A lecture that fails counts even if it failed before, so that a failure is never folded away. */
export function isChanged(lecture: LectureChange): boolean {
  const { before, after, differences, renamedFrom, error, failedBefore } = lecture;
  return (
    before !== after || differences.length > 0 || renamedFrom !== undefined || Boolean(error || failedBefore)
  );
}
