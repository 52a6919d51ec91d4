/** What the trace left out of a value, in words. */
import type { Kind } from "../../../trace/stored-values.js";
import type { Value } from "../../../trace/values.js";
import { grouped } from "../wording.js";
import { lengthOf } from "./kinds.js";
import { shortNumber } from "./numbers.js";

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
