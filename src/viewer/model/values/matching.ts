/** Which part of an earlier value each part of a later one stands in for. */
import type { Value } from "../../../trace/values/store.js";
import { type Axis, axesOf, axisOf, indexAt, placeOf, placesAt } from "../../../trace/values/axes.js";
import { isInstance, lengthOf, missingFrom } from "../../../trace/values/kinds.js";
import { valueText } from "../../../trace/values/text.js";

/** The part did not exist before. */
export const ADDED = -1;
/** The part may have existed, but was not recorded. */
export const UNKNOWN = -2;

/** For each item of `after`, a position among the items of `before`, `ADDED` or `UNKNOWN`. */
export function match(before: Value, after: Value): number[] {
  if (after.kind === "list") return matchSequence(before, after);
  if (after.kind === "array" || after.kind === "table") return matchCells(before, after);
  const earlier = new Map(namesOf(before).map((name, at) => [name, at]));
  if (!missingFrom(before)) return namesOf(after).map((name) => earlier.get(name) ?? ADDED);
  // In a cut dict, only what has grown at the end is surely new.
  const grown = after.kind === "dict" ? lengthOf(after) - lengthOf(before) : 0;
  return namesOf(after).map(
    (name, at) => earlier.get(name) ?? (at >= after.items.length - grown ? ADDED : UNKNOWN),
  );
}

/** Tells keys and members apart. An instance is known by its identity, because its fields may change. */
export function nameOf(value: Value): string {
  if (isInstance(value) && value.identity !== undefined) return `#${value.identity}`;
  return value.kind === "str" ? `'${value.text}` : valueText(value, 400);
}

function namesOf(value: Value): readonly string[] {
  if (value.kind === "object") return value.fields;
  // Two keys can read alike: `nan`, or long ones that differ only at the end.
  const seen = new Map<string, number>();
  return (value.kind === "dict" ? value.keys : value.items).map(nameOf).map((name) => {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return `${seen.get(name)} ${name}`;
  });
}

/** By index. If the length differs, the common ends are set aside first, so `pop(0)` marks no other cell. */
function matchSequence(before: Value, after: Value): number[] {
  const [old, now] = [before.items, after.items];
  if (missingFrom(before) || missingFrom(after)) {
    const [oldAxis, axis] = [axisOf(before), axisOf(after)];
    return now.map((_, at) => along(oldAxis, indexAt(axis, at)));
  }
  if (old.length === now.length) return now.map((_, at) => at);
  const alike = (a: Value, b: Value): boolean =>
    (a.identity !== undefined && a.identity === b.identity) || nameOf(a) === nameOf(b);
  const shorter = Math.min(old.length, now.length);
  let head = 0;
  while (head < shorter && alike(old[head]!, now[head]!)) head++;
  let tail = 0;
  while (head + tail < shorter && alike(old.at(-1 - tail)!, now.at(-1 - tail)!)) tail++;
  return now.map((_, at) => {
    if (at >= now.length - tail) return at + old.length - now.length;
    return at < old.length - tail ? at : ADDED;
  });
}

function along(axis: Axis, index: number): number {
  if (index >= axis.length) return ADDED;
  const at = placeOf(axis, index);
  return at < 0 ? UNKNOWN : at;
}

/** Arrays by index; tables by their row and column labels. */
function matchCells(before: Value, after: Value): number[] {
  const [oldAxes, axes] = [axesOf(before), axesOf(after)];
  if (oldAxes.length !== axes.length) return after.items.map(() => UNKNOWN);
  const alike = (field: "shape" | "shown" | "index" | "columns"): boolean =>
    String(before.details[field]) === String(after.details[field]);
  if (alike("shape") && alike("shown") && alike("index") && alike("columns"))
    return after.items.map((_, at) => at);
  const lookups = axes.map((axis, dimension) => {
    const oldAxis = oldAxes[dimension]!;
    const field = dimension ? "columns" : "index";
    const [oldLabels, labels] = [before.details[field], after.details[field]];
    return Array.from({ length: axis.recorded }, (_, at) => {
      if (!oldLabels || !labels) return along(oldAxis, indexAt(axis, at));
      const found = oldLabels[at] === labels[at] ? at : oldLabels.indexOf(labels[at]!);
      return found >= 0 ? found : oldAxis.recorded < oldAxis.length ? UNKNOWN : ADDED;
    });
  });
  return after.items.map((_, position) => {
    let earlier = 0;
    for (const [dimension, at] of placesAt(axes, position).entries()) {
      const found = lookups[dimension]![at]!;
      if (found < 0) return found;
      earlier = earlier * oldAxes[dimension]!.recorded + found;
    }
    return earlier;
  });
}
