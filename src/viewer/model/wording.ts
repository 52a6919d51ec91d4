import type { TraceFile } from "../../trace/format.js";
import { locate } from "../../trace/locations.js";

// One formatter for all: `toLocaleString` sets up its own at every call.
const FORMAT = new Intl.NumberFormat("en");

/** `1,200`. */
export function grouped(count: number): string {
  return FORMAT.format(count);
}

/** `1 row`, `1,200 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** `line 3`, `cell 2, line 1`, `_stack.py, line 4`. */
export function placeName(trace: TraceFile, sourceLine: number): string {
  const { path, cell, line } = locate(trace, sourceLine);
  return `${cell !== undefined ? `cell ${cell}, ` : path === trace.path ? "" : `${path}, `}line ${line}`;
}
