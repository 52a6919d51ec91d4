/** Which file is on show in a lecture that steps into modules, and the ways between its files. */
import type { SourceFile } from "../../../trace/format.js";
import { fileAt } from "../../../trace/locations.js";
import type { Lecture } from "../lecture.js";
import type { Position } from "../stepping/navigation.js";
import { failingLine } from "./rows.js";

/** The file of the line that is pointed out, or else of the step. */
export function fileShown({ trace, replay }: Lecture, { step, line }: Position): SourceFile {
  return fileAt(trace, line ?? (replay.length > 0 ? replay.line(step) : (failingLine(trace) ?? 1)));
}

/** The line of the source that has this number in the file or cell on show. */
export function lineInView(lecture: Lecture, position: Position, number: number): number | undefined {
  const { trace, replay, rows } = lecture;
  const file = fileShown(lecture, position);
  const cell = rows.at(position.line ?? (replay.length > 0 ? replay.line(position.step) : 1)).cell;
  const line = (cell ?? file).first - 1 + number;
  return number >= 1 && line <= (cell ?? rows.all.at(-1)!).last && fileAt(trace, line) === file
    ? line
    : undefined;
}

/** Shows a file at the line where the run stands in it, or else at its start. */
export function lookAt({ trace, replay }: Lecture, step: number, file: SourceFile): Position {
  const stack = replay.length > 0 ? replay.stack(step) : [];
  const frame = stack.findLast(({ line }) => fileAt(trace, line) === file);
  return frame && frame === stack.at(-1)
    ? { step, line: undefined }
    : { step, line: frame?.line ?? file.first };
}

/** The next step in the lecture's own file. The last, if the run fails before that. */
export function returnToLecture({ trace, replay }: Lecture, from: number): Position {
  let step = from;
  while (step < replay.length - 1 && replay.line(step) >= trace.files[1]!.first) step++;
  return { step };
}
