/** What the trace left out of a value, in words. */
import type { Kind } from "../../../trace/stored-values.js";
import type { Value } from "../../../trace/values/store.js";
import { grouped } from "../../../trace/counts.js";
import { isNumber, lengthOf, magnitude } from "../../../trace/values/kinds.js";
import { distinctNumbers, shortNumber } from "../../../trace/values/numbers.js";

const NOUNS: Partial<Record<Kind, string>> = { dict: "entries", object: "attributes" };

export function omissionText(value: Value): string {
  const { shape, shown = shape } = value.details;
  const missing = (recorded: number, total: number, noun = "items"): string[] =>
    recorded < total ? [`${grouped(total - recorded)} of ${grouped(total)} ${noun}`] : [];
  const parts = !shape
    ? missing(value.items.filter(({ kind }) => kind !== "unseen").length, lengthOf(value), NOUNS[value.kind])
    : value.kind === "table"
      ? shape.flatMap((length, axis) => missing(shown![axis]!, length, axis ? "columns" : "rows"))
      : missing(
          value.items.length,
          shape.reduce((cells, length) => cells * length, 1),
          "cells",
        );
  return parts.length ? `${parts.join(" and ")} not recorded` : "";
}

/** The statistics that stand in for a cut array's missing cells. */
export function statisticsOf({ details: { stats } }: Value): [name: string, short: string, exact: string][] {
  if (!stats) return [];
  const { nan, ...statistics } = stats;
  const rows = Object.entries(statistics).map(([name, exact]): [string, string, string] => [
    name,
    shortNumber(Number(exact.replace("inf", "Infinity"))),
    exact,
  ]);
  return nan ? [...rows, ["NaN", grouped(nan), String(nan)]] : rows;
}

/** `-4.2 to 4.5 · mean 0.0012`: what stands for a large array's cells while it is closed. */
export function rangeText({ items, details: { stats, shown, range } }: Value): string | undefined {
  if (range) {
    const ends = distinctNumbers(range.map((text) => Number(text.replace("inf", "Infinity")))).join(" to ");
    return [ends, "cells not recorded at this step"].filter(Boolean).join(" · ");
  }
  if (!items.every((item) => isNumber(item) || item.kind === "bool")) return undefined;
  const known = shown ? [] : items.map(magnitude).filter((number) => !Number.isNaN(number));
  if (!stats && !known.length) return shown && items.length ? "range not recorded" : undefined;
  const [min, max, mean] = stats
    ? [stats.min, stats.max, stats.mean].map((text) => Number(text.replace("inf", "Infinity")))
    : [
        known.reduce((a, b) => Math.min(a, b)),
        known.reduce((a, b) => Math.max(a, b)),
        known.reduce((a, b) => a + b) / known.length,
      ];
  const missing = stats ? stats.nan : items.length - known.length;
  const [least, most] = distinctNumbers([min!, max!]);
  const facts = [`${least} to ${most}`, `mean ${shortNumber(mean!, 3)}`];
  if (missing) facts.push(`${grouped(missing)} NaN`);
  return facts.join(" · ");
}
