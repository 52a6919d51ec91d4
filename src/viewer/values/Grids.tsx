import { useContext, useMemo } from "preact/compat";
import { fold } from "../../trace/values/axes.js";
import { alignedWriter, type CellWriter } from "../model/values/cells.js";
import { CHARACTER, fitGrid } from "../model/arrays/grid-fit.js";
import { cellsOf, type Grid, gridsOf, isBoard, slicesOf } from "../model/values/grids.js";
import { NO_POINTERS } from "../model/values/pointers.js";
import { counted } from "../../trace/counts.js";
import { ShownDigits, Width } from "./contexts.js";
import { Footer } from "./Footer.js";
import { GridTable } from "./GridTable.js";
import type { BodyProps } from "./props.js";
import { useFocus } from "./useFocus.js";
import { useHighest } from "./useHighest.js";
import { pathTo, useOpened } from "./useOpened.js";

/** Up to this many cells are drawn without folding. */
const MAX_CELLS = 400;
const FOLDED = { grids: 2, rows: 10 };
/** The indent of each value that a grid lies within, in ems. */
const INDENT = 0.8;
const NONE_WIDTH = 3;

/** A matrix, table or board, or the slices of an array with more dimensions. */
export function Grids({ value, change, path, around, pointers = NO_POINTERS, flags }: BodyProps) {
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const digits = useContext(ShownDigits);
  const room = useContext(Width) - INDENT * around.length;
  const grids = useMemo(() => gridsOf(value, change), [value, change]);
  const board = useMemo(() => isBoard(value, flags), [value, flags]);
  const { write, widths } = useMemo(() => {
    const changes = grids.flatMap((grid) =>
      grid.marked.map(([row, column]) => [grid.cell(row, column), grid.change(row, column)?.before] as const),
    );
    const writer = alignedWriter(cellsOf(value), digits ?? (value.details.shape ? 4 : "all"), changes);
    // In a table that is still being filled, the word `None` must not be what crowds columns out.
    const crowded = value.kind !== "table" && grids[0]!.columns.recorded * NONE_WIDTH > room;
    const write: CellWriter = (cell) => (crowded && cell.kind === "none" ? "·" : writer(cell));
    return { write, widths: columnWidths(grids, (cell) => (board ? 1 : write(cell).length)) };
  }, [value, grids, digits, board, room]);

  const { rows, columns, rowLabels } = grids[0]!;
  // The columns of a matrix are alike, and do not narrow again as its numbers change.
  const widest = useHighest(Math.max(...widths), `${digits} ${board} ${columns.length} ${room}`);
  const records = value.kind === "table" || (value.kind === "list" && value.items[0]!.type === "tuple");
  const used = records && !board ? widths : widths.map(() => widest);
  const labels = rowLabels?.map(({ length }) => length) ?? [];
  const heading = Math.max(String(rows.length).length + 1, Math.min(pointers.room ?? 0, 5) + 0.5, ...labels);
  const headingWidth = heading * CHARACTER * 0.8 + 0.4;
  const fit = fitGrid(used, headingWidth, room, columns.recorded < columns.length);

  const slices = slicesOf(value);
  const tall = slices.recorded < slices.length || grids.length * rows.recorded * columns.recorded > MAX_CELLS;
  // Whoever asks for all digits of a small matrix wants those of every column.
  const banded = all || (digits === "all" && !tall);
  const focus = useFocus(grids.findIndex(({ marked }) => marked.length));
  return (
    <>
      <div className="value-grids" role="group" aria-label={`Cells of the ${value.type}`}>
        {fold(slices, tall && !all ? FOLDED.grids : Infinity, focus).map((place) =>
          "skipped" in place ? (
            <p key={`gap ${place.from}`} className="value-gap">
              … {counted(place.skipped, "more slice")}
            </p>
          ) : (
            <GridTable
              key={place.at}
              {...{ write, board, fit, banded, headingWidth }}
              grid={grids[place.at]!}
              widths={used}
              down={tall && !all ? FOLDED.rows : Infinity}
              pointers={grids.length > 1 ? NO_POINTERS : pointers}
            />
          ),
        )}
      </div>
      <Footer
        value={value}
        all={(tall || all || (!banded && fit.across < columns.recorded)) && [all, toggleAll]}
      />
    </>
  );
}

function columnWidths(grids: readonly Grid[], widthOf: (cell: ReturnType<Grid["cell"]>) => number): number[] {
  const { rows, columns, columnLabels } = grids[0]!;
  return Array.from({ length: columns.recorded }, (_, column) => {
    let width = Math.max(2, columnLabels?.[column]?.length ?? String(columns.length).length * 0.8);
    for (const grid of grids) {
      for (let row = 0; row < rows.recorded; row++) {
        const cell = grid.cell(row, column);
        if (cell.kind !== "unseen") width = Math.max(width, widthOf(cell));
      }
    }
    return width;
  });
}
