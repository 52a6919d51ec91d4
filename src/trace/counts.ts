/** Counts in words. */

// One formatter for all: `toLocaleString` sets up its own at every call.
const FORMAT = new Intl.NumberFormat("en");

/** `1,200`. */
export function grouped(count: number): string {
  return FORMAT.format(count);
}

/** `1 row`, `1,200 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
