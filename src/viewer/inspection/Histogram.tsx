import { distinctNumbers } from "../../trace/values/numbers.js";
import type { BlockOf } from "./blocks.js";
import "./histogram.css";

/** Characters of labels that fit under the bars. */
const LABEL_ROOM = 40;

export function Histogram({ edges, counts, whole }: BlockOf<"histogram">) {
  // Where each bar is a single value, it is labelled rather than its edges.

  const labels = distinctNumbers(whole ? edges.slice(0, -1) : edges);
  const bins = counts.map((count, at) => `${labels[at]}${whole ? "" : ` to ${labels[at + 1]}`}: ${count}`);
  const every = Math.ceil(
    (labels.length * (Math.max(...labels.map(({ length }) => length)) + 1)) / LABEL_ROOM,
  );
  const last = labels.length - 1;
  const ticked = (at: number): boolean => at === last || (at % every === 0 && at + every <= last);
  const highest = Math.max(1, ...counts);
  return (
    <div className="histogram" role="img" aria-label={`Histogram. ${bins.join("; ")}`}>
      <div className="histogram-bins">
        {counts.map((count, at) => (
          <div key={at} title={bins[at]} style={{ height: `${(count / highest) * 100}%` }}>
            {count > 0 && <span>{count}</span>}
          </div>
        ))}
      </div>
      <div className="histogram-edges">
        {labels.map(
          (label, at) =>
            ticked(at) && (
              <span key={at} style={{ left: `${((at + (whole ? 0.5 : 0)) / counts.length) * 100}%` }}>
                {label}
              </span>
            ),
        )}
      </div>
    </div>
  );
}
