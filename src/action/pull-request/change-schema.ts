/** Checks a `LectureChange` that arrives from a job that ran untrusted code. */
import * as v from "valibot";
import {
  type Detail,
  type Difference,
  type Excerpt,
  type LectureChange,
  SUBJECTS,
} from "../../trace/diff/change.js";
import { MOST_EXCERPTS } from "../../trace/diff/excerpts.js";
import { MOST_DIFFERENCES } from "../../trace/diff/lectures.js";
import { MOST_DETAILS } from "../../trace/diff/places.js";

/** Parsing drops a field that has no entry, so every field must have one, optional or not. */
type EntriesOf<Type> = { [Key in keyof Required<Type>]: v.GenericSchema<Type[Key]> };

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const excerpt = {
  name: v.optional(v.string()),
  before: v.optional(v.string()),
  after: v.optional(v.string()),
} satisfies EntriesOf<Excerpt>;

/** Without `content`, which only the preview can draw. */
export const DetailSchema = v.object({
  ...excerpt,
  subject: v.picklist(SUBJECTS),
  others: v.optional(v.pipe(v.array(v.object(excerpt)), v.maxLength(MOST_EXCERPTS))),
  unlisted: v.optional(Count),
} satisfies EntriesOf<Omit<Detail, "content">>);

const DifferenceSchema = v.object({
  step: v.optional(Count),
  sourceLine: v.optional(Count),
  file: v.optional(v.string()),
  cell: v.optional(Count),
  line: Count,
  function: v.optional(v.string()),
  details: v.pipe(v.array(DetailSchema), v.maxLength(MOST_DETAILS)),
  unlisted: v.optional(Count),
} satisfies EntriesOf<Difference>);

export const LectureChangeSchema = v.object({
  id: v.string(),
  title: v.string(),
  renamedFrom: v.optional(v.string()),
  before: v.optional(Count),
  after: v.optional(Count),
  failedBefore: v.optional(v.boolean()),
  error: v.optional(
    v.object({
      type: v.string(),
      message: v.string(),
      file: v.string(),
      line: Count,
      cell: v.optional(Count),
    }),
  ),
  functions: v.array(v.object({ name: v.string(), before: Count, after: Count })),
  differences: v.pipe(v.array(DifferenceSchema), v.maxLength(MOST_DIFFERENCES)),
  unlisted: v.optional(Count),
} satisfies EntriesOf<LectureChange>);
