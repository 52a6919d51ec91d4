/** A variable over time: whether a step changed it, and which steps do. */
import { lastAtOrBefore } from "../bisect.js";
import type { Ref } from "../format.js";
import type { Replay } from "../replay.js";
import { type Change, changedFrom, compare, NEW } from "./changes.js";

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

/** The last step up to `step` at which anything within a value changed; -1 if nothing in it can. */
export function versionOf(replay: Replay, ref: Ref, step: number): number {
  return lastChange(replay, replay.values.objectsWithin(ref, step), step);
}

export function lastChange({ values }: Replay, objects: Iterable<Ref>, step: number): number {
  let last = -1;
  for (const object of objects) {
    const steps = values.changesOf(object);
    last = Math.max(last, steps[lastAtOrBefore(steps, step)] ?? -1);
  }
  return last;
}

/** What the name is bound to; -1 if it is not on the panel. */
export function refAt(replay: Replay, { scope, name }: Name, step: number): Ref {
  const history = replay.bindings(scope).get(name);
  return history?.refs[lastAtOrBefore(history.steps, step)] ?? -1;
}

/** `version` is `versionOf` the variable's value, for a caller that has it already. */
export function changeAt(replay: Replay, variable: Name, step: number, version?: number): Change | undefined {
  const ref = refAt(replay, variable, step);
  if (ref < 0) return undefined;
  const earlier = stepBefore(replay, variable.scope, step);
  const oldRef = refAt(replay, variable, earlier);
  if (oldRef < 0) return NEW;
  if (oldRef === ref && (version ?? versionOf(replay, ref, step)) <= earlier) return undefined;
  const before = replay.values.at(oldRef, earlier);
  const after = replay.values.at(ref, step);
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

/** The first step after `from`, or the last up to it, that bound the name or changed an object within it. */
function nearestTouch(replay: Replay, variable: Name, from: number, way: 1 | -1): number | undefined {
  const ref = refAt(replay, variable, from);
  const objects = ref < 0 ? [] : replay.values.objectsWithin(ref, from);
  const histories = objects.map((object) => replay.values.changesOf(object));
  histories.push(replay.bindings(variable.scope).get(variable.name)?.steps ?? []);
  let nearest: number | undefined;
  for (const steps of histories) {
    const step = steps[lastAtOrBefore(steps, from) + (way > 0 ? 1 : 0)];
    if (step !== undefined && (nearest === undefined || way * step < way * nearest)) nearest = step;
  }
  return nearest;
}
