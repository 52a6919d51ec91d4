/** Checks a `LectureChange` that arrives from a job that ran untrusted code. */
import * as v from "valibot";
import type { Detail, Difference, LectureChange } from "../../trace/diff/change.js";

/** Parsing drops a field that has no entry, so every field must have one, optional or not. */
type EntriesOf<Type> = { [Key in keyof Required<Type>]: v.GenericSchema<Type[Key]> };

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const DetailSchema = v.object({
  subject: v.picklist(["code", "variable", "result", "output", "error", "chapter"]),
  name: v.optional(v.string()),
  before: v.optional(v.string()),
  after: v.optional(v.string()),
} satisfies EntriesOf<Detail>);

const DifferenceSchema = v.object({
  step: Count,
  line: Count,
  function: v.optional(v.string()),
  details: v.pipe(v.array(DetailSchema), v.maxLength(4)),
} satisfies EntriesOf<Difference>);

export const LectureChangeSchema = v.object({
  id: v.string(),
  title: v.string(),
  renamedFrom: v.optional(v.string()),
  before: v.optional(Count),
  after: v.optional(Count),
  failedBefore: v.optional(v.boolean()),
  error: v.optional(v.object({ type: v.string(), message: v.string(), file: v.string(), line: Count })),
  functions: v.array(v.object({ name: v.string(), before: Count, after: Count })),
  differences: v.pipe(v.array(DifferenceSchema), v.maxLength(2)),
} satisfies EntriesOf<LectureChange>);
