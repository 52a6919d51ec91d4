import katex from "katex";
import "katex/dist/katex.css";
import type { TraceFile } from "../../trace/format.js";
import { DEFINES, type Formula, inSequence, OPTIONS } from "./sequence.js";

/** TeX of up to this many characters fits any line, so it is not broken across two. */
const SHORT = 24;
/** Jupyter displays these even between single dollars. */
const DISPLAYED = /\\tag\b|\\begin\{(equation|align|alignat|gather|split)\*?\}/;

/** Replaces the TeX in each of a text's elements with the formula, or adds what is wrong with it. */
export function typeset(elements: HTMLElement[], trace?: TraceFile, line?: number): void {
  const sources = elements.map((element) => element.textContent);
  inSequence(sources, trace, line).forEach((formula, at) => draw(elements[at]!, formula));
}

function draw(element: HTMLElement, { tex, macros }: Formula): void {
  const source = element.textContent;
  if (DISPLAYED.test(tex) && !DEFINES.test(tex)) element.dataset.maths = "display";
  const displayMode = element.dataset.maths === "display";
  try {
    katex.render(tex, element, { ...OPTIONS, displayMode, macros: { ...macros } });
    element.className = !displayMode && source.length <= SHORT ? "maths-short" : "";
    // A preview compares formulae by this, so it must be what the author wrote.
    element.querySelector("annotation")!.textContent = source;
    if (DEFINES.test(tex) && !element.querySelector(".katex-html")!.textContent.trim())
      markAsDefinition(element, source);
  } catch (error) {
    element.className = "maths-error";
    element.textContent = `${source} (${error instanceof katex.ParseError ? error.rawMessage : String(error)})`;
  }
}

/** A formula that only defines leaves no gap, and nor does a paragraph of them. */
function markAsDefinition(element: HTMLElement, source: string): void {
  Object.assign(element, { className: "maths-definition", textContent: source });
  const parent = element.parentElement!;
  const isBlank = (node: Node) =>
    node instanceof Element ? node.matches(".maths-definition") : !node.textContent!.trim();
  if (parent.matches("p") && [...parent.childNodes].every(isBlank)) parent.className = "maths-definition";
}
