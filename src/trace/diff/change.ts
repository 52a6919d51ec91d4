/** How one lecture differs between two sites. */

export interface Detail {
  subject: "code" | "variable" | "result" | "output" | "error" | "chapter";
  /** A variable, with the path to the part that differs. */
  name?: string;
  /** Absent on the side that lacks it. */
  before?: string;
  after?: string;
}

export interface Difference {
  /** In the new run, from 0. */
  step: number;
  /** In the new source; 0 if there is none to point at. */
  line: number;
  function?: string;
  details: Detail[];
}

export interface LectureChange {
  id: string;
  title: string;
  renamedFrom?: string;
  /** Steps. Absent on the side that lacks the lecture. */
  before?: number;
  after?: number;
  failedBefore?: boolean;
  error?: { type: string; message: string; file: string; line: number };
  /** Those that gained or lost steps, the largest change first. */
  functions: { name: string; before: number; after: number }[];
  /** The first; and if only the code differs there, also the first in what the run shows. */
  differences: Difference[];
}

/** A lecture that fails counts even if it failed before, so that a failure is never folded away. */
export function isChanged(lecture: LectureChange): boolean {
  const { before, after, differences, renamedFrom, error, failedBefore } = lecture;
  return (
    before !== after || differences.length > 0 || renamedFrom !== undefined || Boolean(error || failedBefore)
  );
}
