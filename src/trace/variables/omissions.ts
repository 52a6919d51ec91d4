/** What the trace left out of a value, in words. */
import type { Value } from "../values.js";
import { lengthOf } from "./kinds.js";
import { shortNumber } from "./numbers.js";

export function omissionText(value: Value): string {
  const { shape } = value.details;
  const total = shape ? shape.reduce((cells, length) => cells * length, 1) : lengthOf(value);
  const missing = total - value.items.length;
  if (missing <= 0) return "";
  const noun = shape ? "cells" : ({ dict: "entries", object: "attributes" }[value.kind as string] ?? "items");
  return `${missing.toLocaleString("en")} of ${total.toLocaleString("en")} ${noun} not recorded`;
}

/** The figures that stand in for a cut array's missing cells. */
export function statisticsOf({ details: { stats } }: Value): [name: string, short: string, exact: string][] {
  if (!stats) return [];
  const { nan, ...figures } = stats;
  const rows = Object.entries(figures).map(([name, exact]): [string, string, string] => [
    name,
    shortNumber(Number(exact.replace("inf", "Infinity"))),
    exact,
  ]);
  return nan ? [...rows, ["NaN", nan.toLocaleString("en"), String(nan)]] : rows;
}
