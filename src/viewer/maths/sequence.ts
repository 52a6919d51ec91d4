/** Reads a lecture's formulae in the order of its run, so that none depends on what has been drawn. */
import katex, { type KatexOptions } from "katex";
import type { TraceFile } from "../../trace/format.js";
import { markdownIn, toHtml, withFormulae } from "../markdown/parse.js";
import { sanitise } from "../markdown/sanitise.js";
import { MACROS, type Numbering, translate, withReferences } from "./dialect.js";

export const OPTIONS = { strict: false, maxSize: 50, globalGroup: true };
export const DEFINES = /\\((re)?newcommand|providecommand|DeclareMathOperator|[gex]?def|let)(?![a-z])/i;
const COUNTS = /\\label|\\begin\{(equation|(fl)?align|alignat|gather|eqnarray|multline)\}/;

type Macros = NonNullable<KatexOptions["macros"]>;

/** As KaTeX reads it, with the macros that hold where it begins. */
export interface Formula {
  tex: string;
  macros: Macros;
}

interface Sequence {
  /** By the formulae of a text, and then by each line that shows them. */
  texts: Map<string, Map<number, Formula[]>>;
  labels: Numbering["labels"];
  /** Those that hold at the end. */
  macros: Macros;
}

const sequences = new WeakMap<TraceFile, Sequence>();

/** The formulae of one text. Its `line` tells it from an equal text elsewhere in the lecture. */
export function inSequence(sources: string[], trace?: TraceFile, line = 0): Formula[] {
  if (trace && !sequences.has(trace)) sequences.set(trace, sequenceOf(trace));
  const { texts, labels, macros } = trace ? sequences.get(trace)! : sequenceOf();
  const places = [...(texts.get(JSON.stringify(sources)) ?? [])];
  // A cell's outputs stand below the lines that made them.
  const place = places.find(([at]) => at === line) ?? places.findLast(([at]) => at < line) ?? places[0];
  // The lecture lacks a text that a preview shows as it was before, so its numbers are not known.
  const formulae = place?.[1] ?? read(sources, { macros }, { next: () => undefined, labels: new Map() });
  return formulae.map((formula) => ({ ...formula, tex: withReferences(formula.tex, labels) }));
}

function sequenceOf(trace?: TraceFile): Sequence {
  const sequence: Sequence = { texts: new Map(), labels: new Map(), macros: MACROS };
  const matters = (text: string) => DEFINES.test(text) || COUNTS.test(text);
  const texts = trace?.renderings.map((one) => (one.type === "html" ? [one.text] : markdownIn(one))) ?? [];
  if (!trace || !texts.flat().some(matters)) return sequence;
  let count = 0;
  const numbering = { next: () => ++count, labels: sequence.labels };
  const notebook = trace.cells.length > 0;
  const page = document.createElement("template");
  for (const [, line, index] of trace.outputs) {
    for (const text of texts[index]!.filter((one) => /[$\\]/.test(one))) {
      const isHtml = trace.renderings[index]!.type === "html";
      page.innerHTML = isHtml ? sanitise(withFormulae(text)) : toHtml(text, false, notebook);
      const sources = [...page.content.querySelectorAll("[data-maths]")].map((one) => one.textContent);
      const key = JSON.stringify(sources);
      const places = sequence.texts.get(key) ?? new Map<number, Formula[]>();
      // An equation that a loop repeats keeps its number.
      if (!places.has(line)) sequence.texts.set(key, places.set(line, read(sources, sequence, numbering)));
    }
  }
  return sequence;
}

/** Leaves in `state` the macros that hold afterwards. */
function read(sources: string[], state: { macros: Macros }, numbering: Numbering): Formula[] {
  return sources.map((source) => {
    const formula = { tex: translate(source, numbering), macros: state.macros };
    if (DEFINES.test(source)) state.macros = definedBy(formula);
    return formula;
  });
}

function definedBy(formula: Formula): Macros {
  const macros = { ...formula.macros };
  try {
    katex.renderToString(withReferences(formula.tex, new Map()), { ...OPTIONS, displayMode: true, macros });
  } catch {
    // The formula shows its error where it is drawn. What it defined before that still holds.
  }
  // KaTeX's way to space one array's rows must not space all later ones.
  delete macros["\\arraystretch"];
  return macros;
}
