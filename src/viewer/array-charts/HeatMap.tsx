import { type PointerEvent, useState } from "preact/compat";
import { fold, indexAt } from "../../trace/values/axes.js";
import { magnitude } from "../../trace/values/kinds.js";
import { shortNumber } from "../../trace/values/numbers.js";
import { cellsOf, type Grid, gridsOf } from "../model/values/grids.js";
import { NO_POINTERS, type Pointers, wasRead } from "../model/values/pointers.js";
import { counted } from "../../trace/counts.js";
import { Footer } from "../values/Footer.js";
import { cellTitle } from "../values/Inline.js";
import { type ChartProps, rectangle } from "./chart.js";
import "./heat.css";

const SHADES = 16;
const MAX_GRIDS = 16;
/** Up to this many rows and columns, the numbers are written in the cells. */
const MAX_WRITTEN = 12;

/** One hue from the least to the most; two hues on either side of zero, if both signs occur. */
export default function HeatMap({ name, value, change, pointers }: ChartProps) {
  const [reading, setReading] = useState<[grid: number, row: number, column: number]>();
  const grids = gridsOf(value, change);

  const finite = cellsOf(value).map(magnitude).filter(Number.isFinite);
  const [low, high] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  const signed = low < 0 && high > 0;
  const [zero, range] = signed ? [0, Math.max(high, -low)] : [low, high - low || 1];
  // `None` and the infinities lie off the scale, and are left hatched.
  const shade = (number: number): number =>
    Number.isFinite(number) ? Math.round(((number - zero) / range) * SHADES) : NaN;
  const ramp = [low, ...(signed ? [`${colour(0)} ${(-low / (high - low)) * 100}%`] : []), high]
    .map((stop) => (typeof stop === "number" ? colour(shade(stop)) : stop))
    .join();
  return (
    <>
      <div className="heat" data-several={grids.length > 1 || undefined}>
        {grids.slice(0, MAX_GRIDS).map((grid, at) => (
          <figure key={at}>
            {grid.title && <figcaption>{grid.title}</figcaption>}
            <Shades
              label={`Heat map of ${name}${grid.title ?? ""}, from ${shortNumber(low)} to ${shortNumber(high)}`}
              grid={grid}
              shade={shade}
              pointers={grids.length > 1 ? NO_POINTERS : pointers}
              onPoint={(cell) => setReading(cell && [at, ...cell])}
            />
          </figure>
        ))}
      </div>
      <p className="value-foot heat-key">
        {(reading && readOut(grids[reading[0]], reading[1], reading[2])) ?? (
          <>
            {shortNumber(low)}
            <i style={{ background: `linear-gradient(to right, ${ramp})` }} />
            {shortNumber(high)}
          </>
        )}
        {grids.length > MAX_GRIDS && <span>{counted(grids.length - MAX_GRIDS, "more slice")}</span>}
      </p>
      <Footer value={value} />
    </>
  );
}

function colour(shade: number): string {
  if (Number.isNaN(shade)) return "none";
  const share = Math.min(1, Math.abs(shade) / SHADES) * 100;
  return `color-mix(in oklab, var(${shade < 0 ? "--heat-below" : "--heat-above"}) ${share}%, var(--heat-zero))`;
}

/** The colour tells the size, so two decimals are enough, unless they would all be zero. */
function briefly(number: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "" : number > 0 ? "∞" : "-∞";
  return Math.abs(number) >= 0.01 && Math.abs(number) < 10
    ? String(Number(number.toFixed(2)))
    : shortNumber(number, 2);
}

function readOut(grid: Grid | undefined, row: number, column: number): string | undefined {
  if (!grid || row >= grid.rows.recorded || column >= grid.columns.recorded) return undefined;
  const place = `[${indexAt(grid.rows, row)}, ${indexAt(grid.columns, column)}]`;
  return `${place} = ${cellTitle(grid.cell(row, column), grid.change(row, column))}`;
}

interface ShadesProps {
  label: string;
  grid: Grid;
  shade(number: number): number;
  pointers: Pointers;
  onPoint(cell?: [row: number, column: number]): void;
}

function Shades({ label, grid, shade, pointers, onPoint }: ShadesProps) {
  const [rows, columns] = [fold(grid.rows, Infinity), fold(grid.columns, Infinity)];
  const written = Math.max(rows.length, columns.length) <= MAX_WRITTEN;
  const fills: Record<number, string> = {};
  const texts: { x: number; y: number; text: string; strong: boolean }[] = [];
  let outline = "";
  const frames = { read: "", pointed: "" };
  for (const [y, row] of rows.entries()) {
    for (const [x, column] of columns.entries()) {
      if ("skipped" in row || "skipped" in column) continue;
      const number = magnitude(grid.cell(row.at, column.at));
      const level = shade(number);
      fills[level] = (fills[level] ?? "") + rectangle(x, y, 1, 1);
      // Outlining every cell of a matrix that changed throughout would only hide it.
      if (grid.marked.length * 2 <= rows.length * columns.length && grid.change(row.at, column.at))
        outline += rectangle(x, y, 1, 1);
      if (wasRead(pointers, row.index, column.index))
        frames.read += rectangle(x + 0.12, y + 0.12, 0.76, 0.76);
      if (pointers.cells?.some(([r, c]) => r === row.index && c === column.index))
        frames.pointed += rectangle(x, y, 1, 1);
      if (written) texts.push({ x, y, text: briefly(number), strong: Math.abs(level) > SHADES * 0.6 });
    }
  }
  const longest = Math.max(2.6, ...texts.map(({ text }) => text.length));
  const spoken = rows.map((_, row) =>
    texts.flatMap(({ y, text }) => (y === row ? text || "empty" : [])).join(", "),
  );
  const point = ({ currentTarget, clientX, clientY }: PointerEvent<SVGSVGElement>): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()!.inverse());
    const [row, column] = [rows[Math.floor(y)], columns[Math.floor(x)]];
    onPoint(row && column && "at" in row && "at" in column ? [row.at, column.at] : undefined);
  };
  return (
    <svg
      role="img"
      aria-label={written ? `${label}. Row by row: ${spoken.join("; ")}` : label}
      viewBox={`0 0 ${columns.length} ${rows.length}`}
      style={{ "--columns": columns.length, "--rows": rows.length }}
      onPointerMove={point}
      onPointerLeave={() => onPoint()}
    >
      {Object.entries(fills).map(([level, d]) => (
        <path
          key={level}
          d={d}
          className={level === "NaN" && written ? "heat-unknown" : undefined}
          style={{ fill: colour(Number(level)) }}
        />
      ))}
      {Object.entries(frames).flatMap(([kind, d]) =>
        ["heat-rim", `heat-${kind}`].map((part) => d && <path key={kind + part} className={part} d={d} />),
      )}
      {outline &&
        ["heat-halo", "heat-outline"].map((part) => <path key={part} className={part} d={outline} />)}
      {texts.map(({ x, y, text, strong }) => (
        <text
          key={`${x} ${y}`}
          transform={`translate(${x + 0.5} ${y + 0.5}) scale(${1 / (longest * 9.5)})`}
          data-strong={strong || undefined}
        >
          {text}
        </text>
      ))}
    </svg>
  );
}
