import { onDemandComponent } from "./onDemandComponent.js";

export const Diagram = onDemandComponent(() => import("../structure-diagram/Diagram.js"));

/** The views that take the place of a variable's cells. */
export const CHARTS = {
  bars: onDemandComponent(() => import("../array-charts/Bars.js")),
  heat: onDemandComponent(() => import("../array-charts/HeatMap.js")),
  image: onDemandComponent(() => import("../array-charts/Images.js")),
};
