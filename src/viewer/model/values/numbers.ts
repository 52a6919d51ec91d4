/** Floats shortened so that many fit side by side. */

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
