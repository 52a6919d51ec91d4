/** How one lecture differs between two sites. */
import type { Rendering } from "../renderings.js";
import type { Ref } from "../stored-values.js";

export const SUBJECTS = [
  ...["code", "comment", "directive"],
  ...["output", "update", "notice", "note", "table", "image", "video", "chart", "graph"],
  ...["variable", "result", "flow", "error", "ending", "chapter", "setting"],
] as const;

/** One spot where two things differ, short enough for a line of text. With neither side, words cannot say how. */
export interface Excerpt {
  /** A variable, a table's cell or a chart's field, with the path to the part that differs. */
  name?: string;
  /** Absent on the side that lacks it. */
  before?: string;
  after?: string;
}

/** One side of a detail in full, for a reader that can draw it. */
export type Content =
  | { code: string }
  | { printed: string }
  | { rendering: Rendering }
  | { variable?: string; ref: Ref; step: number };

export interface Detail extends Excerpt {
  subject: (typeof SUBJECTS)[number];
  /** Further spots in the same text, table or chart, and how many lie beyond those. */
  others?: Excerpt[];
  unlisted?: number;
  content?: { before?: Content; after?: Content };
}

/** All that differs at one statement, or at statements that were added or removed together. */
export interface Difference {
  /** In the new run, from 0. Absent for code that has no step. */
  step?: number;
  /** In the new trace's `source`. */
  sourceLine?: number;
  /** From the course root. */
  file?: string;
  cell?: number;
  /** Within the file or the cell; 0 if there is none to point at. */
  line: number;
  function?: string;
  details: Detail[];
  /** How many details are left out. */
  unlisted?: number;
}

export interface LectureChange {
  id: string;
  title: string;
  renamedFrom?: string;
  /** Steps. Absent on the side that lacks the lecture. */
  before?: number;
  after?: number;
  failedBefore?: boolean;
  error?: { type: string; message: string; file: string; line: number; cell?: number };
  /** Those that gained or lost steps, the largest change first. */
  functions: { name: string; before: number; after: number }[];
  /** In the order of the run. */
  differences: Difference[];
  /** How many differences are left out. */
  unlisted?: number;
}

export function isOnlyComment({ details }: Difference): boolean {
  return details.every(({ subject }) => subject === "comment");
}

/** A lecture that fails counts even if it failed before, so that a failure is never folded away. */
export function isChanged(lecture: LectureChange): boolean {
  const { before, after, differences, renamedFrom, error, failedBefore } = lecture;
  return (
    before !== after ||
    !differences.every(isOnlyComment) ||
    renamedFrom !== undefined ||
    Boolean(error || failedBefore)
  );
}

/** Students read comments too, although those change no run. */
export function needsReview(lecture: LectureChange): boolean {
  return isChanged(lecture) || lecture.differences.length > 0;
}
