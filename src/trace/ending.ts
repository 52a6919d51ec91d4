/** How a run ended. */
import type { TraceFile } from "./format.js";

/** The program did not get to its end: it failed, or it waits for an answer. */
export function stopsEarly({ error, waits }: TraceFile): boolean {
  return Boolean(error ?? waits);
}
