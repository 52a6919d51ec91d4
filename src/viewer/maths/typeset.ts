import katex from "katex";
import "katex/dist/katex.css";

/** Replaces the element's content with the formula, or with its source and what is wrong with it. */
export function typeset(element: HTMLElement, tex: string, displayMode: boolean): void {
  try {
    katex.render(tex, element, { displayMode, strict: false, maxSize: 50 });
    element.classList.remove("maths-error");
  } catch (error) {
    element.classList.add("maths-error");
    element.textContent = `${tex} (${error instanceof katex.ParseError ? error.rawMessage : String(error)})`;
  }
}
