import type { Annotation } from "../model/listing/handout.js";
import type { Printout, Range } from "../model/output/printout.js";
import { counted } from "../../trace/counts.js";

/** Of a chapter's output, this many lines from each end are printed. */
const LINES = 60;

/** On paper: the values after a line, and the output of a chapter that ends there. */
export function Annotations({
  printout,
  indent,
  values,
  printed,
}: Annotation & { printout: Printout; indent: number }) {
  return (
    <div className="annotations" style={{ "--indent": indent }}>
      {values.map((text) => (
        <code key={text}>{text}</code>
      ))}
      {printed.map((range) => (
        <div key={range.from} className="printed">
          <span className="label">Output of this chapter</span>
          <samp>{abridged(printout, range)}</samp>
        </div>
      ))}
    </div>
  );
}

function abridged(printout: Printout, range: Range): string {
  const lines = printout
    .spans(range)
    .map(({ text }) => text)
    .join("")
    .split("\n");
  const missing = lines.length - 2 * LINES;
  if (missing > 2) lines.splice(LINES, missing, `⋮ ${counted(missing, "more line")}`);
  return lines.join("\n");
}
