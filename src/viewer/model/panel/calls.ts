/** Calls in words: their arguments, and how they ended. */
import type { LectureFunction } from "../../../trace/format.js";
import type { Exit, Frame, Replay, Variable } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values/store.js";
import { isInstance } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { pieces, valueText } from "../../../trace/values/text.js";
import { readableName } from "../../../trace/function-names.js";

/** Of the calls that a line has made, only the latest are listed. */
const MAX_FINISHED = 4;

const parametersOf = new WeakMap<LectureFunction, Set<string>>();

/** A method goes by its class too. A nested function does not need the name of the one around it. */
export function functionName({ trace }: Replay, definition: LectureFunction): string {
  const { name, qualified } = definition;
  const nested = trace.functions.some((outer) => `${outer.qualified}.${name}` === qualified);
  return readableName(trace, definition, nested ? "name" : "qualified");
}

/** The arguments as they were when the call began, as far as the trace shows them. */
export function argumentsOf(replay: Replay, scope: number): Variable[] {
  const [definition, first] = [replay.functionOf(scope), replay.stepsOf(scope)[0]];
  if (first === undefined || replay.line(first) !== definition.line) return [];
  const [row, order] = [replay.trace.steps[first]!, [...parameters(replay, definition)]];
  const given: Variable[] = [];
  for (let at = 2; at < row.length; at += 2) {
    const [name, ref] = [replay.trace.names[row[at]!]!, replay.values.resolve(row[at + 1]!, first)];
    if (ref >= 0 && order.includes(name)) given.push({ name, ref, value: replay.values.at(ref, first) });
  }
  return given.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}

/** `n=3, memo={…}`. */
export function argumentsText(replay: Replay, scope: number, digits: Digits): string {
  return argumentsOf(replay, scope)
    .filter(({ name }) => name !== "self")
    .map(({ name, value }) => `${name}=${brief(value, digits)}`)
    .join(", ");
}

/** `Node(5, …)`, `[3, 1, …]`: enough to tell the calls of a recursion apart. */
export function brief(value: Value, digits: Digits, room = 10): string {
  // A few numbers say more than their shape, and take no more room without the name of their class.
  if (value.kind === "array") return valueText(value, room, digits).replace(/^\w+\((.*)\)$/, "$1");
  if (!isInstance(value) || value.text !== undefined)
    return pieces(value, room, undefined, digits)
      .map(({ text, elides }) => (elides ? text.replace(/….*/, "…") : text))
      .join("");
  const { type, items } = value;
  const first = items[0];
  if (!first || first.text === undefined) return `<${type}>`;
  return `${type}(${valueText(first, 12, digits)}${items.length > 1 ? ", …" : ""})`;
}

/** How one stay on the stack ended, unless the run ended first, or its end is in a gap. */
export function exitOf(replay: Replay, call: number): Exit | undefined {
  const last = replay.spanOf(call)[1];
  return last >= 0 && replay.call(last) === call ? replay.exit(last) : undefined;
}

/** The calls that a frame's statement has got a result from by `step`, in order. */
export function finishedCalls(replay: Replay, step: number, frame: Frame): { call: number; exit: Exit }[] {
  const finished: { call: number; exit: Exit }[] = [];
  // The calls before a gap may be another line's, and are not the latest.
  if (replay.gapBefore(step)) return finished;
  const childAt = (at: number): number => {
    let call = replay.call(at);
    while (call > frame.call && replay.callerOf(call) !== frame.call) call = replay.callerOf(call);
    return call;
  };
  const [first] = replay.spanOf(frame.call);
  let at = replay.call(step) === frame.call ? step - 1 : replay.spanOf(childAt(step))[0] - 1;
  for (let own = replay.call(step) === frame.call, tried = 0; at >= first && tried++ < 4 * MAX_FINISHED;) {
    const call = childAt(at);
    if (call === frame.call) {
      // Two steps in a row in this frame belong to two statements, or to two passes of a loop.
      if (own || replay.line(at) !== frame.line) break;
      at--;
    } else {
      const exit = exitOf(replay, call);
      if (exit && exit.value.kind !== "none") finished.unshift({ call, exit });
      at = Math.min(at, replay.spanOf(call)[0]) - 1;
    }
    own = call === frame.call;
  }
  return finished.slice(-MAX_FINISHED);
}

/** Version 1 did not store the parameters, but their names stand in the function's header. */
function parameters({ trace }: Replay, definition: LectureFunction): Set<string> {
  let names = parametersOf.get(definition);
  if (!names) {
    const last = trace.statements.find(([first]) => first === definition.line)?.[1] ?? definition.line;
    const header =
      definition.parameters?.join() ??
      trace.source
        .split("\n", last)
        .slice(definition.line - 1)
        .join();
    parametersOf.set(definition, (names = new Set(header.match(/\p{ID_Continue}+/gu))));
  }
  return names;
}
