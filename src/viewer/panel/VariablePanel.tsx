import { useCallback, useLayoutEffect, useMemo, useRef, useState } from "preact/compat";
import type { Replay } from "../../trace/replay.js";
import type { Digits } from "../../trace/values/numbers.js";
import { Arrangements } from "../model/panel/arrangement.js";
import { counted } from "../../trace/counts.js";
import { ShownDigits, Width } from "../values/contexts.js";
import { onDemandComponent } from "../values/onDemandComponent.js";
import { Opened } from "../values/useOpened.js";
import { Diagram } from "../values/onDemandViews.js";
import { CallStack } from "./CallStack.js";
import { FrameVariables } from "./FrameVariables.js";
import { Hint } from "./Hint.js";
import { PictureButtons } from "./PictureButtons.js";
import type { DisplayControls } from "./useDisplay.js";
import { useSize } from "./useSize.js";
import "./panel.css";

interface Props {
  replay: Replay;
  step: number;
  digits: Digits;
  /** The reader is the lecture's author. */
  authoring: boolean;
  display: DisplayControls;
  onGoToStep(step: number): void;
  onShowLine(line: number): void;
}

const PICTURES = {
  calls: onDemandComponent(() => import("../call-tree/CallTree.js")),
  memory: onDemandComponent(() => import("../memory-diagram/Memory.js")),
};
const TITLES = { stack: "Call stack", calls: "Call tree", memory: "Memory" };
const STACK_ROWS = { usual: 4, most: 11 };
/** What the margins take of the panel's width, with a scroll bar, in ems. */
const MARGINS = 2.8;

/** The call stack or a picture of the run, and the variables of one frame. */
export function VariablePanel({ replay, step, digits, authoring, display, onGoToStep, onShowLine }: Props) {
  const [opened] = useState(() => new Map<string, boolean>());
  const [picked, setPicked] = useState<{ step: number; depth: number }>();
  const arrangements = useMemo(() => new Arrangements(replay, digits), [replay, digits]);
  const frames = useMemo(() => (step >= 0 && step < replay.length ? replay.stack(step) : []), [replay, step]);
  const panel = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(panel, display.large && (display.picture ?? "stack"));

  // A step returns to the running frame, as in a debugger.
  if (picked && picked.step !== step) setPicked(undefined);
  const depth = Math.min(picked?.depth ?? Infinity, frames.length - 1);
  const frame = frames[depth];
  // One function for all steps, so that the rows of the waiting frames need not be drawn again.
  const latest = useRef({ step, frames });
  useLayoutEffect(() => void (latest.current = { step, frames }));
  const select = useCallback(
    (chosen: number) => {
      setPicked({ step: latest.current.step, depth: chosen });
      onShowLine(latest.current.frames[chosen]!.line);
    },
    [onShowLine],
  );
  if (!frame) {
    // The same element as below, since `useSize` goes on measuring the first one that it is given.
    return (
      <div ref={panel} className="variable-panel">
        <h2>Variables</h2>
        <p className="variable-none">{step < 0 ? "There are none yet." : "This lecture has no steps."}</p>
      </div>
    );
  }

  const { picture, choices } = display;
  const arrangement = arrangements.of(frame.function);
  const Picture = picture && PICTURES[picture];
  // A diagram follows a structure from function to function, so the stack above it has one height for them all.
  const wanted = Math.max(STACK_ROWS.usual, choices.hasDiagram ? 0 : arrangement.depth);
  const rows = Math.min(arrangements.deepest, STACK_ROWS.most, wanted);
  const least = Math.min(STACK_ROWS.usual, choices.hasDiagram ? rows : arrangement.depth);
  const lines = choices.hasDiagram && !picture ? 6 : Math.ceil(arrangement.lines);
  // The memory diagram holds every variable already, so they are listed only for a view of one of them.
  const listed = picture !== "memory" || display.hasChart;
  return (
    <div
      ref={panel}
      className="variable-panel"
      data-picture={picture}
      data-large={display.large || undefined}
    >
      <header>
        <h2>
          {TITLES[picture ?? "stack"]} {frames.length > 1 && <small>{counted(frames.length, "frame")}</small>}
        </h2>
        <PictureButtons display={display} />
      </header>
      {Picture ? (
        <div className="picture">
          {width > 0 && <Picture {...{ replay, step, frames, digits, width, height, onGoToStep }} />}
        </div>
      ) : (
        <CallStack {...{ replay, frames, digits, rows, least, lines }} selected={depth} onSelect={select} />
      )}
      {choices.hasDiagram && (
        <Diagram
          replay={replay}
          step={step}
          frames={frames.slice(0, depth + 1)}
          choices={choices}
          digits={digits}
          sharing={Boolean(picture) || display.hasChart}
          onClose={display.closeDiagram}
        />
      )}
      {listed && width > 0 && (
        <div className="frame-variables" style={picture && { "--lines": lines }}>
          <Opened value={opened}>
            <ShownDigits value={digits}>
              <Width value={width - MARGINS}>
                <FrameVariables
                  {...{ replay, step, frames, depth, arrangement, display, authoring, onGoToStep }}
                />
              </Width>
            </ShownDigits>
          </Opened>
        </div>
      )}
      {!listed && authoring && !replay.trace.views.some(({ kind }) => kind === "memory") && (
        <Hint about="memory" />
      )}
    </div>
  );
}
