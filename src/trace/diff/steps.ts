/**
 * Which step of one run is which step of the other. Two correspond if they run the same statement, in the same
 * pass of the same loops, in calls that correspond. So runs that part at a branch meet again after it.
 */
import type { Detail } from "./change.js";
import { contrast } from "./excerpts.js";
import type { IndexedTrace } from "./indexed-trace.js";
import type { Statement } from "./statements.js";
import { stopsEarly } from "../ending.js";

export type StepPair = [before: number, after: number];

/** Where a call has got to. */
interface Progress {
  position: number;
  latest?: number;
  loops: { header: Statement; outer: number; pass: number; position: number }[];
}

/** Ascending on both sides. */
export function pairSteps(old: IndexedTrace, now: IndexedTrace): StepPair[] {
  const numbers = new Map<string, number>();
  const numberOf = (key: string) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  // A statement goes by its place in the new source, and one that was removed by a negative number.
  const oldPositions = positions(old, (one) => old.partners.get(one)?.index ?? -1 - one.index, numberOf);
  const newPositions = positions(now, ({ index }) => index, numberOf);
  const oldSteps = new Int32Array(numbers.size).fill(-1);
  oldPositions.forEach((position, step) => (oldSteps[position] = step));
  const pairs: StepPair[] = [];
  let latest = -1;
  newPositions.forEach((position, step) => {
    if (oldSteps[position]! > latest) pairs.push([(latest = oldSteps[position]!), step]);
  });
  return pairs;
}

/** The steps of the new run after which it takes another way, other than through added or removed code. */
export function* findPartings(
  old: IndexedTrace,
  now: IndexedTrace,
  pairs: StepPair[],
): Generator<[step: number, Detail]> {
  const reported = new Set<Statement>();
  for (const [at, [a, b]] of pairs.entries()) {
    const next = pairs[at + 1];
    // A run that fails or waits merely stops.
    if (!next && (stopsEarly(old.trace) || stopsEarly(now.trace))) return;
    const [endA, endB] = next ?? [old.replay.length, now.replay.length];
    if ((endA === a + 1 && endB === b + 1) || reported.has(now.statement(b))) continue;
    // The way that a run took through a gap is not known.
    if (old.replay.gapBefore(a + 1) || now.replay.gapBefore(b + 1)) continue;
    const [stepA, stepB] = [firstUnedited(old, a + 1, endA), firstUnedited(now, b + 1, endB)];
    if (stepA === endA && stepB === endB) continue;
    const [before, after] = [textAt(old, stepA), textAt(now, stepB)];
    if (before === after) continue;
    reported.add(now.statement(b));
    yield [b, { subject: "flow", ...contrast(before, after) }];
  }
}

function textAt(run: IndexedTrace, step: number): string | undefined {
  return step < run.replay.length ? run.statement(step).text : undefined;
}

/** Passes over edited statements and the calls that they make. */
function firstUnedited(run: IndexedTrace, from: number, to: number): number {
  let editedDepth = run.isEdited(run.statement(from - 1)) ? run.replay.depth(from - 1) : Infinity;
  for (let step = from; step < to; step++) {
    if (run.replay.depth(step) > editedDepth) continue;
    if (!run.isEdited(run.statement(step))) return step;
    editedDepth = run.replay.depth(step);
  }
  return to;
}

/** A number for each step, which is the same only for the step that corresponds to it in the other run. */
function positions(
  run: IndexedTrace,
  idOf: (statement: Statement) => number,
  numberOf: (key: string) => number,
): Int32Array {
  const { replay, trace } = run;
  const continued = continuedSteps(run);
  const counts = new Map<string, number>();
  const counted = (key: string) => {
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    return numberOf(`${key} ${count}`);
  };
  const calls: (Progress | undefined)[] = [];
  const result = new Int32Array(replay.length);
  for (let step = 0; step < replay.length; step++) {
    const [call, statement] = [replay.call(step), run.statement(step)];
    const caller = calls[trace.calls[call]![1]]?.latest;
    const progress = (calls[call] ??= { position: counted(`call ${result[caller ?? -1]}`), loops: [] });
    const { loops, latest } = progress;
    const id = idOf(statement);

    while (loops.length > 0 && !liesIn(statement, loops.at(-1)!.header)) loops.pop();
    const resumes = latest !== undefined && continued[latest];
    if (statement.isLoop && run.partners.get(statement)?.isLoop && !resumes) {
      if (loops.at(-1)?.header !== statement) {
        const outer = counted(`loop ${loops.at(-1)?.position ?? progress.position} ${id}`);
        loops.push({ header: statement, outer, pass: 0, position: 0 });
      }
      const loop = loops.at(-1)!;
      // The step after a loop's gap has the results of all its passes, and so is not the next pass.
      loop.position = numberOf(`pass ${loop.outer} ${replay.gapBefore(step) ? "rest" : loop.pass++}`);
    }
    const around = loops.at(-1)?.position ?? progress.position;
    result[step] = counted(`${around} ${id} ${continued[step]}`);
    progress.latest = step;
  }
  return result;
}

/** 1 for a step whose statement has a later one, after a call. Only a statement's last step shows its result. */
function continuedSteps({ replay }: IndexedTrace): Uint8Array {
  const continued = new Uint8Array(replay.length);
  const latestInCall = new Int32Array(replay.trace.calls.length).fill(-1);
  for (let step = 0; step < replay.length; step++) {
    const previous = latestInCall[replay.call(step)]!;
    if (replay.continues(step, previous)) continued[previous] = 1;
    latestInCall[replay.call(step)] = step;
  }
  latestInCall.forEach((step, call) => {
    if (step >= 0 && replay.endsInGap(call) && step < replay.spanOf(call)[1]) continued[step] = 1;
  });
  return continued;
}

function liesIn(statement: Statement, header: Statement): boolean {
  for (let inner: Statement | undefined = statement; inner; inner = inner.loop)
    if (inner === header) return true;
  return false;
}
