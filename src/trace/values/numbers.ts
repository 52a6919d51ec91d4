/** Numbers written so that they can be read at a glance. */
import type { Value } from "./store.js";

/** The decimals that a float is rounded to. */
export type Digits = number | "all";

/** Stands before a number that has been rounded. */
export const ABOUT = "≈";
/** No two floats agree in more significant digits than this. */
const MAX_DIGITS = 17;

export function finiteFloat({ kind, text }: Value): number | undefined {
  const number = kind === "float" ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** With an exponent as Python writes it: `1.5e-07`. */
export function scientific(number: number, decimals: number): string {
  return number.toExponential(Math.min(decimals, MAX_DIGITS)).replace(/e([+-])(\d)$/, "e$10$2");
}

/** To `digits` decimals, or more where a small number would lose its significant digits. */
function roundedFloat(number: number, digits: number): string {
  const size = Math.abs(number);
  if (size === 0) return number.toFixed(digits);
  if (size < 1e-4 || size >= 1e16) return scientific(number, Math.max(digits - 1, 1));
  const zeros = -Math.floor(Math.log10(size)) - 1;
  return number.toFixed(Math.min(Math.max(digits, zeros + Math.max(1, Math.min(digits, 3))), 2 * MAX_DIGITS));
}

/** `digits`, or as many more as it takes for each pair of numbers to read differently. */
export function digitsToTell(
  pairs: readonly [number, number][],
  digits: number,
  write = roundedFloat,
): number {
  const alike = ([a, b]: [number, number]): boolean => a !== b && +write(a, digits) === +write(b, digits);
  while (digits < 2 * MAX_DIGITS && pairs.some(alike)) digits++;
  return digits;
}

/** A number as the panel writes it: `≈0.2857`, `8_641_975_237`. It reads differently from `other`. */
export function numberText(value: Value, digits: Digits, other?: Value): string {
  const text = value.text!;
  // Commas would be taken for those between the items of a list.
  if (value.kind === "int") return /^-?\d{5,}$/.test(text) ? text.replace(/\B(?=(\d{3})+$)/g, "_") : text;
  const [number, beside] = [finiteFloat(value), other && finiteFloat(other)];
  if (number === undefined || digits === "all") return text;
  const short = roundedFloat(
    number,
    beside === undefined ? digits : digitsToTell([[number, beside]], digits),
  );
  return Number(short) === number ? text : ABOUT + short;
}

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
