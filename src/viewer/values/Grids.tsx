import { memo, useMemo } from "react";
import { fold, type Gap, type Place } from "../model/values/axes.js";
import { type CellWriter, cellWriter } from "../model/values/cells.js";
import { type Grid, gridsOf, slicesOf } from "../model/values/grids.js";
import { type Piece, toneOf } from "../model/values/text.js";
import { counted, grouped } from "../model/wording.js";
import type { BodyProps } from "./props.js";
import { useFocus } from "./useFocus.js";
import { Footer } from "./Footer.js";
import { cellTitle } from "./Inline.js";
import { pathTo, useOpened } from "./useOpened.js";
import "./grids.css";

/** Up to this many cells are drawn without folding. */
const MAX_CELLS = 400;
const FOLDED = { grids: 2, rows: 10, characters: 34 };

/** A matrix or table, or the slices of an array with more dimensions. */
export function Grids({ value, change, path }: BodyProps) {
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const [exact, toggleExact] = useOpened(pathTo(path, " exact"));
  const writer = useMemo(() => cellWriter(value, exact), [value, exact]);
  const grids = gridsOf(value, change);
  const { rows, columns } = grids[0]!;
  const slices = slicesOf(value);
  // A cut array is folded too, so that all of its corners fit the panel.
  const cut =
    value.kind === "array" && (columns.recorded < columns.length || slices.recorded < slices.length);
  const large = cut || grids.length * rows.recorded * columns.recorded > MAX_CELLS;
  const folded = large && !all;

  const focus = useFocus(grids.findIndex(({ marked }) => marked.length));
  return (
    <>
      <div className="value-grids" tabIndex={0} role="group" aria-label={`Cells of the ${value.type}`}>
        {fold(slices, folded ? FOLDED.grids : Infinity, focus).map((place) =>
          "skipped" in place ? (
            <p key={`gap ${place.from}`} className="value-gap">
              … {counted(place.skipped, "more slice")}
            </p>
          ) : (
            <GridTable key={place.at} grid={grids[place.at]!} writer={writer} folded={folded} />
          ),
        )}
      </div>
      <Footer value={value} all={large && [all, toggleAll]} digits={writer.rounds && [exact, toggleExact]} />
    </>
  );
}

function GridTable({ grid, writer, folded }: { grid: Grid; writer: CellWriter; folded: boolean }) {
  const [focusRow, focusColumn] = [useFocus(grid.marked[0]?.[0]), useFocus(grid.marked[0]?.[1])];
  const corners = [grid.cell(0, 0), grid.cell(grid.rows.recorded - 1, grid.columns.recorded - 1)];
  const width = Math.max(2, ...corners.map((cell) => writer.write(cell).length)) + 2;
  const across = Math.max(4, Math.floor(FOLDED.characters / width));
  const rows = fold(grid.rows, folded ? FOLDED.rows : Infinity, focusRow);
  const columns = fold(grid.columns, folded ? across : Infinity, focusColumn);
  return (
    <table className="value-grid" data-labelled={grid.columnLabels && ""}>
      {grid.title && <caption>{grid.title}</caption>}
      <thead>
        <tr>
          <td />
          {columns.map((column, at) => (
            <Heading key={at} place={column} labels={grid.columnLabels} scope="col" />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, down) => (
          <tr key={down}>
            <Heading place={row} labels={grid.rowLabels} scope="row" />
            {"at" in row && grid.cell(row.at, 0).kind === "unseen" ? (
              <td colSpan={columns.length} data-tone="quiet">
                not recorded
              </td>
            ) : (
              columns.map((column, at) => {
                if ("skipped" in row || "skipped" in column) {
                  const hides = grid.marked.some(([r, c]) => covers(row, r) && covers(column, c));
                  const text = "skipped" in row ? "⋮" : "⋯";
                  return <Cell key={at} text={text} tone="quiet" mark={hides ? "changed" : undefined} />;
                }
                const [cell, change] = [grid.cell(row.at, column.at), grid.change(row.at, column.at)];
                const text = writer.write(cell);
                const title = change || text !== cell.text ? cellTitle(cell, change) : undefined;
                return <Cell key={at} text={text} tone={toneOf(cell)} mark={change?.mark} title={title} />;
              })
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function covers(place: Place | Gap, at: number): boolean {
  return "skipped" in place ? at >= place.from && at < place.to : at === place.at;
}

function Heading(props: { place: Place | Gap; labels?: readonly string[]; scope: "row" | "col" }) {
  const { place, labels, scope } = props;
  return (
    <th scope={scope}>
      {"skipped" in place ? `+${grouped(place.skipped)}` : (labels?.[place.at] ?? place.index)}
    </th>
  );
}

const Cell = memo(function Cell({ text, tone, mark, title }: Piece & { title?: string }) {
  return (
    <td data-tone={tone} data-mark={mark} title={title}>
      {text}
    </td>
  );
});
