/** Recognises a file that is there to be imported, and whose run would otherwise look broken. */
import { TOP_LEVEL, type TraceFile } from "../../../trace/format.js";
import { shownLines } from "./rows.js";

const DEFINITION = /^\s*(async\s+def|def|class)\s/;
/** What stands beside definitions: imports, constants that call nothing, and a guard. */
const COMPANION = /^\s*((import|from|if\s+__name__)\b|[\w\s:,[\]]+=[^(]*$)/;

export function onlyDefines(trace: TraceFile): boolean {
  const { steps, calls, functions, outputs, error, waits } = trace;
  if (calls.length !== 1 || functions[calls[0]![0]]!.name !== TOP_LEVEL) return false;
  if (outputs.length > 0 || error || waits) return false;
  const lines = shownLines(trace);
  const ran = steps.map(([line]) => lines[line - 1] ?? "");
  return (
    ran.some((text) => DEFINITION.test(text)) &&
    ran.every((text) => DEFINITION.test(text) || COMPANION.test(text))
  );
}
