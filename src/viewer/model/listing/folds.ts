/** The parts of a notebook's cells that are tagged as hidden, and that a reader may open. */
import type { Cell } from "../../../trace/format.js";

export type Part = "input" | "output";

/** The numbers of the cells that the reader has opened. */
export type Opened = readonly number[];

export function hides(cell: Cell | undefined, part: Part): boolean {
  return cell?.tags?.includes(`hide-${part}`) ?? false;
}

export function isFolded(cell: Cell | undefined, part: Part, opened: Opened = []): boolean {
  return hides(cell, part) && !opened.includes(cell!.number);
}

/** What a cell hides, in a reader's words. */
export function hiddenPart(cell: Cell): string {
  if (cell.kind === "markdown") return "text";
  return !hides(cell, "output") ? "code" : hides(cell, "input") ? "cell" : "output";
}
