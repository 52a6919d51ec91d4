/** Values that have rows and columns: lists of equal rows, arrays and tables. */
import type { Value } from "../../../trace/values/store.js";
import { type Axis, axesOf, axisOf, indexAt, placesAt } from "../../../trace/values/axes.js";
import { type Change, changedFrom, NEW } from "../../../trace/values/change.js";
import { asCharacters, hasCharacters } from "./characters.js";
import { hasParts, isInstance, lengthOf } from "../../../trace/values/kinds.js";
import { fitsCell } from "../../../trace/values/text.js";

export interface Grid {
  /** Which slice of a larger array this is: `[1, :, :]`. */
  title?: string;
  rows: Axis;
  columns: Axis;
  rowLabels?: readonly string[];
  columnLabels?: readonly string[];
  /** Of kind `unseen` all along a row that the trace left out. */
  cell(row: number, column: number): Value;
  change(row: number, column: number): Change | undefined;
  /** The row and column of each marked cell. */
  marked: [number, number][];
}

const ONE: Axis = { length: 1, recorded: 1, gap: 1 };

/** `indexed` says that the code uses it with two indices. */
export function isGrid(value: Value, indexed = false): boolean {
  if (value.kind === "array") return axesOf(value).length >= 2 && value.items.length > 0;
  if (value.kind === "table") return value.items.length > 0;
  const first = value.items[0];
  if (value.kind === "list" && first?.kind === "str") return isMap(value.items, indexed);
  if (value.kind !== "list" || !first?.items.length || value.items.length < 2) return false;
  // A queue of pairs is no matrix, though a tuple of tuples may be a board.
  const board = indexed || (value.type === "tuple" && first.items.length > 2);
  if (value.type === "deque" || (!board && value.items.every(fitsCell))) return false;
  return value.items.every(
    (row) =>
      (row.kind === "unseen" && row.type === first.type) ||
      (row.kind === "list" &&
        !isInstance(row) &&
        lengthOf(row) === lengthOf(first) &&
        row.items.length === first.items.length &&
        !row.items.some(hasParts)),
  );
}

/** Strings of one length that draw a maze or the like. Words of one length do not. */
function isMap(rows: readonly Value[], indexed: boolean): boolean {
  const width = rows[0]!.text!.length;
  if (
    rows.length < 2 ||
    width < 2 ||
    !rows.every((row) => hasCharacters(row) && [...row.text!].length === width)
  )
    return false;
  const all = rows.map(({ text }) => text).join("");
  return indexed || (width > 2 && all.replace(/[^#.█*_ ]/g, "").length * 2 > all.length);
}

/** A grid of single characters or of flags. `flags` says that its 0s and 1s are those, and not counts. */
export function isBoard(value: Value, flags = false): boolean {
  const cells = cellsOf(value).filter(({ kind }) => kind !== "none");
  const isPiece = ({ kind, text = "" }: Value): boolean =>
    kind === "bool" || (kind === "str" && [...text].length <= 1) || (flags && (text === "0" || text === "1"));
  return value.kind !== "table" && cells.length > 0 && cells.every(isPiece);
}

/** One grid, or one for each recorded slice of an array with more than two dimensions. */
export function gridsOf(value: Value, change?: Change): Grid[] {
  if (value.kind === "list") return [gridOfRows(value, change)];
  const axes = axesOf(value);
  const [rows, columns] = axes.length < 2 ? [axes[0] ?? ONE, ONE] : [axes.at(-2)!, axes.at(-1)!];
  const outer = axes.slice(0, -2);
  const size = rows.recorded * columns.recorded;
  const grids = Array.from({ length: value.items.length / size }, (_, slice): Grid => {
    const position = (row: number, column: number): number => slice * size + row * columns.recorded + column;
    const indices = placesAt(outer, slice).map((at, dimension) => indexAt(outer[dimension]!, at));
    return {
      title: outer.length ? `[${indices.join(", ")}, :, :]` : undefined,
      rows,
      columns,
      rowLabels: value.details.index,
      columnLabels: value.details.columns ?? (columns === ONE ? ["value"] : undefined),
      cell: (row, column) => value.items[position(row, column)]!,
      change: (row, column) => change?.parts.get(position(row, column)),
      marked: [],
    };
  });
  for (const position of change?.parts.keys() ?? []) {
    const within = position % size;
    grids[Math.floor(position / size)]?.marked.push([
      Math.floor(within / columns.recorded),
      within % columns.recorded,
    ]);
  }
  return grids;
}

/** The grids of a value, counted along all of its outer dimensions at once. */
export function slicesOf(value: Value): Axis {
  const outer = axesOf(value).slice(0, -2);
  const product = (size: "length" | "recorded"): number => outer.reduce((all, axis) => all * axis[size], 1);
  return {
    length: product("length"),
    recorded: product("recorded"),
    gap: Math.ceil(product("recorded") / 2),
  };
}

/** All recorded cells, row by row. */
export function cellsOf(value: Value): readonly Value[] {
  return value.kind === "list" ? value.items.flatMap((row) => asCharacters(row).items) : value.items;
}

function gridOfRows(value: Value, change?: Change): Grid {
  const rows = axisOf(value);
  const lines = value.items.map(asCharacters);
  const columns = axisOf(lines[0]!);
  const changeAt = (row: number, column: number): Change | undefined => {
    const ofRow = change?.parts.get(row);
    if (ofRow?.before?.kind === "str") {
      const old = asCharacters(ofRow.before).items[column];
      return old?.text === lines[row]!.items[column]?.text ? undefined : old ? changedFrom(old) : NEW;
    }
    return ofRow?.mark === "new" ? ofRow : ofRow?.parts.get(column);
  };
  const marked: Grid["marked"] = [];
  for (const row of change?.parts.keys() ?? [])
    for (let column = 0; column < columns.recorded; column++)
      if (changeAt(row, column)) marked.push([row, column]);
  // `[[0] * 3] * 3` is one row three times, which is the very thing to show.
  const rowLabels = value.items.map(({ identity }, at) => {
    const first = identity === undefined ? at : value.items.findIndex((row) => row.identity === identity);
    return `${indexAt(rows, at)}${first < at ? ` is ${indexAt(rows, first)}` : ""}`;
  });
  const cell = (row: number, column: number): Value => lines[row]!.items[column] ?? lines[row]!;
  return { rows, columns, rowLabels, cell, change: changeAt, marked };
}
