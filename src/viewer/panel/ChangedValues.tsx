import type { Replay } from "../../trace/replay.js";
import type { Digits } from "../../trace/values/numbers.js";
import { changedPart } from "../model/values/summary.js";
import { brief } from "../model/panel/calls.js";
import { lastTouch } from "../model/panel/history.js";
import { type ShownVariable, shownVariables } from "../model/panel/shown-variables.js";

const MAX_SHOWN = 6;
const ROOM = 24;

/** One line for a closed panel: what the step changed or gives back, and then what changed before. */
export function ChangedValues({ replay, step, digits }: { replay: Replay; step: number; digits: Digits }) {
  const frame = replay.stack(step).at(-1)!;
  const touched = ({ key }: ShownVariable): number =>
    lastTouch(replay, { scope: frame.scope, name: key }, step);
  const variables = shownVariables(replay, step, frame).sort(
    (a, b) => Number(!a.change) - Number(!b.change) || touched(b) - touched(a),
  );
  const exit = replay.exit(step);
  return (
    <>
      {exit && exit.value.kind !== "none" && (
        <b data-mark="new">{`${exit.kind}s ${brief(exit.value, digits, ROOM)}`}</b>
      )}
      {variables.slice(0, MAX_SHOWN).map(({ key, name, value, change }) => {
        const [path, part] = changedPart(value, change);
        const text = `${name}${path} = ${brief(part, digits, ROOM)}`;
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
