/** What the panel shows of a frame. */
import type { Ref } from "../format.js";
import type { Frame, Replay, Variable } from "../replay.js";
import type { Value } from "../values.js";
import type { Change } from "./changes.js";
import { changeAt, versionOf } from "./history.js";
import { isInstance } from "./kinds.js";
import { pieces, shapeText, valueText } from "./text.js";

export interface ShownVariable extends Variable {
  change: Change | undefined;
  /** Other names of the same object, in this frame and in its caller. */
  aliases: string[];
}

const KEPT_VALUES = 256;

/** Hands out the same `Value` for as long as nothing in it changes, so that it need not be drawn again. */
export class FrameReader {
  private readonly kept = new Map<Ref, { version: number; value: Value }>();

  constructor(readonly replay: Replay) {}

  variables(step: number, frame: Frame, caller?: Frame): ShownVariable[] {
    const own = this.replay.variables(step, frame.scope);
    const outer = caller ? this.replay.variables(step, caller.scope) : [];
    return own.map(({ name, ref, value }) => {
      const version = versionOf(this.replay, ref, step);
      const shares = (other: Variable): boolean => value.identity !== undefined && other.ref === ref;
      return {
        name,
        ref,
        value: this.keep(ref, version, value),
        change: changeAt(this.replay, { scope: frame.scope, name }, step, version),
        aliases: [
          ...own.filter((other) => other.name !== name && shares(other)).map((other) => other.name),
          ...outer.filter(shares).map((other) => `${other.name} in ${caller!.function.name}`),
        ],
      };
    });
  }

  private keep(ref: Ref, version: number, value: Value): Value {
    const kept = this.kept.get(ref);
    if (kept?.version === version) return kept.value;
    if (this.kept.size >= KEPT_VALUES) this.kept.clear();
    this.kept.set(ref, { version, value });
    return value;
  }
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
