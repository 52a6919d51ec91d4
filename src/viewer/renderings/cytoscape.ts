import cytoscape, { type ElementsDefinition, type LayoutOptions, type StylesheetJson } from "cytoscape";
import type { GraphRendering } from "../../trace/renderings.js";
import type { Draw } from "./useDrawing.js";

const PADDING = 14;
const FONT = "Inter Variable, sans-serif";

/** Graphs stand on white in both themes, since a lecture's own stylesheet expects that. */
const DEFAULTS: StylesheetJson = [
  { selector: "node, edge", style: { color: "#1e2128", "font-family": FONT, "font-size": 14 } },
  {
    selector: "node",
    style: {
      width: 40,
      height: 40,
      "background-color": "#e6eefd",
      "border-color": "#1f55c4",
      "border-width": 1.5,
      "text-valign": "center",
      "text-wrap": "wrap",
    },
  },
  {
    selector: "edge",
    style: {
      width: 1.5,
      "curve-style": "bezier",
      "line-color": "#5c606b",
      "target-arrow-color": "#5c606b",
      "target-arrow-shape": "triangle",
      "text-background-color": "#fff",
      "text-background-opacity": 1,
      "text-background-padding": "2px",
    },
  },
  { selector: "[label]", style: { label: "data(label)" } },
];

export const draw: Draw<GraphRendering["spec"]> = async (container, spec) => {
  await document.fonts.load(`14px ${FONT}`).catch(() => undefined);
  const { nodes, edges, layout, stylesheet } = structuredClone(spec);
  const graph = cytoscape({
    container,
    elements: { nodes, edges } as ElementsDefinition,
    style: [...DEFAULTS, ...(stylesheet as StylesheetJson)],
    layout: { padding: PADDING, animate: false, ...layout } as unknown as LayoutOptions,
    maxZoom: 1.5,
    // The wheel and the finger must go on scrolling the page.
    userZoomingEnabled: false,
    userPanningEnabled: false,
    boxSelectionEnabled: false,
    autounselectify: true,
  });
  graph.on("resize", () => graph.fit(undefined, PADDING));
  return () => graph.destroy();
};
