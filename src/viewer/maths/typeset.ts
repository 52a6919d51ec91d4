import katex from "katex";
import "katex/dist/katex.css";

/** TeX of up to this many characters fits any line, so it is not broken across two. */
const SHORT = 24;

/** Replaces the element's content with the formula, or with its source and what is wrong with it. */
export function typeset(element: HTMLElement, tex: string, displayMode: boolean): void {
  try {
    katex.render(tex, element, { displayMode, strict: false, maxSize: 50 });
    element.className = !displayMode && tex.length <= SHORT ? "maths-short" : "";
  } catch (error) {
    element.className = "maths-error";
    element.textContent = `${tex} (${error instanceof katex.ParseError ? error.rawMessage : String(error)})`;
  }
}
