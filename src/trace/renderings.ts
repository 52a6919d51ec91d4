/** What a step can put on the page. `type` is the name of the function that made it. */
import type { Ref, StoredValues } from "./stored-values.js";

/** CSS properties with hyphens, and values with their units. Not yet sanitised. */
export type Style = Record<string, string>;

export interface Reference {
  title?: string;
  authors?: string[];
  organization?: string;
  date?: string;
  url?: string;
  description?: string;
  notes?: string;
}

/** Markdown, or a code block if `verbatim`. */
export interface TextRendering {
  type: "text" | "system_text";
  text: string;
  verbatim?: true;
  language?: string;
  /** Columns before an opening list item, which nest it under the items of earlier calls. */
  indent?: number;
  style?: Style;
}

export interface NoteRendering {
  type: "note";
  text: string;
}

export interface PrintRendering {
  type: "stdout" | "stderr";
  text: string;
  /** An answer to `input()`, with its line end, as a terminal echoes it. */
  typed?: true;
  /** It tells how long something took, and so differs from run to run. */
  timing?: true;
}

/** What the page lacks in this place, and why: a line that was not run, or an output that needs scripts. */
export interface NoticeRendering {
  type: "notice";
  text: string;
}

/** IPython's `clear_output`: takes away what the running cell has shown so far. */
export interface ClearRendering {
  type: "clear";
  /** Only once the cell shows something new. */
  wait?: true;
}

/** Any rendering of a notebook may have these. */
export interface Updatable {
  /** The number of its display, by which it can be replaced. */
  display?: number;
  /** It has no place of its own, but replaces each rendering of its `display`, in whichever cell. */
  update?: true;
}

/** A cell's last expression, or an argument of `display()`: as plain text, or as HTML that is not yet sanitised. */
export interface ResultRendering {
  type: "result" | "html";
  text: string;
  /** As for a print. */
  timing?: true;
}

/** An error that was meant to happen. `text` is its last line, as in `IndexError: list index out of range`. */
export interface ErrorRendering {
  type: "error";
  text: string;
  traceback: string;
}

export interface MediaRendering {
  type: "image" | "video";
  /** `media/<hash>.<extension>` in the site, or a URL that could not be downloaded. */
  src: string;
  alt?: string;
  /** An image's own width and height in pixels, so that its place can be kept while it loads. */
  size?: [number, number];
  /** An animation: the `src` of each frame, of which the image's own is the first, and the milliseconds for each. */
  frames?: string[];
  interval?: number;
  style?: Style;
}

/** Has either `reference` or `target`. */
export interface LinkRendering {
  type: "link";
  text: string;
  reference?: Reference;
  /** A definition. `path` is from the course root, and may be this lecture, another, or a helper. */
  target?: { path: string; line: number };
  style?: Style;
}

/** Has either a Vega-Lite `spec`, or the `src` and `size` of a Matplotlib figure's SVG. */
export interface PlotRendering {
  type: "plot";
  spec?: Record<string, unknown>;
  src?: string;
  size?: [number, number];
}

export interface TableRendering {
  type: "table";
  headers: string[];
  rows: string[][];
  /** Whether cells are Markdown rather than literal text. */
  markdown: boolean;
  /** For each column, whether it holds numbers. */
  numeric: boolean[];
  /** `count` rows are missing before row `at`. */
  gap?: { at: number; count: number };
  caption?: string;
  style?: Style;
}

/** Cytoscape elements, layout and stylesheet. */
export interface GraphRendering {
  type: "graph";
  spec: {
    nodes: unknown[];
    edges: unknown[];
    layout: Record<string, unknown>;
    stylesheet: unknown[];
    width: number;
    height: number;
  };
  style?: Style;
}

/** From any of the `inspect…` calls. */
export interface InspectionRendering {
  type: `inspect${string}`;
  /** What the call prints in a plain script. */
  text: string;
  blocks: Block[];
  /** The values that the blocks refer to, as they were at the call: read them at step 0. */
  store: StoredValues;
}

export type Block =
  /** Values side by side. `note` is a type note such as `n=3`. */
  | { kind: "values"; values: { label?: string; value: Ref; note?: string }[] }
  | { kind: "facts"; title?: string; rows: [name: string, text: string][] }
  | { kind: "fields"; title: string; rows: [name: string, type: string, value: Ref][]; missing?: number }
  | { kind: "tree"; root: TreeNode }
  /** `edges` has one more entry than `counts`. If `whole`, each bin is the single value `edges[i]`. */
  | { kind: "histogram"; edges: number[]; counts: number[]; whole?: true }
  /** `hex` is the shown bytes in upper case, without spaces; `length` counts all bytes. */
  | { kind: "bytes"; title: string; hex: string; length: number; bits?: BitField[] }
  | { kind: "diff"; labels: [string, string]; typesEqual: boolean; valuesEqual: boolean; rows: DiffRow[] }
  | { kind: "check"; label: string; passed: boolean; expected: Ref; actual: Ref };

export interface TreeNode {
  label: string;
  /** A leaf's value, or a branch's type and item count. */
  text: string;
  children?: TreeNode[];
}

export interface BitField {
  name: "sign" | "exponent" | "fraction";
  bits: string;
  meaning: string;
}

/** One part of two compared values; `null` where a side lacks it. */
export interface DiffRow {
  path: string;
  a: string | null;
  b: string | null;
  same: boolean;
}

export type Rendering = Updatable &
  (
    | TextRendering
    | NoteRendering
    | PrintRendering
    | NoticeRendering
    | ClearRendering
    | ResultRendering
    | ErrorRendering
    | MediaRendering
    | LinkRendering
    | PlotRendering
    | TableRendering
    | GraphRendering
    | InspectionRendering
  );

export function isInspection(rendering: Rendering): rendering is InspectionRendering {
  return rendering.type.startsWith("inspect");
}
