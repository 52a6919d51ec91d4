import { useMemo } from "preact/compat";
import type { Printout, Range } from "../model/output/printout.js";
import { isLong, Transcript } from "./Transcript.js";
import "./printed.css";

/** A loop that prints more than FEW_LINES gets a small box, whose half line shows that there is more. */
const FEW_LINES = 12;
const LOOP_LINES = 6.4;
const MOST_LINES = 24.4;

/** How far the reader has come. */
export interface Progress {
  /** The latest step that has run. */
  step: number;
  /** What later steps than this produce is withheld. */
  horizon: number;
  /** Without it the page is an article, which shows how a loop ended until the reader steps into it. */
  reveal: boolean;
}

interface Props extends Progress {
  printout: Printout;
  range: Range;
  /** A notebook's cell shows as much as fits, also of a loop. */
  roomy?: boolean;
}

/** What a line or a cell has printed so far, in a box of one height at every step. */
export function Printed({ printout, range, step, horizon, reveal, roomy }: Props) {
  const first = printout.printAt(range.from).step;
  const last = printout.printAt(range.to - 1).step;
  const lines = useMemo(() => linesNeeded(printout, range, roomy), [printout, range, roomy]);
  const to = Math.min(range.to, printout.lengthAt(step >= first ? step : reveal ? first : last));
  return (
    <div
      className={`printed ${last > first || isLong(printout, range) ? "from-end" : ""} ${first > horizon ? "withheld" : ""}`}
      tabIndex={0}
      role="group"
      aria-label="Printed here"
      style={{ "--lines": lines }}
    >
      <Transcript printout={printout} from={range.from} to={to} step={-1} />
    </div>
  );
}

function linesNeeded(printout: Printout, range: Range, roomy?: boolean): number {
  const total = printout.lineCount(range, MOST_LINES);
  const wanted =
    roomy || total <= FEW_LINES ? total : Math.max(LOOP_LINES, printout.mostLinesAtOnce(range, MOST_LINES));
  return Math.min(wanted, MOST_LINES);
}
