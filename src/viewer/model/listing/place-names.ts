/** The name of a line of a trace's source, for readers. */
import type { TraceFile } from "../../../trace/format.js";
import { locate } from "../../../trace/locations.js";

/** `line 3`, `cell 2, line 1`, `_stack.py, line 4`. */
export function placeName(trace: TraceFile, sourceLine: number): string {
  const { path, cell, line } = locate(trace, sourceLine);
  return `${cell !== undefined ? `cell ${cell}, ` : path === trace.path ? "" : `${path}, `}line ${line}`;
}
