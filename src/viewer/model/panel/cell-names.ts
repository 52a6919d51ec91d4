/** In a notebook with many globals, the panel puts first those that the current cell names. */
import type { Cell, TraceFile } from "../../../trace/format.js";
import type { Frame, Replay } from "../../../trace/replay.js";
import { NAME } from "./cursors.js";

const FEW_GLOBALS = 12;
/** A comment, or a string with its prefix. */
const NOT_CODE = /#.*|(?:\b([a-z]{1,2}))?("""|'''|"|')(?:\\[^]|[^\\])*?\2/gi;

/** The cell that orders a frame's variables, if any does. Prose keeps the order of the code before it. */
export function leadingCell(replay: Replay, { call, scope, line }: Frame): Cell | undefined {
  if (replay.callerOf(call) >= 0 || replay.bindings(scope).size <= FEW_GLOBALS) return undefined;
  return replay.trace.cells.findLast(({ kind, first }) => kind === "code" && first <= line);
}

/** Whether a cell's code names a variable. This is read from the whole cell, so that its steps change no order. */
export function namedIn({ source }: TraceFile, { first, last }: Cell): (variable: string) => boolean {
  const code = source
    .split("\n", last)
    .slice(first - 1)
    .join("\n")
    .replace(NOT_CODE, (text, prefix = "") =>
      /[ft]/i.test(prefix) ? ` ${text.match(/\{[^{}]*/g)?.join(" ") ?? ""} ` : " ",
    );
  const names = new Set<string>(code.match(NAME));
  // A marked attribute, such as `model.rate`, goes with its object.
  return (variable) => names.has(variable.split(".")[0]!);
}
