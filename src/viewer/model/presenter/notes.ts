/** What a presenter has to say now, and soon. */
import { shorten } from "../../../trace/shorten.js";
import type { Lecture } from "../lecture.js";
import { chapterAt, type Steps } from "../stepping/navigation.js";
import { answerOf } from "../questions/answers.js";
import { shownLines } from "../listing/rows.js";
import { shownAt } from "../timeline.js";
import { wordsOf } from "../listing/search.js";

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

export interface ScriptChapter extends Steps {
  title: string;
  /** `cue` is what the class has just seen. */
  entries: { step: number; cue: string; note?: string; answer?: string }[];
}

export function scriptOf(lecture: Lecture): ScriptChapter[] {
  const { trace, replay, questions } = lecture;
  const lines = shownLines(trace);
  const entries = [
    ...notesOf(lecture).map(({ step, text }) => ({ step, note: text })),
    ...[...questions.values()].map((asking) => ({ step: asking.step, answer: answerOf(asking) })),
  ]
    .sort((a, b) => a.step - b.step)
    .map((entry) => ({
      ...entry,
      cue: cueAt(lecture, lines, entry.step) || cueAt(lecture, lines, entry.step - 1),
    }));
  // Of several headings at one step, the last is the one that its steps lie under.
  const starts = new Map([
    [0, "Opening"],
    ...trace.chapters.map(({ step, title }) => [step, title] as const),
  ]);
  return [...starts].map(([from, title], at, all) => {
    const to = (all[at + 1]?.[0] ?? replay.length) - 1;
    return { title, from, to, entries: entries.filter(({ step }) => step >= from && step <= to) };
  });
}

function cueAt({ replay, rows }: Lecture, lines: string[], step: number): string {
  if (step < 0) return "";
  const { kind, first, passes } = rows.at(replay.line(step));
  const shown =
    kind === "rendered"
      ? passes.items[shownAt(passes, step)]!.filter(({ type }) => type !== "note")
      : undefined;
  return shorten((shown?.map(wordsOf).join(" ") ?? lines[first - 1]!).replace(/\s+/g, " ").trim(), 90);
}
