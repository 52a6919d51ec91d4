/** Python's operators on recorded values. Where the trace does not settle a result, it is `undefined`. */
import type { Value } from "../../../trace/values/store.js";
import { axesOf, axisOf, placeOf } from "../../../trace/values/axes.js";
import {
  hasParts,
  isInstance,
  isNumber,
  lengthOf,
  magnitude,
  missingFrom,
} from "../../../trace/values/kinds.js";
import { isFlatTuple } from "../../../trace/values/text.js";

/** `null` is `None`, a number may be a `bool`, and an array is a tuple. */
export type Operand = undefined | null | number | string | Operand[] | Value;

export function operandOf(value: Value | undefined): Operand {
  if (!value || (missingFrom(value) > 0 && !hasParts(value))) return undefined;
  if (value.kind === "none") return null;
  if (isNumber(value) || value.kind === "bool") return magnitude(value);
  return value.kind === "str" ? value.text : hasParts(value) ? value : undefined;
}

export function isValue(operand: Operand): operand is Value {
  return typeof operand === "object" && operand !== null && !Array.isArray(operand);
}

export function sizeOf(operand: Operand): number | undefined {
  if (typeof operand === "string" || Array.isArray(operand)) return [...operand].length;
  if (!isValue(operand) || isInstance(operand)) return undefined;
  return operand.details.shape ? operand.details.shape[0] : lengthOf(operand);
}

export function truthOf(operand: Operand): boolean | undefined {
  if (operand === null || typeof operand === "number") return operand !== null && operand !== 0;
  const size = sizeOf(operand);
  return size === undefined || (isValue(operand) && operand.details.shape) ? undefined : size > 0;
}

/** The same text for equal keys. */
function keyOf(operand: Operand): string | undefined {
  if (isValue(operand)) return isFlatTuple(operand) ? keyOf(operand.items.map(operandOf)) : undefined;
  if (!Array.isArray(operand)) return typeof operand === "number" ? String(operand) : JSON.stringify(operand);
  const keys = operand.map(keyOf);
  return keys.includes(undefined) ? undefined : `(${keys.join()})`;
}

/** `whole[index]`, and the indices of the part that this reads, counted from the start. */
export function subscript(whole: Operand, index: Operand): [part: Operand, indices: number[]] | undefined {
  if (isValue(whole) && whole.kind === "dict") {
    const key = keyOf(index);
    const at = key === undefined ? -1 : whole.keys.findIndex((other) => keyOf(operandOf(other)) === key);
    return at < 0 ? undefined : [operandOf(whole.items[at]), [at]];
  }
  const given = Array.isArray(index)
    ? index
    : isValue(index) && isFlatTuple(index)
      ? index.items.map(operandOf)
      : [index];
  const array = isValue(whole) && whole.kind === "array";
  const sizes = array ? whole.details.shape! : isValue(whole) && whole.kind !== "list" ? [] : [sizeOf(whole)];
  const indices = given.map((one, axis) => {
    const size = sizes[axis] ?? 0;
    return typeof one === "number" && Number.isInteger(one) && one >= -size && one < size
      ? (one + size) % size
      : -1;
  });
  if (indices.includes(-1)) return undefined;
  if (!isValue(whole)) return [[...(whole as string | Operand[])][indices[0]!], indices];
  if (!array) return [operandOf(whole.items[placeOf(axisOf(whole), indices[0]!)]), indices];
  return [partOfArray(whole, indices), indices];
}

function partOfArray(array: Value, indices: number[]): Operand {
  const axes = axesOf(array);
  const places = indices.map((index, axis) => placeOf(axes[axis]!, index));
  const rest = axes.slice(indices.length);
  const size = rest.reduce((cells, axis) => cells * axis.recorded, 1);
  const start = places.includes(-1)
    ? Infinity
    : places.reduce((at, place, axis) => at * axes[axis]!.recorded + place, 0) * size;
  if (!rest.length) return operandOf(array.items[start]);
  const details = { shape: rest.map(({ length }) => length), shown: rest.map(({ recorded }) => recorded) };
  return { ...array, items: array.items.slice(start, start + size), keys: [], details };
}

export function arithmetic(operator: string, a: Operand, b: Operand): Operand {
  if (typeof a !== "number" || typeof b !== "number") return undefined;
  const floor = Math.floor(a / b);
  const small = [a, b].every((one) => Number.isInteger(one) && one >= 0 && one < 2 ** 31);
  const bits = small
    ? { "&": a & b, "|": a | b, "^": a ^ b, "<<": a * 2 ** b, ">>": Math.floor(a / 2 ** b) }
    : {};
  const results = {
    "+": a + b,
    "-": a - b,
    "*": a * b,
    "/": a / b,
    "//": floor,
    "%": a - floor * b,
    "**": a ** b,
  };
  return ({ ...results, ...bits } as Record<string, number>)[operator];
}

export function comparison(operator: string, a: Operand, b: Operand): boolean | undefined {
  if (a === undefined || b === undefined) return undefined;
  const opposite = { "!=": "==", "is not": "is", "not in": "in" }[operator];
  if (opposite) {
    const result = comparison(opposite, a, b);
    return result === undefined ? result : !result;
  }
  if (operator === "is") return a === null || b === null ? a === b : undefined;
  if (operator === "in") return contains(b, a);
  if (operator === "==") return keyOf(a) && keyOf(b) ? keyOf(a) === keyOf(b) : undefined;
  if (typeof a !== typeof b || typeof a === "object") return undefined;
  return { "<": a < b!, "<=": a <= b!, ">": a > b!, ">=": a >= b! }[operator];
}

function contains(whole: Operand, part: Operand): boolean | undefined {
  if (typeof whole === "string") return typeof part === "string" ? whole.includes(part) : undefined;
  const complete = isValue(whole) && !isInstance(whole) && !whole.details.shape && !missingFrom(whole);
  const members = complete ? (whole.kind === "dict" ? whole.keys : whole.items).map(operandOf) : whole;
  const key = keyOf(part);
  if (!Array.isArray(members) || key === undefined) return undefined;
  const keys = members.map(keyOf);
  return keys.includes(key) || (keys.includes(undefined) ? undefined : false);
}
