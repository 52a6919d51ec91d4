/** A notebook's output, which stands under the cell that was running, in the order produced. */
import type { Cell } from "../../../trace/format.js";
import { cellAt } from "../../../trace/locations.js";
import type { Rendering } from "../../../trace/renderings.js";
import type { Output, Replay } from "../../../trace/replay.js";
import { isPrinted, type Printout, type Range } from "./printout.js";

/** Prints that follow one another, or one rendering. */
export type CellOutput = { step: number } & ({ printed: Range } | { renderings: [Rendering] });

/** Divides a notebook's outputs between its code cells and the rest, which is prose. */
export function cellOutputs(
  replay: Replay,
  printout: Printout,
): { byCell: Map<Cell, CellOutput[]>; rest: Output[] } {
  const byCell = new Map<Cell, CellOutput[]>();
  const rest: Output[] = [];
  let [passed, printed] = [0, 0];
  let running: Cell | undefined;
  for (const output of replay.outputs) {
    const { step, rendering } = output;
    let top = step;
    while (top >= passed && replay.depth(top) > 0) top--;
    if (top >= passed) running = cellAt(replay.trace, replay.line(top));
    passed = step + 1;
    const print = isPrinted(rendering) && rendering.text ? printout.prints[printed++] : undefined;
    if (running?.kind !== "code") {
      rest.push(output);
      continue;
    }
    const outputs = byCell.get(running) ?? [];
    byCell.set(running, outputs);
    const last = outputs.at(-1);
    if (!isPrinted(rendering)) outputs.push({ step, renderings: [rendering] });
    else if (print && last && "printed" in last) last.printed.to = print.to;
    else if (print) outputs.push({ step, printed: { from: print.from, to: print.to } });
  }
  return { byCell, rest };
}
