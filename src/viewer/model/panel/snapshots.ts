/** Values with the stretch of steps over which nothing in them changes. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Replay } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values/store.js";

export interface Snapshot {
  value: Value;
  /** The mutable objects within it. */
  objects: readonly Ref[];
  /** The step of the last change to any of them, or -1, and of the next, or `Infinity`. */
  since: number;
  until: number;
}

const KEPT_REFS = 256;
const kept = new WeakMap<Replay, Map<Ref, Snapshot[]>>();

/** Gives the same `Value` throughout a stretch, so that it is neither read nor drawn again at each step. */
export function snapshotAt(replay: Replay, ref: Ref, step: number): Snapshot {
  const byRef = kept.get(replay) ?? new Map<Ref, Snapshot[]>();
  kept.set(replay, byRef);
  const recent = byRef.get(ref) ?? [];
  const snapshot =
    recent.find(({ since, until }) => since <= step && step < until) ?? read(replay, ref, step);
  // The one before stays too, as it is what a change is measured against.
  byRef.delete(ref);
  byRef.set(ref, [snapshot, ...recent.filter((other) => other !== snapshot).slice(0, 1)]);
  if (byRef.size > KEPT_REFS) byRef.delete(byRef.keys().next().value!);
  return snapshot;
}

function read({ values }: Replay, ref: Ref, step: number): Snapshot {
  const objects = values.objectsWithin(ref, step);
  let [since, until] = [-1, Infinity];
  for (const object of objects) {
    const steps = values.changesOf(object);
    const last = lastAtOrBefore(steps, step);
    since = Math.max(since, steps[last] ?? -1);
    until = Math.min(until, steps[last + 1] ?? Infinity);
  }
  return { value: values.at(ref, step), objects, since, until };
}
