/** The text in a cell. */
import type { Value } from "../../../trace/values.js";
import { CELL_ROOM, valueText } from "./text.js";

export interface CellWriter {
  write(cell: Value): string;
  /** Whether the short form loses digits. */
  rounds: boolean;
}

/**
 * The floats of an array or table get one number of decimals, at most four, so that their points align.
 * Those of a list stay as Python writes them.
 */
export function cellWriter(value: Value, exact: boolean): CellWriter {
  const whole = (cell: Value): string => valueText(cell, CELL_ROOM);
  if (!value.details.shape) return { write: whole, rounds: false };
  const floats = value.items.map(finiteFloat).filter((number) => number !== undefined);
  const largest = floats.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  const most = largest < 100 ? 4 : 2;
  const rounded = (number: number, decimals: number): number => Number(number.toFixed(decimals));
  const suffice = (decimals: number): boolean =>
    floats.every((number) => rounded(number, decimals) === rounded(number, most));
  const decimals = [1, 2, 3].slice(0, most - 1).find(suffice) ?? most;
  const rounds = largest >= 1e9 || floats.some((number) => rounded(number, decimals) !== number);
  const short = (cell: Value): string => {
    const number = finiteFloat(cell);
    if (number === undefined) return whole(cell);
    const size = Math.abs(number);
    if (size >= 1e9 || (size > 0 && size < 10 ** -decimals)) return number.toExponential(1);
    return (Object.is(number, -0) ? "-" : "") + number.toFixed(decimals);
  };
  return { write: exact && rounds ? whole : short, rounds };
}

function finiteFloat({ kind, text }: Value): number | undefined {
  const number = kind === "float" ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}
