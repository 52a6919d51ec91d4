/** What the panel shows of a frame. */
import type { Ref } from "../../../trace/stored-values.js";
import type { Frame, Replay, Variable } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values.js";
import type { Change } from "../values/change.js";
import { changeAt, refAt } from "./history.js";
import { isInstance } from "../values/kinds.js";
import { pieces, shapeText, valueText } from "../values/text.js";
import { snapshotAt } from "./snapshots.js";

export interface ShownVariable extends Variable {
  change: Change | undefined;
  /** Other names of the same object, in this frame and in its caller. */
  aliases: string[];
}

export function shownVariables(replay: Replay, step: number, frame: Frame, caller?: Frame): ShownVariable[] {
  const own = namesIn(replay, step, frame);
  const outer = caller ? namesIn(replay, step, caller) : [];
  return own.map(({ name, ref }) => {
    const { value } = snapshotAt(replay, ref, step);
    const shares = (other: { ref: Ref }): boolean => value.identity !== undefined && other.ref === ref;
    return {
      name,
      ref,
      value,
      change: changeAt(replay, { scope: frame.scope, name }, step),
      aliases: [
        ...own.filter((other) => other.name !== name && shares(other)).map((other) => other.name),
        ...outer.filter(shares).map((other) => `${other.name} in ${caller!.function.name}`),
      ],
    };
  });
}

/** Unlike `replay.variables`, this reads no value. */
function namesIn(replay: Replay, step: number, { scope }: Frame): { name: string; ref: Ref }[] {
  return [...replay.bindings(scope).keys()]
    .map((name) => ({ name, ref: refAt(replay, { scope, name }, step) }))
    .filter(({ ref }) => ref >= 0);
}

/** A method goes by its class too. A nested function does not need the name of the one around it. */
export function frameName({ trace }: Replay, { function: { name, qualified } }: Frame): string {
  const nested = trace.functions.some((outer) => `${outer.qualified}.${name}` === qualified);
  return nested ? name : qualified;
}

/** The arguments as they were when the call began; nothing where the trace does not show them. */
export function argumentsText(replay: Replay, frame: Frame): string {
  const first = replay.stepsOf(frame.scope)[0];
  if (first === undefined || replay.line(first) !== frame.function.line) return "";
  return replay
    .variables(first, frame.scope)
    .filter(({ name }) => name !== "self")
    .map(({ name, value }) => `${name}=${brief(value)}`)
    .join(", ");
}

/** `Node(5, …)`, `[3, 1, …]`: enough to tell the calls of a recursion apart. */
function brief(value: Value): string {
  if (value.details.shape?.length) return shapeText(value);
  if (!isInstance(value) || value.text !== undefined)
    return pieces(value, 10)
      .map(({ text, tone }) => (tone === "quiet" && text.startsWith("…") ? "…" : text))
      .join("");
  const { type, items } = value;
  const first = items[0];
  if (!first || first.text === undefined) return `<${type}>`;
  return `${type}(${valueText(first, 12)}${items.length > 1 ? ", …" : ""})`;
}

/** How many frames the lecture's deepest stack has. */
export function deepestStack({ trace }: Replay): number {
  const depths: number[] = [];
  for (const [, parent] of trace.calls) depths.push((depths[parent] ?? 0) + 1);
  return depths.reduce((deepest, depth) => Math.max(deepest, depth), 1);
}
