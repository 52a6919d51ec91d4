import type { Rendering } from "../renderings.js";
import type { Output } from "../replay.js";
import type { Detail } from "./change.js";
import { contrast } from "./excerpts.js";

/** The first difference in what one step of two runs rendered or printed. */
export function compareOutputs(before: Output[], after: Output[]): Detail | undefined {
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const pair = [before[index], after[index]].map(
      (output) => output && withoutLineNumbers(output.rendering),
    );
    const [a, b] = pair.map((rendering) => JSON.stringify(rendering));
    if (a === b) continue;
    const [oldText, newText] = pair.map((rendering) => rendering && inWords(rendering));
    return { subject: "output", ...(oldText === newText ? contrast(a, b) : contrast(oldText, newText)) };
  }
  return undefined;
}

function withoutLineNumbers(rendering: Rendering): Rendering {
  if (rendering.type === "link" && rendering.target) return { ...rendering, target: { path: "", line: 0 } };
  // Python's warnings and tracebacks say where they come from.
  if (rendering.type === "stderr")
    return { ...rendering, text: rendering.text.replace(/(\.py:|\.py", line )\d+/g, "$1…") };
  return rendering;
}

function inWords(rendering: Rendering): string {
  if ("text" in rendering) return rendering.text.replace(/\n$/, "");
  if (rendering.type === "table")
    return [rendering.headers, ...rendering.rows].map((row) => row.join(", ")).join("; ");
  if (rendering.type === "graph" || (rendering.type === "plot" && rendering.spec))
    return `${rendering.type} ${JSON.stringify(rendering.spec)}`;
  return `${rendering.type} ${rendering.src}`;
}
