/** The cells that a step's statement read. Its subscripts are worked out from the variables as they were before it. */
import { GLOBAL_PREFIX } from "../../../trace/format.js";
import type { Replay } from "../../../trace/replay.js";
import type { Read } from "./cursors.js";
import { Evaluator } from "./expressions.js";
import { refAt, stepBefore } from "./history.js";
import { snapshotAt } from "./snapshots.js";

const sourceLines = new WeakMap<Replay, string[]>();

export function readsAt(replay: Replay, step: number): Read[] {
  const { source, statements } = replay.trace;
  const [line, scope] = [replay.line(step), replay.scopeOf(replay.call(step))];
  if (!sourceLines.has(replay)) sourceLines.set(replay, source.split("\n"));
  const last = statements.find(([first]) => first === line)?.[1] ?? line;
  const code = sourceLines
    .get(replay)!
    .slice(line - 1, last)
    .join("\n");
  const before = stepBefore(replay, scope, step);
  if (before < 0 || !code.includes("[")) return [];

  const bound = (name: string, when: number): number =>
    Math.max(
      refAt(replay, { scope, name }, when),
      refAt(replay, { scope, name: GLOBAL_PREFIX + name }, when),
    );
  const evaluator = new Evaluator(code, (name) => {
    const ref = bound(name, before);
    return ref < 0 ? undefined : snapshotAt(replay, ref, before).value;
  });
  // After `s = s[1]`, the name stands for something that was not read.
  const kept = (name: string): boolean => bound(name, before) === bound(name, step);
  return evaluator.readsOfStatement().filter(([path]) => kept(path.split(".")[0]!));
}
