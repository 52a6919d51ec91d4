import { ChartNoAxesColumn, Grid3x3, Image, Network } from "lucide-preact";
import { memo, type ReactNode, useMemo } from "preact/compat";
import type { Variable } from "../../trace/replay.js";
import { NO_POINTERS, type Pointers } from "../model/values/pointers.js";
import type { View } from "../../trace/format.js";
import type { ShownVariable } from "../model/panel/shown-variables.js";
import { viewsFor } from "../model/panel/views.js";
import { Entry } from "../values/Entry.js";
import { JumpButtons } from "./JumpButtons.js";
import { pathTo } from "../values/useOpened.js";
import { CHARTS } from "../values/onDemandViews.js";
import "./variable.css";
import "./tools.css";

interface Props {
  variable: ShownVariable;
  /** The function that it belongs to. What is opened holds for all of its calls. */
  owner: string;
  view: View | undefined;
  pointers: Pointers | undefined;
  flags: boolean;
  /** It shares its line with other scalars. */
  narrow: boolean;
  onChoose(variable: Variable, view: View, on: boolean): void;
}

const VIEWS: Record<View, [name: string, icon: ReactNode]> = {
  diagram: ["Diagram", <Network aria-hidden />],
  bars: ["Bars", <ChartNoAxesColumn aria-hidden />],
  heat: ["Heat map", <Grid3x3 aria-hidden />],
  image: ["Image", <Image aria-hidden />],
};

export const VariableRow = memo(function VariableRow(props: Props) {
  const { variable, owner, view, pointers = NO_POINTERS, flags, narrow, onChoose } = props;
  const { key, name, value, change, aliases } = variable;
  const views = useMemo(() => viewsFor(value), [value]);
  const shown = view && views.includes(view) ? view : undefined;
  // A new variable is marked as a whole. Marking each of its cells would add nothing.
  const within = change?.mark === "new" ? undefined : change;
  const Chart = shown && shown !== "diagram" ? CHARTS[shown] : undefined;
  const label = (
    <span className="variable-name">
      {change && <span className="variable-mark" role="img" aria-label={change.mark} title={change.mark} />}
      {name}
    </span>
  );
  return (
    <li
      className="variable"
      data-variable={name}
      data-change={change?.mark}
      data-narrow={narrow || undefined}
    >
      <Entry
        value={value}
        change={within}
        path={pathTo(owner, key)}
        label={label}
        closed={name === "self" && !pointers.fields}
        pointers={pointers}
        flags={flags}
        body={Chart && <Chart name={name} value={value} change={within} pointers={pointers} />}
      >
        <span className="variable-tools">
          <JumpButtons name={name} traced={key} />
          {views.map((offered) => (
            <button
              key={offered}
              type="button"
              data-icon
              title={`${VIEWS[offered][0]} of ${name}`}
              aria-label={`${VIEWS[offered][0]} of ${name}`}
              aria-pressed={offered === shown}
              onClick={() => onChoose(variable, offered, offered !== shown)}
            >
              {VIEWS[offered][1]}
            </button>
          ))}
        </span>
        {aliases.length > 0 && (
          <span className="variable-aliases value-alias">same object as {aliases.join(", ")}</span>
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
    JSON.stringify(a.pointers) === JSON.stringify(b.pointers) &&
    a.view === b.view &&
    a.flags === b.flags &&
    a.narrow === b.narrow &&
    a.onChoose === b.onChoose
  );
}
