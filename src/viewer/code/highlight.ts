import hljs from "highlight.js/lib/core";
import python from "highlight.js/lib/languages/python";
import { onDemand } from "../onDemand.js";
import "./code.css";

hljs.registerLanguage("python", python);

/** Registers the common languages with the same highlighter. */
export const useMoreLanguages = onDemand(() => import("highlight.js/lib/common"));

export function knowsLanguage(language: string): boolean {
  return hljs.getLanguage(language) !== undefined;
}

/** Code as HTML. Whatever the code holds is escaped. */
export function highlight(code: string, language: string): string {
  return hljs.highlight(code, { language, ignoreIllegals: true }).value;
}

/** Python as HTML, line by line. A span that crosses lines is closed and opened again. */
export function highlightLines(lines: string[]): string[] {
  const open: string[] = [];
  return highlight(lines.join("\n"), "python")
    .split("\n")
    .map((line) => {
      const carried = open.join("");
      for (const [tag] of line.matchAll(/<[^>]*>/g)) {
        if (tag.startsWith("</")) open.pop();
        else open.push(tag);
      }
      return carried + line + "</span>".repeat(open.length);
    });
}
