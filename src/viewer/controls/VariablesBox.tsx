import { ChevronDown, ChevronUp } from "lucide-react";
import { type KeyboardEvent, type PointerEvent, useCallback } from "react";
import type { Lecture } from "../model/lecture.js";
import { Boundary } from "../Boundary.js";
import { usePreference } from "../state/preferences.js";
import { getState, goTo } from "../state/store.js";
import { VariablePanel } from "../variables/VariablePanel.js";
import "./variables-box.css";

/** In percent of the window's width. */
const WIDTH = { least: 15, usual: 28, most: 60, stride: 2 };

interface Props {
  lecture: Lecture;
  step: number;
  /** On a phone, the panel is a sheet that opens from a bar. */
  sheet: { open: boolean; toggle: () => void } | undefined;
}

export function VariablesBox({ lecture: { replay }, step, sheet }: Props) {
  const [remembered, remember] = usePreference("panel-width");
  const width = within(Number(remembered) || WIDTH.usual);
  const goToStep = useCallback((step: number) => goTo({ step }), []);
  const showLine = useCallback((line: number) => goTo({ step: getState().address.step, line }), []);
  return (
    <aside
      className="variables-box"
      aria-label="Variables"
      style={sheet ? undefined : { width: `${width}vw` }}
    >
      {sheet ? (
        <button
          className="sheet-bar"
          aria-label="Variables"
          aria-expanded={sheet.open}
          onClick={sheet.toggle}
        >
          <span className="label">Variables</span>
          <code>
            {!sheet.open &&
              replay
                .variables(step)
                .map(({ name }) => name)
                .join("  ")}
          </code>
          {sheet.open ? <ChevronDown aria-hidden /> : <ChevronUp aria-hidden />}
        </button>
      ) : (
        <Resizer width={width} onResize={(next) => remember(String(within(next)))} />
      )}
      {(!sheet || sheet.open) && (
        <div className="contents">
          <Boundary what="The variables" subject={step}>
            <VariablePanel replay={replay} step={step} onGoToStep={goToStep} onShowLine={showLine} />
          </Boundary>
        </div>
      )}
    </aside>
  );
}

function Resizer({ width, onResize }: { width: number; onResize: (width: number) => void }) {
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId)) onResize(100 * (1 - clientX / innerWidth));
  };
  const press = (event: KeyboardEvent): void => {
    const change = { ArrowLeft: WIDTH.stride, ArrowRight: -WIDTH.stride }[event.key];
    if (!change) return;
    event.preventDefault();
    onResize(width + change);
  };
  return (
    <div
      className="resizer"
      role="separator"
      tabIndex={0}
      aria-label="Width of the variable panel"
      aria-orientation="vertical"
      aria-valuemin={WIDTH.least}
      aria-valuemax={WIDTH.most}
      aria-valuenow={Math.round(width)}
      // A drag must not take the focus, or the arrow keys would go on resizing instead of stepping.
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onDoubleClick={() => onResize(WIDTH.usual)}
      onKeyDown={press}
    />
  );
}

function within(width: number): number {
  return Math.max(WIDTH.least, Math.min(WIDTH.most, width));
}
