import { ChevronDown, ChevronUp } from "lucide-preact";
import {
  type KeyboardEvent,
  memo,
  type PointerEvent,
  useCallback,
  useEffect,
  useEffectEvent,
} from "preact/compat";
import type { Lecture } from "../model/lecture.js";
import { Boundary } from "../Boundary.js";
import { usePreference } from "../state/preferences.js";
import { getState, goTo } from "../state/store.js";
import { ChangedValues } from "../panel/ChangedValues.js";
import { useDisplay } from "../panel/useDisplay.js";
import { VariablePanel } from "../panel/VariablePanel.js";
import type { PanelSettings } from "./panel-settings.js";
import "./variables-box.css";

/** In percent of the window's width. */
const WIDTH = { least: 15, most: 75, stride: 2 };
/** The panel has a width for each of these, which the reader can change. */
const USUAL_WIDTHS = { panel: 28, picture: 46, enlarged: 56 };

interface Props extends PanelSettings {
  lecture: Lecture;
  step: number;
  /** On a phone, the panel is a sheet that opens from a bar. */
  sheet: { open: boolean; toggle: () => void } | undefined;
}

export function VariablesBox({
  lecture: { replay },
  step,
  sheet,
  view,
  onView,
  digits,
  authoring,
  onEnlarge,
}: Props) {
  const display = useDisplay(replay, step, view, onView);
  const size = display.large ? "enlarged" : display.picture ? "picture" : "panel";
  const widths = {
    panel: usePreference("panel-width"),
    picture: usePreference("picture-width"),
    enlarged: usePreference("enlarged-width"),
  };
  const [remembered, remember] = widths[size];
  const width = within(Number(remembered) || USUAL_WIDTHS[size]);
  useEffect(() => {
    onEnlarge(size !== "panel");
    return () => onEnlarge(false);
  }, [size, onEnlarge]);

  // A picture is there to be seen, so on a phone it opens the sheet.
  const pictured = display.picture ?? (display.hasChart || display.choices.hasDiagram);
  const openSheet = useEffectEvent(() => sheet && !sheet.open && sheet.toggle());
  useEffect(() => void (pictured && openSheet()), [pictured]);

  const resize = useCallback((next: number) => remember(String(within(next))), [remember]);
  const goToStep = useCallback((step: number) => goTo({ step }), []);
  const showLine = useCallback((line: number) => goTo({ step: getState().address.step, line }), []);
  return (
    <aside
      className={sheet ? "variables-box sheet" : "variables-box"}
      aria-label="Variables"
      data-size={size === "panel" && pictured ? "picture" : size}
      style={sheet ? undefined : { width: `${width}vw` }}
    >
      {sheet ? (
        <button
          className="sheet-bar"
          aria-label="Variables"
          aria-describedby="changed-values"
          aria-expanded={sheet.open}
          onClick={sheet.toggle}
        >
          <span className="label">Variables</span>
          <code id="changed-values">
            {!sheet.open && step >= 0 && (
              <Boundary what="The variables" subject={step}>
                <ChangedValues replay={replay} step={step} digits={digits} />
              </Boundary>
            )}
          </code>
          {sheet.open ? <ChevronDown aria-hidden /> : <ChevronUp aria-hidden />}
        </button>
      ) : (
        <Resizer width={width} usual={USUAL_WIDTHS[size]} onResize={resize} />
      )}
      {(!sheet || sheet.open) && (
        <div className="contents">
          <Boundary what="The variables" subject={step}>
            <VariablePanel
              {...{ replay, step, digits, authoring, display }}
              onGoToStep={goToStep}
              onShowLine={showLine}
            />
          </Boundary>
        </div>
      )}
    </aside>
  );
}

const Resizer = memo(function Resizer({
  width,
  usual,
  onResize,
}: {
  width: number;
  usual: number;
  onResize: (width: number) => void;
}) {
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
      onDblClick={() => onResize(usual)}
      onKeyDown={press}
    />
  );
});

function within(width: number): number {
  return Math.max(WIDTH.least, Math.min(WIDTH.most, width));
}
