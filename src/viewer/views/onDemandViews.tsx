import type { ComponentProps } from "react";
import { onDemand } from "../onDemand.js";
import type { ChartProps } from "./chart.js";
import type * as DiagramModule from "./Diagram.js";

const useDiagram = onDemand(() => import("./Diagram.js"));
const useBars = onDemand(() => import("./Bars.js"));
const useHeatMap = onDemand(() => import("./HeatMap.js"));

export function Diagram(props: ComponentProps<typeof DiagramModule.default>) {
  const module = useDiagram(true);
  return !module || module instanceof Error ? <Waiting error={module} /> : <module.default {...props} />;
}

export function Chart({ view, ...props }: ChartProps & { view: "bars" | "heat" }) {
  const [bars, heat] = [useBars(view === "bars"), useHeatMap(view === "heat")];
  const module = bars ?? heat;
  return !module || module instanceof Error ? <Waiting error={module} /> : <module.default {...props} />;
}

function Waiting({ error }: { error?: Error }) {
  return <p className="variable-none">{error?.message ?? "Loading…"}</p>;
}
