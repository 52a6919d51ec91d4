import { Link2, Network } from "lucide-react";
import { memo, useMemo } from "react";
import type { Variable } from "../../trace/replay.js";
import type { Cursor } from "../model/variables/cursors.js";
import type { ShownVariable } from "../model/variables/shown-variables.js";
import { type View, viewsFor } from "../model/variables/views.js";
import { Entry } from "../values/Entry.js";
import { JumpButtons } from "./JumpButtons.js";
import { pathTo } from "../values/useOpened.js";
import { Chart } from "../views/onDemandViews.js";
import "./variable.css";
import "./tools.css";

interface Props {
  variable: ShownVariable;
  /** The function that it belongs to. What is opened or chosen holds for all of its calls. */
  owner: string;
  view: View | undefined;
  cursors: Cursor[];
  onChoose(owner: string, variable: Variable, view: View, on: boolean): void;
}

const VIEW_NAMES: Record<View, string> = { diagram: "Diagram", bars: "Bars", heat: "Heat map" };

export const VariableRow = memo(function VariableRow({ variable, owner, view, cursors, onChoose }: Props) {
  const { name, value, change, aliases } = variable;
  const views = useMemo(() => viewsFor(value), [value]);
  const shown = view && views.includes(view) ? view : undefined;
  // A new variable is marked as a whole. Marking each of its cells would add nothing.
  const within = change?.mark === "new" ? undefined : change;
  const chart = shown !== "diagram" && shown && (
    <Chart view={shown} name={name} value={value} change={within} cursors={cursors} />
  );
  const label = (
    <span className="variable-name">
      {change && <span className="variable-mark" role="img" aria-label={change.mark} title={change.mark} />}
      {name}
    </span>
  );
  return (
    <li className="variable" data-variable={name} data-change={change?.mark}>
      <Entry
        value={value}
        change={within}
        path={pathTo(owner, name)}
        label={label}
        closed={name === "self"}
        cursors={cursors}
        body={chart || undefined}
      >
        <span className="variable-tools">
          <JumpButtons name={name} />
          {views.map((offered) => (
            <button
              key={offered}
              type="button"
              title={`${VIEW_NAMES[offered]} of ${name}`}
              aria-label={`${VIEW_NAMES[offered]} of ${name}`}
              aria-pressed={offered === shown}
              onClick={() => onChoose(owner, variable, offered, offered !== shown)}
            >
              {offered === "diagram" && offered === shown ? <Network aria-hidden /> : VIEW_NAMES[offered]}
            </button>
          ))}
        </span>
        {aliases.length > 0 && (
          <span className="variable-aliases value-alias">
            <Link2 aria-hidden /> same object as {aliases.join(", ")}
          </span>
        )}
      </Entry>
    </li>
  );
}, unchanged);

function unchanged(a: Props, b: Props): boolean {
  const [old, now] = [a.variable, b.variable];
  return (
    old.value === now.value &&
    old.change === now.change &&
    String(old.aliases) === String(now.aliases) &&
    String(a.cursors) === String(b.cursors) &&
    a.view === b.view
  );
}
