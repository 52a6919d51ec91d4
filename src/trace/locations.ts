/** Where a line of a trace's `source` stands in the course. */
import type { Cell, SourceFile, TraceFile } from "./format.js";

export interface Location {
  /** From the course root. */
  path: string;
  /** Within the file, or within the cell if there is one. */
  line: number;
  /** A notebook's cell, counted from 1 with its Markdown cells. */
  cell?: number;
}

type Layout = Pick<TraceFile, "files" | "cells">;

/** A lecture's id is its path without the ending, which may be in capitals. */
export function idOfPath(path: string): string {
  return path.replace(/\.(py|ipynb)$/i, "");
}

export function isNotebook(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

export function fileAt(trace: Layout, line: number): SourceFile {
  return trace.files.findLast((file) => file.first <= line) ?? trace.files[0]!;
}

export function cellAt(trace: Layout, line: number): Cell | undefined {
  return trace.cells.find((cell) => cell.first <= line && line <= cell.last);
}

export function locate(trace: Layout, line: number): Location {
  const { path, first } = fileAt(trace, line);
  const cell = cellAt(trace, line);
  return cell ? { path, line: line - cell.first + 1, cell: cell.number } : { path, line: line - first + 1 };
}
