import type { Replay } from "../../trace/replay.js";
import type { Digits } from "../model/values/numbers.js";
import { changedPart } from "../model/values/summary.js";
import { brief } from "../model/variables/calls.js";
import { shownVariables } from "../model/variables/shown-variables.js";

const MAX_SHOWN = 6;

/** One line for a closed panel: what the step changed or gives back, and then the other variables. */
export function ChangedValues({ replay, step, digits }: { replay: Replay; step: number; digits: Digits }) {
  const variables = shownVariables(replay, step, replay.stack(step).at(-1)!);
  const exit = replay.exit(step);
  return (
    <>
      {exit && exit.value.kind !== "none" && (
        <b data-mark="new">{`${exit.kind}s ${brief(exit.value, digits, 24)}`}</b>
      )}
      {variables
        .toSorted((a, b) => Number(!a.change) - Number(!b.change))
        .slice(0, MAX_SHOWN)
        .map(({ key, name, value, change }) => {
          const [path, part] = changedPart(value, change);
          const text = `${name}${path} = ${brief(part, digits, change ? 24 : 6)}`;
          return change ? (
            <b key={key} data-mark={change.mark}>
              {text}
            </b>
          ) : (
            <span key={key}>{text}</span>
          );
        })}
    </>
  );
}
