/** Steps that would change nothing on the screen, which stepping passes over. */
import type { Output } from "../../../trace/replay.js";
import { isFolded, type Opened } from "../listing/folds.js";
import type { Lecture } from "../lecture.js";

/** The reader's options, which decide what is on the screen. */
export type Options = Record<"raw" | "reveal" | "variables" | "notes", boolean> & { opened?: Opened };

const valueChanges = new WeakMap<Lecture, Set<number>>();

export function isSilent(
  lecture: Lecture,
  step: number,
  { raw, variables, notes, opened }: Options,
): boolean {
  const { replay, rows, questions } = lecture;
  if (step <= 0 || step >= replay.length - 1 || questions.has(step) || replay.gapBefore(step)) return false;
  const row = rows.at(replay.line(step));
  // A closed cell takes one press, which leads to its last step.
  if (!raw && isFolded(row.cell, "input", opened)) return rows.at(replay.line(step + 1)).cell === row.cell;
  const onlyNotes = () => row.passes.items.every((pass) => pass.every(({ type }) => type === "note"));
  const unseen = !raw && (row.kind === "hidden" || (row.kind === "rendered" && !notes && onlyNotes()));
  const unmoved = replay.call(step - 1) === replay.call(step) && rows.at(replay.line(step - 1)) === row;
  if (!unseen && !unmoved) return false;
  const shows = ({ rendering }: Output) =>
    rendering.type === "clear" ? !rendering.wait : notes || rendering.type !== "note";
  if (replay.outputsAt(step).some(shows)) return false;
  return !(variables && changesPanel(lecture, step));
}

function changesPanel(lecture: Lecture, step: number): boolean {
  const { steps, changes, rebinds, exits, views, values } = lecture.trace;
  let changing = valueChanges.get(lecture);
  if (!changing) {
    const results = exits.filter(([, , ref]) => values[ref] !== null);
    changing = new Set(
      [...changes, ...rebinds, ...results].map(([step]) => step).concat(views.map(({ step }) => step)),
    );
    valueChanges.set(lecture, changing);
  }
  return steps[step]!.length > 2 || changing.has(step);
}
