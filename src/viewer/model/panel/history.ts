/** A variable over time: whether a step changed it, and which steps do. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Replay } from "../../../trace/replay.js";
import { compare } from "../values/compare.js";
import { type Change, changedFrom, NEW } from "../../../trace/values/change.js";
import { snapshotAt } from "./snapshots.js";

/** A variable of one call of a function. */
export interface Name {
  scope: number;
  name: string;
}

/** The step that marks are relative to: the scope's own last one, so a caller sees what a call changed. */
export function stepBefore(replay: Replay, scope: number, step: number): number {
  const steps = replay.stepsOf(scope);
  return steps[lastAtOrBefore(steps, step - 1)] ?? -1;
}

/** What the name is bound to; -1 if it is not on the panel. */
export function refAt(replay: Replay, variable: Name, step: number): Ref {
  return replay.values.resolve(boundAt(replay, variable, step), step);
}

/** Unlike `refAt`, this gives the cell of a variable that frames share. */
function boundAt(replay: Replay, { scope, name }: Name, step: number): Ref {
  const history = replay.bindings(scope).get(name);
  return history?.refs[lastAtOrBefore(history.steps, step)] ?? -1;
}

export function changeAt(replay: Replay, variable: Name, step: number): Change | undefined {
  const ref = refAt(replay, variable, step);
  if (ref < 0) return undefined;
  const earlier = stepBefore(replay, variable.scope, step);
  const oldRef = refAt(replay, variable, earlier);
  if (oldRef < 0) return NEW;
  const { value: after, since } = snapshotAt(replay, ref, step);
  if (oldRef === ref && since <= earlier) return undefined;
  const before = snapshotAt(replay, oldRef, earlier).value;
  // Binding an equal copy changes what the name shares, though no cell differs.
  return compare(before, after) ?? (before.identity === after.identity ? undefined : changedFrom(before));
}

/** The nearest step of the variable's own scope, after or before `step`, that marks it. */
export function findChange(replay: Replay, variable: Name, step: number, way: 1 | -1): number | undefined {
  const steps = replay.stepsOf(variable.scope);
  let from = way > 0 ? steps[lastAtOrBefore(steps, step)]! : stepBefore(replay, variable.scope, step);
  for (;;) {
    const touched = nearestTouch(replay, variable, from, way);
    const found = touched === undefined ? undefined : steps[lastAtOrBefore(steps, touched - 1) + 1];
    if (found === undefined || (way < 0 && found > from)) return undefined;
    if (changeAt(replay, variable, found)) return found;
    from = way > 0 ? found : stepBefore(replay, variable.scope, found);
  }
}

/** The last step up to `step` that bound the name or changed an object within it. */
export function lastTouch(replay: Replay, variable: Name, step: number): number {
  return nearestTouch(replay, variable, step, -1) ?? -1;
}

/** The first step after `from`, or the last up to it, that bound the name or changed an object within it. */
function nearestTouch(replay: Replay, variable: Name, from: number, way: 1 | -1): number | undefined {
  const ref = boundAt(replay, variable, from);
  const { since, until } = ref < 0 ? { since: -1, until: Infinity } : snapshotAt(replay, ref, from);
  const bound = replay.bindings(variable.scope).get(variable.name)?.steps ?? [];
  const last = lastAtOrBefore(bound, from);
  const nearest = way > 0 ? Math.min(until, bound[last + 1] ?? Infinity) : Math.max(since, bound[last] ?? -1);
  return nearest >= 0 && nearest < Infinity ? nearest : undefined;
}
