import {
  createContext,
  type ReactNode,
  type RefObject,
  use,
  useLayoutEffect,
  useRef,
  useState,
} from "preact/compat";
import type { Replay } from "../../trace/replay.js";
import { findChange } from "../model/panel/history.js";

interface Position {
  replay: Replay;
  step: number;
  scope: number;
  onGoToStep(step: number): void;
}

const Current = createContext<Position | undefined>(undefined);
const Latest = createContext<RefObject<Position> | undefined>(undefined);

/** Passes the position round the rows, which are not drawn again for a step that leaves them alone. */
export function CurrentPosition({ value, children }: { value: Position; children: ReactNode }) {
  const latest = useRef(value);
  useLayoutEffect(() => void (latest.current = value));
  return (
    <Latest value={latest}>
      <Current value={value}>{children}</Current>
    </Latest>
  );
}

const WAYS = [
  [-1, "Previous"],
  [1, "Next"],
] as const;

/** Buttons to a variable's previous and next change. `traced` is its name in the trace. */
export function JumpButtons({ name, traced }: { name: string; traced: string }) {
  const latest = use(Latest)!;
  // Following the position costs more than a step may, so it waits until the reader is about to press.
  const [near, setNear] = useState(false);
  const current = near ? use(Current) : undefined;
  const find = ({ replay, step, scope }: Position, way: 1 | -1): number | undefined =>
    findChange(replay, { scope, name: traced }, step, way);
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
          aria-disabled={current !== undefined && find(current, way) === undefined}
          onClick={() => {
            const target = find(latest.current, way);
            if (target !== undefined) latest.current.onGoToStep(target);
          }}
        />
      ))}
    </span>
  );
}
