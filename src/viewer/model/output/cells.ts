/** A notebook's output, which stands under the cell that was running until it is cleared or updated. */
import type { Cell } from "../../../trace/format.js";
import { cellAt } from "../../../trace/locations.js";
import type { Rendering } from "../../../trace/renderings.js";
import type { Output, Replay } from "../../../trace/replay.js";
import type { Timeline } from "../timeline.js";
import { isPrinted, type Print, type Printout, type Range } from "./printout.js";

/** A rendering, and then each update that took its place. */
type Versions = Timeline<[Rendering]>;

/** Prints that follow one another, or one rendering. */
export type CellOutput = { step: number } & ({ printed: Range } | { versions: Versions });

/** What a cell shows, in the order produced. Each `clear_output` begins a new screen. */
export type Screens = Timeline<CellOutput[]>;

/** Divides a notebook's outputs between its code cells and the rest, which is prose. */
export function cellOutputs(
  replay: Replay,
  printout: Printout,
): { byCell: Map<Cell, Screens>; rest: Output[] } {
  const areas = new Map<Cell, OutputArea>();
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
    const area = areas.get(running) ?? new OutputArea();
    areas.set(running, area);
    if (print) area.print(print);
    else if (rendering.type === "clear") area.clear(step, rendering.wait);
    else if (isPrinted(rendering)) continue;
    else if (rendering.update) areas.forEach((each) => each.update(output));
    else area.show(output);
  }
  const filled = [...areas].filter(([, { screens }]) => screens.items.length > 0);
  return { byCell: new Map(filled.map(([cell, { screens }]) => [cell, screens])), rest };
}

/** The last step at which a cell loses or replaces something that it showed, or -Infinity. */
export function lastReplacement({ steps, items }: Screens): number {
  let last = items.length > 1 ? steps.at(-1)! : -Infinity;
  for (const output of items.at(-1)!)
    if ("versions" in output && output.versions.steps.length > 1)
      last = Math.max(last, output.versions.steps.at(-1)!);
  return last;
}

/** Takes one cell's outputs as Jupyter's output area does, and keeps all that it has shown. */
class OutputArea {
  readonly screens: Screens = { steps: [], items: [] };
  /** What an update can still replace, by its display. */
  private readonly displays = new Map<number, Versions[]>();
  private clearsNext = false;

  print({ step, from, to }: Print): void {
    const screen = this.screenFor(step);
    const last = screen.at(-1);
    if (last && "printed" in last) last.printed.to = to;
    else screen.push({ step, printed: { from, to } });
  }

  show({ step, rendering }: Output): void {
    const versions: Versions = { steps: [step], items: [[rendering]] };
    this.screenFor(step).push({ step, versions });
    const { display } = rendering;
    if (display !== undefined) this.displays.set(display, [...(this.displays.get(display) ?? []), versions]);
  }

  update({ step, rendering }: Output): void {
    for (const { steps, items } of this.displays.get(rendering.display!) ?? []) {
      steps.push(step);
      items.push([rendering]);
    }
  }

  clear(step: number, wait = false): void {
    if (!this.screens.items.at(-1)?.length) return;
    if (wait) this.clearsNext = true;
    else this.beginScreen(step);
  }

  private screenFor(step: number): CellOutput[] {
    if (this.clearsNext || this.screens.items.length === 0) this.beginScreen(step);
    return this.screens.items.at(-1)!;
  }

  private beginScreen(step: number): void {
    this.screens.steps.push(step);
    this.screens.items.push([]);
    this.displays.clear();
    this.clearsNext = false;
  }
}
