import { useMemo } from "preact/compat";
import { lastAtOrBefore } from "../../trace/bisect.js";
import type { Rendering } from "../../trace/renderings.js";
import { animationOf, stopAt } from "../model/listing/animation.js";
import type { Row } from "../model/listing/rows.js";
import { Renderings } from "../renderings/Renderings.js";

interface Props {
  row: Row;
  pass: number;
  step: number;
  horizon: number;
  reveal: boolean;
  part: number | undefined;
  notes: boolean;
}

/** What a row renders at a step, with unseen stand-ins that keep its size from pass to pass and frame to frame. */
export function Passes({ row, pass, step, horizon, reveal, part, notes }: Props) {
  const renderings = row.passes.items[pass]!;
  const steps = row.renderedAt[pass]!;
  const { longest, last } = useMemo(() => standIns(row), [row]);
  const animation = row.animated ? animationOf(renderings) : undefined;
  const begun = step >= steps[0]!;
  const frame = animation?.frames && (reveal && !begun ? 0 : stopAt(animation, part));
  const now = frame === undefined ? renderings : animation!.frames![frame]!;
  const released = lastAtOrBefore(steps, horizon) + 1;
  let shown = released < renderings.length ? (frame === undefined ? released : 0) : undefined;
  const withheld = shown !== undefined;
  if (!withheld && animation && frame === undefined && reveal) shown = begun ? part : 0;
  return (
    <div className="passes">
      {[
        <Renderings
          key={now === last ? "last" : "now"}
          renderings={now}
          notes={notes}
          shown={shown}
          withheld={withheld}
        />,
        last && last !== now && <Renderings key="last" renderings={last} notes={notes} shown={0} />,
        longest && longest !== now && (
          <Renderings key="longest" renderings={longest} notes={notes} shown={0} />
        ),
      ]}
      {frame !== undefined && (
        <span className={`frame-count ${withheld ? "waiting" : ""}`}>
          {frame + 1} / {animation!.stops.length}
        </span>
      )}
    </div>
  );
}

/** The longest text. And the last picture, which must be drawn already when the page is printed. */
function standIns({ passes, animated }: Row): { longest?: Rendering[]; last?: Rendering[] } {
  const all = animated ? passes.items.flatMap((pass) => animationOf(pass).frames ?? [pass]) : passes.items;
  if (all.length < 2) return {};
  const size = (pass: Rendering[]) =>
    pass.reduce((sum, rendering) => {
      if (rendering.type === "table") return sum + 80 * rendering.rows.length;
      if (rendering.type !== "text" && rendering.type !== "note") return -Infinity;
      return sum + rendering.text.length + 80 * rendering.text.split(/\n|<br|<tr|<div/).length;
    }, 0);
  const sizes = all.map(size);
  const most = sizes.reduce((a, b) => Math.max(a, b));
  const drawn = all.at(-1)!.some(({ type }) => type === "plot" || type === "graph" || type === "image");
  return { longest: most > 0 ? all[sizes.indexOf(most)] : undefined, last: drawn ? all.at(-1) : undefined };
}
