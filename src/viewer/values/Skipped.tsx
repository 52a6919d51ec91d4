import type { Gap } from "../../trace/values/axes.js";
import { type Change, changedBetween } from "../../trace/values/change.js";
import { grouped } from "../../trace/counts.js";

/** Stands for the items of a list that are not drawn, and carries their mark. */
export function Skipped({ gap, change }: { gap: Gap; change?: Change }) {
  return (
    <li className="value-gap" data-mark={changedBetween(change, gap.from, gap.to) ? "changed" : undefined}>
      … {grouped(gap.skipped)} more
    </li>
  );
}
