import { distinctNumbers } from "../../../trace/variables/numbers.js";
import type { BlockOf } from "./blocks.js";
import "./histogram.css";

/** Edges that there is room to label. */
const MAX_TICKS = 6;

export function Histogram({ edges, counts }: BlockOf<"histogram">) {
  const highest = Math.max(1, ...counts);
  const labels = distinctNumbers(edges);
  const every = Math.ceil(counts.length / (MAX_TICKS - 1));
  const bins = counts.map((count, at) => `${labels[at]} to ${labels[at + 1]}: ${count}`);
  const ticked = (at: number): boolean =>
    at === counts.length || (at % every === 0 && at + every <= counts.length);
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
              <span key={at} style={{ left: `${(at / counts.length) * 100}%` }}>
                {label}
              </span>
            ),
        )}
      </div>
    </div>
  );
}
