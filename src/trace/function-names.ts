/** Functions as readers see them named. Python's `<module>` means nothing to a beginner. */
import { type LectureFunction, TOP_LEVEL, type TraceFile } from "./format.js";
import { fileAt } from "./locations.js";

export function readableName(
  trace: TraceFile,
  definition: LectureFunction,
  form: "name" | "qualified" = "name",
): string {
  if (definition.name !== TOP_LEVEL) return definition[form];
  const { path } = fileAt(trace, definition.line);
  return path !== trace.path ? path : trace.cells.length > 0 ? "notebook" : "main program";
}

/** A line at the top level is in no function, so its file and number say all. */
export function readableTraceback(traceback: string): string {
  return traceback.replace(/(line \d+), in <module>$/gm, "$1");
}
