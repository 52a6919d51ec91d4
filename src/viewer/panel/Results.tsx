import type { Exit, Frame, Replay } from "../../trace/replay.js";
import type { Digits } from "../../trace/values/numbers.js";
import { argumentsText, brief, finishedCalls, functionName } from "../model/panel/calls.js";
import type { ShownVariable } from "../model/panel/shown-variables.js";
import { Entry } from "../values/Entry.js";
import { pathTo } from "../values/useOpened.js";

interface Props {
  replay: Replay;
  step: number;
  frame: Frame;
  running: boolean;
  outermost: boolean;
  variables: readonly ShownVariable[];
  digits: Digits;
}

const EXIT_WORDS: Record<Exit["kind"], [now: string, past: string]> = {
  return: ["returns", "returned"],
  yield: ["yields", "yielded"],
  raise: ["raises", "raised"],
};

/** What the calls on a frame's line have given back so far, and what the frame itself gives back at this step. */
export function Results({ replay, step, frame, running, outermost, variables, digits }: Props) {
  const leaving = running ? replay.exit(step) : undefined;
  const nothing = leaving?.kind === "return" && leaving.value.kind === "none";
  const exit = nothing && outermost ? undefined : leaving;
  const calls = finishedCalls(replay, step, frame);
  // The result of a lone call need not be told twice, where it has just been given a name.
  const named = variables.some(({ change, ref }) => change && ref === calls[0]?.exit.ref);
  const finished = calls.length === 1 && named ? [] : calls;
  if (!exit && !finished.length) return null;
  return (
    <div className="variable-results">
      {finished.length > 0 && (
        <ul className="finished-calls" aria-label="Calls on this line">
          {finished.map(({ call, exit: { kind, value } }) => (
            <li key={call}>
              <span>
                {functionName(replay, replay.functionOf(call))}(
                {argumentsText(replay, replay.scopeOf(call), digits)})
              </span>{" "}
              <span className="value-facts">{EXIT_WORDS[kind][1]}</span>{" "}
              <b data-exit={kind}>{brief(value, digits, 20)}</b>
            </li>
          ))}
        </ul>
      )}
      {exit && (
        <div className="variable variable-exit" data-exit={nothing ? "nothing" : exit.kind}>
          <Entry
            value={exit.value}
            path={pathTo(frame.function.qualified, ` ${exit.kind}`)}
            label={<span className="variable-name">{EXIT_WORDS[exit.kind][0]}</span>}
            closed
          />
        </div>
      )}
    </div>
  );
}
