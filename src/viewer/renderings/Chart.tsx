import { Fault } from "../Boundary.js";
import { onDemand } from "../onDemand.js";
import { useDrawing } from "./useDrawing.js";

const useVega = onDemand(() => import("./vega.js"));

export function Chart({ spec }: { spec: Record<string, unknown> }) {
  const { host, failure } = useDrawing(useVega(true), spec);
  // Roughly what the chart will take with its axes, so that the page moves little when Vega arrives.
  const height = (typeof spec.height === "number" ? spec.height : 260) + (spec.title ? 85 : 55);
  return (
    <>
      {failure !== undefined && <Fault what="This chart" cause={failure} />}
      <div
        ref={host}
        className={`chart drawing ${spec.width === "container" ? "wide" : ""}`}
        hidden={failure !== undefined}
        style={{ "--expected-height": `${height}px` }}
      />
    </>
  );
}
