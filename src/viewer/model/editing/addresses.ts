/** Keeps an edited run's renderings to the addresses that the lecture's own use. Markup has its own check. */
import type { TraceFile } from "../../../trace/format.js";
import type { Rendering } from "../../../trace/renderings.js";

/** In a chart or a graph, what stands under such a key is loaded. */
const LOADING_KEY = /^(url|href|src|srcset|image|background-?image|shape-image)$/i;
const ABSOLUTE = /^\s*(https?:)?\/\//i;

const NAMES_A_FILE = /(url|src|image|image-set|cross-fade)\((?!["']?#)/i;

/** Whether a CSS value could name a file. A backslash could spell anything. */
export function mayLoad(value: string): boolean {
  return value.includes("\\") || NAMES_A_FILE.test(value);
}

export function isInline(address: string): boolean {
  return address.startsWith("data:");
}

/** All that a rendering could make the page load, other than through its markup. */
export function addressesIn(rendering: Rendering): string[] {
  const { src, frames, style, spec } = rendering as Partial<
    Record<"src" | "frames" | "style" | "spec", unknown>
  >;
  const found = [src, ...[frames].flat()]
    .filter((address) => address !== undefined)
    .map((address) => (typeof address === "string" ? address : JSON.stringify(address)));
  const texts: string[] = [];
  const visit = (value: unknown, key: string, isRow: boolean): void => {
    // A column's name loads nothing, but for a tooltip's picture.
    if (LOADING_KEY.test(key) && (!isRow || key === "image"))
      found.push(typeof value === "string" ? value : JSON.stringify(value));
    else if (typeof value === "string" && key !== "$schema") {
      if (!isRow && NAMES_A_FILE.test(value)) found.push(value);
      if (ABSOLUTE.test(value)) texts.push(value);
    }
    if (typeof value === "object" && value)
      for (const [name, inner] of Object.entries(value))
        visit(inner, name, isRow || key === "datasets" || (key === "values" && Array.isArray(value)));
  };
  visit(spec, "", false);
  // An image mark takes its addresses from the data.
  if (found.length > 0) found.push(...texts);
  return [
    ...found,
    ...Object.values(style ?? {})
      .map(String)
      .filter(mayLoad),
  ].filter((one) => !isInline(one));
}

/** The run's renderings, with a notice in place of each that would load something new. */
export function confined(run: TraceFile, lecture: TraceFile, media: string[]): Rendering[] {
  const known = new Set([...media, ...lecture.renderings.flatMap(addressesIn)]);
  const citations = lecture.renderings.filter((rendering) => rendering.type === "link");
  return run.renderings.map((rendering): Rendering => {
    const address = addressesIn(rendering).find((one) => !known.has(one));
    if (address !== undefined) {
      const text = `Not shown: an edited run may load only what the lecture does, and not ${address.slice(0, 200)}`;
      return { type: "notice", text, display: rendering.display, update: rendering.update };
    }
    if (rendering.type !== "link" || !rendering.reference?.url) return rendering;
    const { url, title } = rendering.reference;
    const own = citations.find(({ reference }) => reference?.url === url);
    if (!own) return { ...rendering, reference: { ...rendering.reference, url: undefined } };
    // A paper was looked up when the site was built, which a run without a network cannot do.
    return !title && own.reference!.title ? own : rendering;
  });
}
