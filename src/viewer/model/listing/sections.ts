/** Rows are drawn in sections, so that a step costs the sections that it changes and not the whole lecture. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { SourceFile } from "../../../trace/format.js";
import { fileAt } from "../../../trace/locations.js";
import type { Lecture } from "../lecture.js";
import type { Range } from "../output/printout.js";
import type { Row } from "./rows.js";

const SECTION_ROWS = 16;

/** Lies within one file, and within one cell. */
export interface Section {
  file: SourceFile;
  rows: Row[];
  /** For each row, the steps at which it looks different, ascending. */
  rowChanges: number[][];
  /** The same for all its rows together. */
  changes: number[];
}

export function sectionsOf(lecture: Lecture): Section[] {
  const sections: Section[] = [];
  for (const row of lecture.rows.all) {
    const file = fileAt(lecture.trace, row.first);
    const last = sections.at(-1);
    if (last?.file !== file || last.rows.length === SECTION_ROWS || last.rows[0]!.cell !== row.cell)
      sections.push({ file, rows: [], rowChanges: [], changes: [] });
    sections.at(-1)!.rows.push(row);
    sections.at(-1)!.rowChanges.push(ascending(changesOf(lecture, row)));
  }
  for (const section of sections) section.changes = ascending(section.rowChanges.flat());
  return sections;
}

/** The latest of `changes` at a step. Drawing that one instead gives the same picture, and is seldom new. */
export function lastChange(changes: number[], step: number): number {
  return changes[lastAtOrBefore(changes, step)] ?? -1;
}

function changesOf({ printout, questions }: Lecture, row: Row): number[] {
  const printing = (range: Range) => printout.within(range).map(({ step }) => step);
  return [
    Number.isFinite(row.reached) ? [row.reached] : [],
    row.renderedAt.flat(),
    (row.gaps ?? []).map(({ step }) => step),
    row.printed ? printing(row.printed) : [],
    row.screens?.steps ?? [],
    (row.screens?.items.flat() ?? []).flatMap((output) =>
      "printed" in output ? printing(output.printed) : output.versions.steps,
    ),
    [...questions.values()].flatMap(({ step, end, line }) => (line === row.first ? [step, end + 1] : [])),
  ].flat();
}

function ascending(steps: number[]): number[] {
  return steps.sort((a, b) => a - b);
}
