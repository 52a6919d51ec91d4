import { onDemandComponent } from "../values/onDemandComponent.js";

export const Diagram = onDemandComponent(() => import("./Diagram.js"));

/** The views that take the place of a variable's cells. */
export const CHARTS = {
  bars: onDemandComponent(() => import("./Bars.js")),
  heat: onDemandComponent(() => import("./HeatMap.js")),
  image: onDemandComponent(() => import("./Images.js")),
};
