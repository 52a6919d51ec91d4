/** What a presenter has to say now, and soon. */
import type { Lecture } from "./lecture.js";
import { chapterAt } from "./navigation.js";

export interface Note {
  step: number;
  text: string;
}

export function notesOf({ replay }: Lecture): Note[] {
  return replay.outputs.flatMap(({ step, rendering }) =>
    rendering.type === "note" ? [{ step, text: rendering.text }] : [],
  );
}

/** A note stays current until another follows or its chapter ends. Notes on consecutive steps are read as one. */
export function notesAround(
  lecture: Lecture,
  notes: Note[],
  step: number,
): { current: Note[]; coming: Note[] } {
  const end = notes.findLastIndex((note) => note.step <= step) + 1;
  const chapterStart = lecture.trace.chapters[chapterAt(lecture, step)]?.step ?? 0;
  let start = end;
  for (let note; (note = notes[start - 1]) && note.step >= chapterStart; start--)
    if (start < end && note.step < notes[start]!.step - 1) break;
  return { current: notes.slice(start, end), coming: notes.slice(end, end + 3) };
}
