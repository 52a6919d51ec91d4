import embed, { type Config, type VisualizationSpec } from "vega-embed";
import { expressionInterpreter } from "vega-interpreter";
import "./delimited.js";
import type { Draw } from "./useDrawing.js";

const FONT = "Inter Variable, system-ui, sans-serif";

/** In `currentColor`, a chart follows the theme and prints in black without being drawn again. */
const labels = {
  labelColor: "currentColor",
  labelFontSize: 13,
  titleColor: "currentColor",
  titleFontSize: 13,
  titleFontWeight: 500,
} as const;

const CONFIG: Config = {
  font: FONT,
  background: "transparent",
  title: { color: "currentColor", subtitleColor: "currentColor", fontSize: 15, fontWeight: 600, offset: 10 },
  axis: { ...labels, gridColor: "currentColor", gridOpacity: 0.1, domainColor: "#888", titlePadding: 8 },
  legend: labels,
  header: labels,
  text: { color: "currentColor" },
  rule: { color: "currentColor" },
  view: { stroke: null, continuousWidth: 420, continuousHeight: 260 },
};

export const draw: Draw<Record<string, unknown>> = async (element, spec) => {
  // Vega measures labels once, so their font must be there first.
  await document.fonts.load(`13px ${FONT}`).catch(() => undefined);
  // `usermeta` would override the options below. Vega also marks the data that it is given, hence the copy.
  const copy = structuredClone({ ...spec, usermeta: undefined }) as VisualizationSpec;
  const problems: string[] = [];
  const { finalize } = await embed(element, copy, {
    config: CONFIG,
    renderer: "svg",
    actions: false,
    // Interprets expressions instead of compiling them, which the security policy forbids.
    ast: true,
    expr: expressionInterpreter,
    loader: { target: "_blank" },
    logger: reporter(problems),
  }).catch((cause: Error) => {
    throw new Error(`Check its Vega-Lite specification. Vega said: ${cause.message}`, { cause });
  });
  const picture = element.querySelector("svg");
  // It grows with the type on a projector. Not one that is worked with the pointer, whose place Vega would misjudge.
  if (
    picture &&
    spec.width !== "container" &&
    !JSON.stringify(spec, ["params", "layer", "hconcat", "vconcat", "spec"]).includes("params")
  )
    picture.style.width = `${picture.width.baseVal.value / 16}rem`;
  if (problems.length === 0) return finalize;
  finalize();
  throw new Error(problems[0]);
};

/** Vega only logs errors in data, and data that did not load, and then draws an empty chart. */
function reporter(problems: string[]) {
  const logger = {
    level: (() => logger) as never,
    error: (...words: unknown[]) => (problems.push(words.join(" ")), logger),
    warn: (...words: unknown[]) =>
      /^(Loading|Data ingestion) failed/.test(String(words[0])) ? logger.error(...words.slice(0, 2)) : logger,
    info: () => logger,
    debug: () => logger,
  };
  return logger;
}
