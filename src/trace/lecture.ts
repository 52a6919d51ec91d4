import type { TraceFile } from "./format.js";
import { Replay } from "./replay.js";
import { Rows } from "./rows.js";
import { Runs } from "./runs.js";

/** A trace, indexed for moving about in it and for drawing it. */
export interface Lecture {
  trace: TraceFile;
  replay: Replay;
  runs: Runs;
  rows: Rows;
}

export function prepareLecture(trace: TraceFile): Lecture {
  const replay = new Replay(trace);
  const runs = new Runs(replay);
  return { trace, replay, runs, rows: new Rows(replay, runs) };
}
