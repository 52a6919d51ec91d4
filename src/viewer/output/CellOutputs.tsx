import { memo } from "preact/compat";
import type { CellOutput } from "../model/output/cells.js";
import type { Printout } from "../model/output/printout.js";
import { Renderings } from "../renderings/Renderings.js";
import { Printed, type Progress } from "./Printed.js";

interface Props extends Progress {
  outputs: CellOutput[];
  printout: Printout;
  notes: boolean;
}

/** What a notebook's cell prints and displays, in the order produced. */
export const CellOutputs = memo(function CellOutputs({ outputs, printout, notes, ...progress }: Props) {
  return (
    <div className="cell-outputs">
      {outputs.map((output, at) => (
        <div key={at} data-from-step={output.step}>
          {"printed" in output ? (
            <Printed printout={printout} range={output.printed} roomy {...progress} />
          ) : (
            <Renderings
              renderings={output.renderings}
              notes={notes}
              shown={output.step > progress.horizon ? 0 : undefined}
              withheld
            />
          )}
        </div>
      ))}
    </div>
  );
});
