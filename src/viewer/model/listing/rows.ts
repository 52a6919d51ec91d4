/** A lecture laid out as a page: one row for each statement, and for each line between statements. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import {
  type Cell,
  type Gap,
  STATEMENT_ANIMATED,
  STATEMENT_REPLACEABLE,
  type TraceFile,
} from "../../../trace/format.js";
import { cellAt, locate } from "../../../trace/locations.js";
import type { Rendering } from "../../../trace/renderings.js";
import type { Output, Replay } from "../../../trace/replay.js";
import type { Executions } from "../stepping/executions.js";
import { cellOutputs, type Screens } from "../output/cells.js";
import { printsInPlace } from "../output/placement.js";
import { isPrinted, type Printout, type Range } from "../output/printout.js";
import type { Timeline } from "../timeline.js";
import { stopsEarly } from "../../../trace/ending.js";

export interface Row {
  first: number;
  last: number;
  /** The number that `first` has in its own file or cell. */
  number: number;
  cell: Cell | undefined;
  /** Columns of white space before its first line. */
  indent: number;
  /** `rendered`: its renderings stand in place of its code. */
  kind: "code" | "rendered" | "blank" | "hidden";
  animated: boolean;
  /** What each execution of the statement rendered. */
  passes: Timeline<Rendering[]>;
  /** For each pass, the step at which each of its renderings came. */
  renderedAt: number[][];
  /** What it printed, if that stands under it. */
  printed?: Range;
  /** On a cell's last row, the cell's output. */
  screens?: Screens;
  /** Where the rest of its loop, or of its calls, has no steps. */
  gaps?: Gap[];
  /** The step from which the row counts as reached. */
  reached: number;
}

/** The source's lines as the code view shows them: without directives, and empty where hidden. */
export function shownLines(trace: TraceFile): string[] {
  const hidden = new Set(trace.hidden);
  return sourceLines(trace).map((text, index) =>
    hidden.has(index + 1) ? "" : (trace.cleaned[index + 1] ?? text),
  );
}

/** The line of the source that an error names, if the page has it. */
export function failingLine({ error, files, cells }: TraceFile): number | undefined {
  if (!error?.line) return undefined;
  const cell = cells.find(({ number }) => number === error.cell);
  const start = cell ?? files.find(({ path }) => path === error.file);
  // A removed cell has only one line here.
  return start && Math.min(start.first - 1 + error.line, cell?.last ?? Infinity);
}

export function sourceLines(trace: TraceFile): string[] {
  return trace.source.replace(/\n$/, "").split("\n");
}

export class Rows {
  readonly all: Row[];
  private readonly firstLines: number[];

  constructor(replay: Replay, executions: Executions, printout: Printout) {
    const { rows, replaceable } = divide(replay.trace);
    this.all = rows;
    this.firstLines = rows.map((row) => row.first);
    if (replay.trace.cells.length > 0) {
      const { byCell, rest } = cellOutputs(replay, printout);
      for (const [cell, screens] of byCell) this.at(cell.last).screens = screens;
      this.placeRenderings(rest, executions);
      this.placeUnreachedProse(replay);
    } else {
      for (const [line, prints] of printsInPlace(printout, replay.trace.chapters))
        this.at(line).printed = { from: (this.at(line).printed ?? prints[0]!).from, to: prints.at(-1)!.to };
      this.placeRenderings(replay.outputs, executions);
    }
    for (const row of replaceable) {
      // The code of a line that is meant to fail is the point of it.
      const fails = row.passes.items.some((pass) => pass.some(({ type }) => type === "error"));
      if (row.passes.items.length > 0 && !fails) row.kind = "rendered";
    }
    for (const gap of replay.trace.gaps ?? []) (this.at(gap.line).gaps ??= []).push(gap);
    markReached(rows, replay.trace, executions);
  }

  /** The row that holds a line; the nearest, for a line outside the file. */
  at(line: number): Row {
    return this.all[Math.max(0, lastAtOrBefore(this.firstLines, line))]!;
  }

