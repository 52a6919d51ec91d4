/** When each statement ran. A statement that calls the lecture's functions has several steps in one execution. */
import type { Replay } from "../../../trace/replay.js";

export class Executions {
  private readonly starts: Uint32Array;
  private readonly ends: Uint32Array;
  private readonly startsByLine = new Map<number, number[]>();

  constructor(replay: Replay) {
    this.starts = new Uint32Array(replay.length);
    this.ends = new Uint32Array(replay.length);
    const latestInCall = new Int32Array(replay.trace.calls.length).fill(-1);
    for (let step = 0; step < replay.length; step++) {
      const line = replay.line(step);
      const previous = latestInCall[replay.call(step)]!;
      latestInCall[replay.call(step)] = step;
      const backFromCall = replay.continues(step, previous);
      const start = backFromCall ? this.starts[previous]! : step;
      this.starts[step] = start;
      this.ends[start] = step;
      if (backFromCall) continue;
      const starts = this.startsByLine.get(line);
      if (starts) starts.push(step);
      else this.startsByLine.set(line, [step]);
    }
  }

  /** The first step of the execution that `step` belongs to. */
  start(step: number): number {
    return this.starts[step]!;
  }

  /** The last step of that execution, which shows its result. */
  end(step: number): number {
    return this.ends[this.start(step)]!;
  }

  /** The first step of each execution of the statement that begins on `line`, ascending. */
  of(line: number): readonly number[] {
    return this.startsByLine.get(line) ?? [];
  }
}
