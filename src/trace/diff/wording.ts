/** The words for a difference that the comment and the preview share. */
import { idOfPath } from "../locations.js";
import type { Detail, Difference } from "./change.js";

export const LABELS: Record<Detail["subject"], string> = {
  code: "Statement",
  comment: "Comment",
  directive: "Directive",
  output: "Output",
  update: "Updated output",
  notice: "Notice",
  note: "Note",
  table: "Table",
  image: "Image",
  video: "Video",
  chart: "Chart",
  graph: "Graph",
  variable: "Variable",
  result: "Result",
  flow: "Next statement",
  error: "Error",
  ending: "End of the run",
  chapter: "Chapter",
  setting: "Setting",
};

export function placeInWords({ cell, line }: Difference): string {
  return line ? `${cell ? `cell ${cell}, ` : ""}line ${line}` : "the file";
}

/** The module that a difference lies in, if it is not in the lecture's own file. */
export function moduleOf({ file }: Difference, id: string): string | undefined {
  return file === undefined || file === id || idOfPath(file) === id ? undefined : file;
}