  /** A Markdown cell is rendered by running it. After a failure, its text comes from the source. */
  private placeUnreachedProse({ trace, length }: Replay): void {
    const lines = sourceLines(trace);
    const step = Math.max(0, length - 1);
    for (const cell of trace.cells) {
      const row = this.at(cell.first);
      if (cell.kind !== "markdown" || row.passes.items.length > 0) continue;
      const text = lines.slice(cell.first - 1, cell.last).map((line) => line.replace(/^# ?/, ""));
      row.passes = { steps: [step], items: [[{ type: "text", text: withoutLocalImages(text.join("\n")) }]] };
      row.renderedAt = [[step]];
      row.kind = "rendered";
    }
  }

  private placeRenderings(outputs: Output[], executions: Executions): void {
    // Under recursion, executions of one line interleave.
    const passesByExecution = new Map<string, number>();
    for (const { step, line, rendering } of outputs) {
      if (isPrinted(rendering) || rendering.type === "clear") continue;
      const { passes, renderedAt } = this.at(line);
      const execution = `${line} ${executions.start(step)}`;
      const pass = passesByExecution.get(execution) ?? passes.steps.push(step) - 1;
      passesByExecution.set(execution, pass);
      (passes.items[pass] ??= []).push(rendering);
      (renderedAt[pass] ??= []).push(step);
    }
  }
}

/** The site has only the images of cells that ran. */
function withoutLocalImages(markdown: string): string {
  return markdown
    .replace(/!\[([^\]]*)\]\((?!\s*(?:https?:|data:))[^)]*\)/g, (_, words: string) =>
      words ? `*(Picture: ${words})*` : "*(Picture)*",
    )
    .replace(/<img\b[^>]*\bsrc\s*=(?!\s*["']?(?:https?:|data:))[^>]*>/gi, "<em>(Picture)</em>");
}

function divide(trace: TraceFile): { rows: Row[]; replaceable: Row[] } {
  const lines = shownLines(trace);
  const written = sourceLines(trace);
  const hidden = new Set(trace.hidden);
  const rows: Row[] = [];
  const replaceable: Row[] = [];
  let next = 0;
  for (let first = 1; first <= lines.length; first = rows.at(-1)!.last + 1) {
    const cell = cellAt(trace, first);
    let last = cell?.kind === "markdown" ? Math.min(lines.length, Math.max(first, cell.last)) : first;
    const flags: number[] = [];
    // Statements that share a line, as in `if done: break`, share a row.
    for (let statement; (statement = trace.statements[next]) && statement[0] <= last; next++) {
      last = Math.min(lines.length, Math.max(last, statement[1]));
      flags.push(statement[2]);
    }
    const empty = lines.slice(first - 1, last).every((text) => !text.trim());
    const row: Row = {
      first,
      last,
      number: locate(trace, first).line,
      cell,
      indent: /^[ \t]*/.exec(written[first - 1]!)![0].replaceAll("\t", "    ").length,
      // A line that held only directives leaves no gap.
      kind: !empty ? "code" : hidden.has(first) || first in trace.cleaned ? "hidden" : "blank",
      animated: flags.some((flag) => flag & STATEMENT_ANIMATED),
      passes: { steps: [], items: [] },
      renderedAt: [],
      reached: Infinity,
    };
    rows.push(row);
    if (row.kind === "code" && flags.length > 0 && flags.every((flag) => flag & STATEMENT_REPLACEABLE))
      replaceable.push(row);
  }
  return { rows, replaceable };
}

/** A row is reached when it runs, or a later row of its function does: comments and skipped branches go along. */
function markReached(rows: Row[], trace: TraceFile, executions: Executions): void {
  const widestFirst = trace.functions.toSorted((a, b) => b.end - b.line - (a.end - a.line));
  const owners = new Map<number, number>();
  for (const { line, end } of widestFirst)
    for (let within = line; within <= Math.min(end, rows.at(-1)!.last); within++) owners.set(within, line);

  const earliest = new Map<number, number>();
  let following = Infinity;
  let inBlock = Infinity;
  for (const row of rows.toReversed()) {
    const owner = owners.get(row.first);
    // Between functions, a row goes with what it introduces: a class, a decorator, a comment.
    if (owner === undefined) row.reached = following;
    else {
      row.reached = Math.min(earliest.get(owner) ?? Infinity, executions.of(row.first)[0] ?? Infinity);
      earliest.set(owner, row.reached);
      following = row.reached;
    }
    // A class is reached with the first of its methods to run.
    if (row.indent > 0 || row.kind !== "code")
      inBlock = Math.min(inBlock, row.indent > 0 ? row.reached : Infinity);
    else [row.reached, inBlock] = [Math.min(row.reached, owner === undefined ? inBlock : Infinity), Infinity];
  }

  let preceding = 0;
  let inPreamble = true;
  for (const row of rows) {
    inPreamble &&= !owners.has(row.first);
    if (inPreamble) row.reached = 0;
    // What a failed or waiting run did not get to stays unreached.
    else if (row.reached === Infinity && !stopsEarly(trace)) row.reached = preceding;
    preceding = row.reached;
  }
}
