import type { TraceFile } from "../../trace/format.js";
import { Replay } from "../../trace/replay.js";
import { Rows } from "./rows.js";
import { Executions } from "./executions.js";

/** A trace, indexed for moving about in it and for drawing it. */
export interface Lecture {
  trace: TraceFile;
  replay: Replay;
  executions: Executions;
  rows: Rows;
  /** False for a lecture that never shows a variable and returns nothing but `None`. */
  hasValues: boolean;
}

export function prepareLecture(trace: TraceFile): Lecture {
  const replay = new Replay(trace);
  const executions = new Executions(replay);
  const hasValues = trace.names.length > 0 || trace.exits.some(([, , ref]) => trace.values[ref] !== null);
  return { trace, replay, executions, rows: new Rows(replay, executions), hasValues };
}
