/** What paper adds to the page, since it has neither a panel nor a console. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import { DEFAULT_PREFIX, GLOBAL_PREFIX } from "../../../trace/format.js";
import type { Replay } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values/store.js";
import type { Lecture } from "../lecture.js";
import type { Range } from "../output/printout.js";
import { type Row, sourceLines } from "./rows.js";
import { shapeText, valueText } from "../../../trace/values/text.js";

const ROOM = 240;
const MOST_CELLS = 100;

export interface Annotation {
  /** As `name = value`, after the row's last run. */
  values: string[];
  /** The output of the chapters that end here, unless it stands under their lines. */
  printed: Range[];
}

export function annotations(lecture: Lecture, digits: number | "all"): Map<Row, Annotation> {
  const found = new Map<Row, Annotation>();
  const of = (row: Row) => found.get(row) ?? found.set(row, { values: [], printed: [] }).get(row)!;
  for (const [row, values] of markedValues(lecture, digits)) of(row).values = values;
  for (const [row, range] of chapterOutputs(lecture)) of(row).printed.push(range);
  return found;
}

/** In a function that is called again and again, only lines that ask for it show the last call's values. */
function* markedValues(
  { trace, replay, rows, executions }: Lecture,
  digits: number | "all",
): Generator<[Row, string[]]> {
  const source = sourceLines(trace);
  const callCounts = trace.functions.map(() => 0);
  for (const [called, , resumed] of trace.calls) if (resumed === undefined) callCounts[called]!++;
  for (const row of rows.all) {
    const runs = executions.of(row.first);
    if (runs.length === 0) continue;
    const [first, last] = [runs[0]!, runs.at(-1)!];
    const marks = source
      .slice(row.first - 1, row.last)
      .flatMap((line) => /#.*@(?:inspect|predict)\b([^#@]*)/.exec(line)?.[1] ?? []);
    if (marks.length === 0 && callCounts[trace.calls[replay.call(last)]![0]]! > 1) continue;
    const named = marks.join(" ").split(/[\s,]+/);
    const changed = [first, last].flatMap((start) => changedBy(replay, start, executions.end(start)));
    const values = replay
      .variables(executions.end(last))
      .filter(
        ({ name }) => !name.startsWith(DEFAULT_PREFIX) && (named.includes(name) || changed.includes(name)),
      )
      .map(({ name, value }) => `${name.replace(GLOBAL_PREFIX, "")} = ${written(value, digits)}`);
    if (values.length > 0) yield [row, values];
  }
}

/** A small matrix gets its rows, with a blank line between the matrices of a batch. */
function written(value: Value, digits: number | "all"): string {
  const { shape = [], shown } = value.details;
  const [rows = 1, columns = 0] = shape.length > 1 ? shape.slice(-2) : [1, shape[0]];
  const oneLine = valueText(value, ROOM, digits);
  if (value.kind !== "array" || shown || !columns || value.items.length > MOST_CELLS) return oneLine;
  if (shape.length === 1 && oneLine !== shapeText(value)) return oneLine;
  const cells = value.items.map((cell) => valueText(cell, ROOM, digits));
  const width = Math.max(...cells.map(({ length }) => length)) + 2;
  const breakAt = (at: number) => (at % columns ? "" : at > 0 && at % (rows * columns) === 0 ? "\n\n" : "\n");
  return shapeText(value) + cells.map((cell, at) => breakAt(at) + cell.padStart(width)).join("");
}

/** The variables that were bound anew, or changed within, from `start` to `end`. */
function changedBy(replay: Replay, start: number, end: number): string[] {
  const within = (steps: readonly number[]) => (steps[lastAtOrBefore(steps, end)] ?? -1) >= start;
  const bindings = replay.bindings(replay.scopeOf(replay.call(end)));
  return replay
    .variables(end)
    .filter(
      ({ name, ref }) =>
        within(bindings.get(name)!.steps) ||
        replay.values.objectsWithin(ref, end).some((object) => within(replay.values.changesOf(object))),
    )
    .map(({ name }) => name);
}

/** A chapter ends on the lowest line that ran in the function where it began. */
function* chapterOutputs({ trace, replay, rows, printout }: Lecture): Generator<[Row, Range]> {
  if (trace.cells.length > 0) return;
  const starts = [...new Set([0, ...trace.chapters.map(({ step }) => step)])];
  for (const [at, start] of starts.entries()) {
    const end = starts[at + 1] ?? replay.length;
    const range = { from: printout.lengthAt(start - 1), to: printout.lengthAt(end - 1) };
    if (range.from === range.to || rows.at(printout.printAt(range.from).line).printed) continue;
    let lowest = 0;
    for (let step = start; step < end; step++)
      if (replay.call(step) === replay.call(start)) lowest = Math.max(lowest, replay.line(step));
    yield [rows.at(lowest), range];
  }
}
