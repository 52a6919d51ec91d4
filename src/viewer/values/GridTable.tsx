import { memo } from "preact/compat";
import type { Value } from "../../trace/values/store.js";
import { fold, type Gap, type Place, placeOf } from "../../trace/values/axes.js";
import type { CellWriter } from "../model/values/cells.js";
import { isThroughout } from "../../trace/values/change.js";
import { characterText } from "../model/values/characters.js";
import { CHARACTER, type Fit, GAP_WIDTH } from "../model/arrays/grid-fit.js";
import type { Grid } from "../model/values/grids.js";
import { type Cursor, type Pointers, wasRead } from "../model/values/pointers.js";
import { type Piece, toneOf } from "../../trace/values/text.js";
import { grouped } from "../../trace/counts.js";
import { cellTitle } from "./Inline.js";
import { useFocus } from "./useFocus.js";
import "./grids.css";

interface Props {
  grid: Grid;
  write: CellWriter;
  board: boolean;
  fit: Fit;
  /** The characters of each recorded column. */
  widths: readonly number[];
  headingWidth: number;
  /** The most rows to draw. */
  down: number;
  /** Columns that do not fit go on in further tables below, rather than being folded away. */
  banded: boolean;
  pointers: Pointers;
}

const WALLS = /^[#█■▓]$/;

export function GridTable(props: Props) {
  const { grid, fit, down, banded, pointers } = props;
  const [row, column] = pointers.cells?.at(-1) ?? pointers.reads?.[0] ?? [];
  const focusRow = useFocus(grid.marked[0]?.[0] ?? placeOf(grid.rows, row ?? -1));
  const focusColumn = useFocus(grid.marked[0]?.[1] ?? placeOf(grid.columns, column ?? -1));
  const rows = fold(grid.rows, down, focusRow);
  const columns = fold(grid.columns, banded ? Infinity : fit.across, focusColumn);
  const band = banded ? Math.min(fit.across, columns.length) : columns.length;
  return Array.from({ length: Math.ceil(columns.length / band) }, (_, at) => (
    <Band key={at} {...props} rows={rows} columns={columns.slice(at * band, (at + 1) * band)} />
  ));
}

function Band(props: Props & Record<"rows" | "columns", (Place | Gap)[]>) {
  const { grid, write, board, fit, widths, headingWidth, pointers, rows, columns } = props;
  const ems = columns.map((column) =>
    "at" in column ? widths[column.at]! * CHARACTER + fit.padding : GAP_WIDTH,
  );
  const style = { fontSize: `${fit.scale}em`, width: `${ems.reduce((sum, em) => sum + em, headingWidth)}em` };

  const cellAt = (row: Place | Gap, column: Place | Gap, key: number) => {
    if ("skipped" in row || "skipped" in column) {
      const hides = grid.marked.some(([r, c]) => covers(row, r) && covers(column, c));
      return (
        <Cell
          key={key}
          text={"skipped" in row ? "⋮" : "⋯"}
          tone="quiet"
          mark={hides ? "changed" : undefined}
        />
      );
    }
    const [cell, change] = [grid.cell(row.at, column.at), grid.change(row.at, column.at)];
    const text = board ? pieceText(cell) : write(cell);
    const read = wasRead(pointers, row.index, column.index);
    const told = change || read || (text !== cell.text && cell.kind !== "str");
    return (
      <Cell
        key={key}
        text={text}
        tone={toneOf(cell)}
        mark={change?.mark}
        title={told ? cellTitle(cell, change, read) : undefined}
        fill={cell.kind === "none" ? "none" : board ? fillOf(cell) : undefined}
        read={read}
        pointed={pointers.cells?.some(([r, c]) => r === row.index && c === column.index)}
      />
    );
  };
  return (
    <table
      className="value-grid"
      data-labelled={grid.columnLabels && ""}
      data-board={board || undefined}
      data-throughout={
        isThroughout(grid.marked.length, grid.rows.recorded * grid.columns.recorded) || undefined
      }
      style={style}
    >
      {grid.title && <caption>{grid.title}</caption>}
      <colgroup>
        {[headingWidth, ...ems].map((em, at) => (
          <col key={at} style={{ width: `${em}em` }} />
        ))}
      </colgroup>
      <thead>
        <tr>
          <td />
          {columns.map((column, at) => (
            <Heading key={at} scope="col" {...headingOf(column, grid.columnLabels, pointers.columns)} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, down) => (
          <tr key={down}>
            <Heading scope="row" {...headingOf(row, grid.rowLabels, pointers.cursors)} />
            {"at" in row && grid.cell(row.at, 0).kind === "unseen" ? (
              <td colSpan={columns.length} data-tone="quiet">
                not recorded
              </td>
            ) : (
              columns.map((column, at) => cellAt(row, column, at))
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What stands on one square of a board. */
function pieceText(cell: Value): string {
  if (cell.kind === "str") return cell.text!.trim() && characterText(cell);
  return cell.kind === "int" ? cell.text! : cell.text === "True" ? "✓" : "·";
}

function fillOf({ kind, text = "" }: Value): string | undefined {
  if (kind === "str") return WALLS.test(text) ? "wall" : /^[.\-_ ]?$/.test(text) ? "none" : undefined;
  return text === "True" || text === "1" ? "set" : "none";
}

function covers(place: Place | Gap, at: number): boolean {
  return "skipped" in place ? at >= place.from && at < place.to : at === place.at;
}

function headingOf(place: Place | Gap, labels?: readonly string[], cursors?: Cursor[]) {
  if ("skipped" in place) return { text: `+${grouped(place.skipped)}` };
  return {
    text: labels?.[place.at] ?? String(place.index),
    names: cursors?.find(([index]) => index === place.index)?.[1],
  };
}

const Heading = memo(function Heading({
  text,
  names,
  scope,
}: {
  text: string;
  names?: string;
  scope: string;
}) {
  return (
    <th scope={scope} data-cursor={names}>
      {text}
    </th>
  );
});

interface CellProps extends Piece {
  title?: string;
  fill?: string;
  read?: boolean;
  pointed?: boolean;
}

const Cell = memo(function Cell({ text, tone, mark, title, fill, read, pointed }: CellProps) {
  return (
    <td
      data-tone={tone}
      data-mark={mark}
      data-fill={fill}
      data-read={read || undefined}
      data-pointed={pointed || undefined}
      title={title}
    >
      {text}
    </td>
  );
});
