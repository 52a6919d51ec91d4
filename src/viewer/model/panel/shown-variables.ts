/** What the panel shows of a frame. */
import { DEFAULT_PREFIX, GLOBAL_PREFIX } from "../../../trace/format.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Frame, Replay, Variable } from "../../../trace/replay.js";
import type { Change } from "../../../trace/values/change.js";
import { changeAt, refAt } from "./history.js";
import { snapshotAt } from "./snapshots.js";
import { readableName } from "../../../trace/function-names.js";

export interface ShownVariable extends Variable {
  /** Its name in the trace, which for a global has a prefix. */
  key: string;
  change: Change | undefined;
  /** Other names of the same object, in this frame and in its caller. */
  aliases: string[];
}

export function shownVariables(replay: Replay, step: number, frame: Frame, caller?: Frame): ShownVariable[] {
  const own = namesIn(replay, step, frame);
  const outer = caller ? namesIn(replay, step, caller).filter(({ key, name }) => key === name) : [];
  return own.map(({ key, name, ref }) => {
    const { value } = snapshotAt(replay, ref, step);
    const shares = (other: { ref: Ref }): boolean => value.identity !== undefined && other.ref === ref;
    const change = changeAt(replay, { scope: frame.scope, name: key }, step);
    const global = key !== name;
    return {
      key,
      name,
      ref,
      value,
      // A global is new only to this call.
      change: global && change?.mark === "new" ? undefined : change,
      aliases: [
        ...own.filter((other) => other.key !== key && shares(other)).map((other) => other.name),
        ...outer
          .filter((other) => shares(other) && !(global && other.name === name))
          .map((other) => `${other.name} in ${readableName(replay.trace, caller!.function)}`),
      ],
    };
  });
}

/** A name as the lecture writes it. */
export function bareName(key: string): string {
  return key.startsWith(GLOBAL_PREFIX) ? key.slice(GLOBAL_PREFIX.length) : key;
}

/** Unlike `replay.variables`, this reads no value. */
function namesIn(replay: Replay, step: number, { scope }: Frame): { key: string; name: string; ref: Ref }[] {
  return [...replay.bindings(scope).keys()]
    .map((key) => ({ key, name: bareName(key), ref: refAt(replay, { scope, name: key }, step) }))
    .filter(({ key, ref }) => ref >= 0 && !key.startsWith(DEFAULT_PREFIX));
}
