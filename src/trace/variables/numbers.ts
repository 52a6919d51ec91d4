/** Floats shortened so that many fit side by side. */
import type { Value } from "../values.js";
import { CELL_ROOM, valueText } from "./text.js";

/** About `digits` significant digits. The whole part is never rounded, and only zero is written as zero. */
export function shortNumber(number: number, digits = 4): string {
  if (!Number.isFinite(number)) return String(number).toLowerCase().replace("infinity", "inf");
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-3 || size >= 1e9))
    return number.toExponential(digits - 2).replace(/\.?0*e/, "e");
  return String(size >= 10 ** (digits - 1) ? Math.round(number) : Number(number.toPrecision(digits)));
}

/** The fewest digits, from four, that tell the numbers apart. */
export function distinctNumbers(numbers: readonly number[]): string[] {
  for (let digits = 4; digits < 17; digits++) {
    const texts = numbers.map((number) => shortNumber(number, digits));
    if (new Set(texts).size === new Set(numbers).size) return texts;
  }
  return numbers.map(String);
}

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
  const survives = (decimals: number): boolean =>
    floats.every((number) => Math.abs(number) < 1e9 && Number(number.toFixed(decimals)) === number);
  const most = largest < 100 ? 4 : 2;
  const enough = [1, 2, 3, 4].slice(0, most).find(survives);
  const decimals = enough ?? most;
  const short = (cell: Value): string => {
    const number = finiteFloat(cell);
    if (number === undefined) return whole(cell);
    const size = Math.abs(number);
    if (size >= 1e9 || (size > 0 && size < 10 ** -decimals)) return number.toExponential(1);
    return (Object.is(number, -0) ? "-" : "") + number.toFixed(decimals);
  };
  return { write: exact && !enough ? whole : short, rounds: !enough };
}

function finiteFloat({ kind, text }: Value): number | undefined {
  const number = kind === "float" ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}
