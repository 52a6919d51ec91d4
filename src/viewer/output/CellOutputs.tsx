import { memo, useMemo } from "preact/compat";
import { type CellOutput, lastReplacement, type Screens } from "../model/output/cells.js";
import type { Printout } from "../model/output/printout.js";
import { shownAt } from "../model/timeline.js";
import { Renderings } from "../renderings/Renderings.js";
import { Printed, type Progress } from "./Printed.js";

interface Props extends Progress {
  screens: Screens;
  printout: Printout;
  notes: boolean;
}

const ENDED: Progress = { step: Infinity, horizon: Infinity, reveal: false };

/**
 * What a notebook's cell shows at a step. While some of that is still to be replaced, the cell's final output stands
 * unseen behind it. That keeps the height steady, and has its pictures drawn by the time that the page is printed.
 */
export const CellOutputs = memo(function CellOutputs({ step, horizon, reveal, ...cell }: Props) {
  const { screens } = cell;
  const settled = useMemo(() => lastReplacement(screens), [screens]);
  // Also where the reader may look ahead, a cell that has just been cleared is empty.
  const seen = shownAt(screens, step) > 0 ? Math.min(step, horizon) : horizon;
  const progress = !reveal && step < screens.steps[0]! ? ENDED : { step, horizon: seen, reveal };
  const isFinal = progress.step >= settled;
  return (
    <div className="cell-outputs">
      {!isFinal && <Screen {...cell} {...progress} />}
      <Screen {...cell} {...(isFinal ? progress : ENDED)} unseen={!isFinal} />
    </div>
  );
});

const Screen = memo(function Screen({ screens, unseen, ...rest }: Props & { unseen?: boolean }) {
  return (
    <div className={unseen ? "screen unseen" : "screen"}>
      {screens.items[shownAt(screens, rest.step)]!.map((output, at) => (
        <Output key={at} output={output} {...rest} />
      ))}
    </div>
  );
});

function Output({ output, printout, notes, ...progress }: Omit<Props, "screens"> & { output: CellOutput }) {
  if ("printed" in output) {
    return (
      <div data-from-step={output.step}>
        <Printed printout={printout} range={output.printed} roomy {...progress} />
      </div>
    );
  }
  const version = shownAt(output.versions, progress.step);
  return (
    <div data-from-step={output.versions.steps[version]}>
      <Renderings
        renderings={output.versions.items[version]!}
        notes={notes}
        shown={output.step > progress.horizon ? 0 : undefined}
        withheld
      />
    </div>
  );
}
