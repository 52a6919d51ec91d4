/** When `@predict` asks, and what the true answer is. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import { GLOBAL_PREFIX } from "../../../trace/format.js";
import type { Replay } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values/store.js";
import type { Executions } from "../stepping/executions.js";
import type { Printout } from "../output/printout.js";

/** A line in a loop asks this often. */
const PASSES = 3;

export type Truth =
  { kind: "value" | "returned"; value: Value } | { kind: "printed" | "shown" | "raised"; text: string };

/** One execution of a line that asks. */
export interface Asking {
  /** The execution's first step, so that the calls which it makes cannot give the answer away. */
  step: number;
  /** Its last step. */
  end: number;
  line: number;
  /** A line may ask for several variables. */
  items: { name?: string; truth: Truth }[];
}

/** By step, ascending. */
export function findQuestions(
  replay: Replay,
  executions: Executions,
  printout: Printout,
): Map<number, Asking> {
  const found = new Map<number, Asking>();
  for (const { line, name } of replay.trace.questions) {
    let asked = 0;
    for (const step of executions.of(line)) {
      // On a `def` line, the question is about the whole call.
      const end = isEntry(replay, step)
        ? replay.stepsOf(scopeAt(replay, step)).at(-1)!
        : executions.end(step);
      if (isUnfinished(replay, end)) continue;
      const truth = name === undefined ? outcome(replay, printout, step, end) : valueAfter(replay, name, end);
      if (!truth) continue;
      found.set(step, { step, end, line, items: [...(found.get(step)?.items ?? []), { name, truth }] });
      if (++asked === PASSES) break;
    }
  }
  return new Map([...found].sort(([a], [b]) => a - b));
}

/** The statement or call whose last step this is went on in a gap, or still waits for an answer. */
function isUnfinished(replay: Replay, end: number): boolean {
  if (replay.stepsOf(scopeAt(replay, end)).at(-1) !== end || replay.exit(end)) return false;
  return replay.trace.waits === true || replay.endsInGap(replay.call(end));
}

function scopeAt(replay: Replay, step: number): number {
  return replay.scopeOf(replay.call(step));
}

function isEntry(replay: Replay, step: number): boolean {
  const first = replay.stepsOf(scopeAt(replay, step))[0] === step;
  return first && replay.depth(step) > 0 && replay.function(step).line === replay.line(step);
}

function valueAfter(replay: Replay, name: string, step: number): Truth | undefined {
  const bindings = replay.bindings(scopeAt(replay, step));
  const history = bindings.get(name) ?? bindings.get(GLOBAL_PREFIX + name);
  const ref = history?.refs[lastAtOrBefore(history.steps, step)] ?? -1;
  return ref < 0 ? undefined : { kind: "value", value: replay.values.at(ref, step) };
}

function outcome(replay: Replay, printout: Printout, start: number, end: number): Truth | undefined {
  const printed = printout
    .spans({ from: printout.lengthAt(start - 1), to: printout.lengthAt(end) })
    .filter(({ source }) => source.rendering.type === "stdout")
    .map(({ text }) => text)
    .join("");
  const renderings = replay.outputsAt(end).map(({ rendering }) => rendering);
  for (const rendering of renderings)
    if (rendering.type === "error") return { kind: "raised", text: rendering.text };
  const exit = replay.exit(end);
  if (exit?.kind === "raise") return { kind: "raised", text: exit.value.text ?? exit.value.type };
  const { source } = replay.trace;
  const returns = /^\s*(return|yield)\b/.test(source.split("\n", replay.line(start)).at(-1)!);
  if (exit && returns && (exit.value.kind !== "none" || !printed.trim()))
    return { kind: "returned", value: exit.value };
  if (printed.trim()) return { kind: "printed", text: printed.trimEnd() };
  for (const rendering of renderings)
    if (rendering.type === "result") return { kind: "shown", text: rendering.text };
  if (exit && (exit.value.kind !== "none" || isEntry(replay, start)))
    return { kind: "returned", value: exit.value };
  // A line that is only a call stands for what that call returns.
  const called = end > start && !replay.gapBefore(end) ? replay.exit(end - 1) : undefined;
  return called?.kind === "return" ? { kind: "returned", value: called.value } : undefined;
}
