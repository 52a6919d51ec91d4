import { createContext, useContext, useState } from "react";
import type { Replay } from "../../trace/replay.js";
import { findChange } from "../model/variables/history.js";

export interface Position {
  replay: Replay;
  step: number;
  scope: number;
  onGoToStep(step: number): void;
}

/** Passed round the rows, which are not drawn again for a step that leaves them alone. */
export const CurrentPosition = createContext<Position | undefined>(undefined);

const WAYS = [
  [-1, "Previous"],
  [1, "Next"],
] as const;

/** Buttons to a variable's previous and next change. `traced` is its name in the trace. */
export function JumpButtons({ name, traced }: { name: string; traced: string }) {
  const { replay, step, scope, onGoToStep } = useContext(CurrentPosition)!;
  // Searching costs more than a step may, so it waits until the reader is about to press.
  const [near, setNear] = useState(false);
  const find = (way: 1 | -1): number | undefined => findChange(replay, { scope, name: traced }, step, way);
  return (
    <span
      className="variable-jumps"
      onPointerEnter={() => setNear(true)}
      onPointerLeave={() => setNear(false)}
      onFocus={() => setNear(true)}
      onBlur={() => setNear(false)}
    >
      {WAYS.map(([way, word]) => (
        <button
          key={way}
          type="button"
          title={`${word} change of ${name}`}
          aria-disabled={near && find(way) === undefined}
          onClick={() => {
            const target = find(way);
            if (target !== undefined) onGoToStep(target);
          }}
        />
      ))}
    </span>
  );
}
