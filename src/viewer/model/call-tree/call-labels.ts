/** What is written on a call in the tree, and what is said of it. */
import type { Exit } from "../../../trace/replay.js";
import { shorten } from "../../../trace/shorten.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { argumentsOf, brief, functionName } from "../panel/calls.js";
import { counted } from "../../../trace/counts.js";
import type { CallNode, CallTree, Outcome } from "./call-tree.js";
import { TOP_LEVEL } from "../../../trace/format.js";

const ROOM = 22;
export const UNRECORDED_END = "end not recorded";

export interface Label {
  name: string;
  given: { name: string; text: string }[];
  /** It is no call, so it has no brackets. */
  isTopLevel: boolean;
}

export function labelOf({ replay }: CallTree, node: CallNode, digits: Digits): Label {
  const all = argumentsOf(replay, node.id);
  // A method's `self` tells its calls apart only where it walks a structure.
  const walks =
    node.function!.name !== "__init__" && (node.recursive || node.parent?.function === node.function);
  const given = all
    .filter(({ name }) => name !== "self" || walks)
    .map(({ name, value }) => ({ name, text: brief(value, digits, ROOM) }));
  return { name: functionName(replay, node.function!), given, isTopLevel: node.function!.name === TOP_LEVEL };
}

/** `fib(n=3)`. */
export function callText({ name, given, isTopLevel }: Label): string {
  if (isTopLevel) return name;
  return `${name}(${given.map((one) => `${one.name}=${one.text}`).join(", ")})`;
}

/** What a call has given back: `2`, `ValueError`, `0, 1, 4`. A plain `None` is left out. */
export function resultText(
  { yields, moreYields, end, endsInGap }: Outcome,
  digits: Digits,
  all = true,
): string {
  if (endsInGap && !yields.length) return "?";
  if (end?.kind === "raise") return end.value.type;
  if (!yields.length) return !end || end.value.kind === "none" ? "" : exitText(end, digits);
  const shown = (all ? yields : yields.slice(-1)).map((exit) => exitText(exit, digits));
  return [...(all && moreYields ? ["…"] : []), ...shown].join(", ");
}

/** For screen readers: `fib(n=3), returned 2, repeated: 1 earlier call had the same arguments`. */
export function spokenText(
  label: Label,
  outcome: Outcome,
  state: string,
  nth: number,
  digits: Digits,
): string {
  const { yields, end } = outcome;
  const words = [
    callText(label),
    yields.length && `yielded ${resultText({ ...outcome, end: undefined }, digits)}`,
    end && `${end.kind === "raise" ? "raised" : "returned"} ${exitText(end, digits)}`,
    !end && state,
    outcome.endsInGap && UNRECORDED_END,
    nth > 1 && `repeated: ${counted(nth - 1, "earlier call")} had the same arguments`,
  ];
  return words.filter(Boolean).join(", ");
}

function exitText({ value }: Exit, digits: Digits): string {
  return shorten(brief(value, digits, ROOM), 2 * ROOM);
}
