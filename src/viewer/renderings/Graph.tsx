import type { Ref } from "preact/compat";
import type { GraphRendering } from "../../trace/renderings.js";
import { Fault } from "../Boundary.js";
import { onDemand } from "../onDemand.js";
import { counted } from "../../trace/counts.js";
import { useDrawing } from "./useDrawing.js";

const useCytoscape = onDemand(() => import("./cytoscape.js"));

export function Graph({ spec, ref }: { spec: GraphRendering["spec"]; ref: Ref<HTMLDivElement> }) {
  const { host, failure } = useDrawing(useCytoscape(true), spec);
  return (
    <div ref={ref}>
      {failure !== undefined && <Fault what="This graph" cause={failure} />}
      <div
        ref={host}
        role="img"
        aria-label={`A graph of ${counted(spec.nodes.length, "node")} and ${counted(spec.edges.length, "edge")}`}
        className="network drawing"
        hidden={failure !== undefined}
        style={{ width: `${spec.width / 16}rem`, aspectRatio: `${spec.width} / ${spec.height}` }}
      />
    </div>
  );
}
