/** The text in a cell. */
import type { Value } from "../../../trace/values/store.js";
import type { Change } from "../../../trace/values/change.js";
import {
  ABOUT,
  type Digits,
  digitsToTell,
  finiteFloat,
  numberText,
  scientific,
} from "../../../trace/values/numbers.js";
import { CELL_ROOM, valueText } from "../../../trace/values/text.js";

export type CellWriter = (cell: Value, change?: Change) => string;

/** How many of a value's parts are searched for a rounded float. */
const MAX_SEARCHED = 1200;

/** The floats of an array line up. Those of a list are rounded one by one. */
export function cellWriter(value: Value, digits: Digits | undefined, change?: Change): CellWriter {
  if (!value.details.shape) return (cell, part) => valueText(cell, CELL_ROOM, digits, part?.before);
  const changes = [...(change?.parts ?? [])].map(([at, part]) => [value.items[at]!, part.before] as const);
  return alignedWriter(value.items, digits, changes);
}

/** Gives all floats one number of decimals: `digits` at most, unless the `changes` would then not show. */
export function alignedWriter(
  cells: readonly Value[],
  digits: Digits = 4,
  changes: readonly (readonly [cell: Value, before: Value | undefined])[] = [],
): CellWriter {
  const whole: CellWriter = (cell) => valueText(cell, CELL_ROOM, digits);
  const floats = cells.map(finiteFloat).filter((number) => number !== undefined);
  if (digits === "all" || !floats.length) return whole;
  const needsExponent = (number: number): boolean => {
    const size = Math.abs(number);
    return size >= 1e9 || (size < 10 ** (1 - Math.max(digits, 2)) && +number.toFixed(digits) !== number);
  };
  const write = (number: number, decimals: number): string =>
    needsExponent(number)
      ? scientific(number, Math.max(1, decimals - digits + 1))
      : (Object.is(number, -0) ? "-" : "") + number.toFixed(decimals);

  const pairs = changes
    .map(([cell, before]) => [finiteFloat(cell), before && finiteFloat(before)])
    .filter((pair): pair is [number, number] => !pair.includes(undefined));
  // Where many cells change, as in a step of training, it is enough that some of them show it.
  const shows = pairs.length > 4 && pairs.some(([now, old]) => write(now, digits) !== write(old, digits));
  const most = shows ? digits : digitsToTell(pairs, digits, write);
  let decimals = most > digits ? most : Math.min(1, most);
  while (decimals < most && floats.some((number) => +write(number, decimals) !== +write(number, most)))
    decimals++;
  return (cell) => {
    const number = finiteFloat(cell);
    return number === undefined ? whole(cell) : write(number, decimals);
  };
}

/** Whether any float within the value is shown rounded. */
export function isRounded(value: Value, digits: Digits | undefined): boolean {
  if (digits === "all") return false;
  if (!value.items.length)
    return digits !== undefined && value.kind === "float" && numberText(value, digits)[0] === ABOUT;
  const queue = [value];
  for (const { items, details } of queue) {
    const decimals = digits ?? (details.shape && 4);
    for (const item of items) {
      const number = finiteFloat(item);
      if (number === undefined) {
        if (item.text === undefined && queue.length * items.length < MAX_SEARCHED) queue.push(item);
      } else if (decimals !== undefined && +number.toFixed(decimals) !== number) return true;
    }
  }
  return false;
}
