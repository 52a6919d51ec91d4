import { type CSSProperties, useState } from "preact/compat";
import { axisOf, fold, placeOf } from "../../trace/values/axes.js";
import { magnitude } from "../../trace/values/kinds.js";
import { labelsOf } from "../model/panel/cursor-labels.js";
import { shortNumber } from "../../trace/values/numbers.js";
import { Footer } from "../values/Footer.js";
import { cellTitle } from "../values/Inline.js";
import { useHighest } from "../values/useHighest.js";
import { type ChartProps, rectangle } from "./chart.js";
import "./bars.css";

/** Characters of values that fit under the bars. Past that, only marked bars are labelled. */
const LABEL_ROOM = 42;

export default function Bars({ name, value, change, pointers: { cursors = [] } }: ChartProps) {
  const numbers = value.items.map(magnitude);
  const finite = numbers.filter(Number.isFinite);
  const [least, most] = [Math.min(0, ...finite), Math.max(0, ...finite)];
  // A sort may hold its largest item in a variable for a while. The scale must not jump when it does.
  const [scale, setScale] = useState({ identity: value.identity, low: least, high: most });
  if (scale.identity !== value.identity) setScale({ identity: value.identity, low: least, high: most });
  else if (least < scale.low || most > scale.high)
    setScale({ ...scale, low: Math.min(least, scale.low), high: Math.max(most, scale.high) });
  const [pointed, setPointed] = useState<number>();

  const { low, high } = value.identity === undefined ? { low: least, high: most } : scale;
  const yOf = (number: number): number =>
    high > low ? ((high - Math.max(low, Math.min(high, number))) / (high - low)) * 100 : 100;
  const axis = axisOf(value);
  const columns = fold(axis, Infinity);
  const paths = { plain: "", new: "", changed: "", gap: "" };
  columns.forEach((place, x) => {
    if ("skipped" in place) return void (paths.gap += `M${x + 0.5} 0v100`);
    const number = numbers[place.at]!;
    if (Number.isNaN(number)) return;
    const top = Math.min(yOf(number), yOf(0), 98.5);
    const height = Math.max(1.5, Math.abs(yOf(number) - yOf(0)));
    paths[change?.parts.get(place.at)?.mark ?? "plain"] += rectangle(x + 0.08, top, 0.84, height);
  });

  const texts = numbers.map((number) => shortNumber(number, 3));
  const labelAll = texts.length * (Math.max(...texts.map(({ length }) => length)) + 0.6) <= LABEL_ROOM;
  const marked = [...(change?.parts.keys() ?? [])];
  const at = (place: number): CSSProperties => ({
    left: `${((place + (place >= axis.gap && axis.recorded < axis.length ? 1.5 : 0.5)) / columns.length) * 100}%`,
  });
  const labels = labelsOf(
    cursors.flatMap(([index, names]) => (placeOf(axis, index) < 0 ? [] : [[placeOf(axis, index), names]])),
    LABEL_ROOM / columns.length,
  );
  const lastLevel = useHighest(Math.max(0, ...labels.map(({ level }) => level)));
  const hovered = columns[pointed ?? -1];
  return (
    <>
      <div className="bars" role="img" aria-label={`Bars of ${name}: ${texts.slice(0, 50).join(", ")}`}>
        <svg
          viewBox={`0 0 ${columns.length} 100`}
          preserveAspectRatio="none"
          onPointerMove={({ offsetX, currentTarget }) =>
            setPointed(Math.floor((offsetX / currentTarget.clientWidth) * columns.length))
          }
          onPointerLeave={() => setPointed(undefined)}
        >
          {Object.entries(paths).map(([kind, d]) => d && <path key={kind} data-bars={kind} d={d} />)}
        </svg>
        <div className="bars-labels">
          {(labelAll ? [...texts.keys()] : marked.slice(0, 2)).map((place) => (
            <span key={place} style={at(place)} data-mark={change?.parts.get(place)?.mark}>
              {texts[place]}
            </span>
          ))}
        </div>
        <div className="bars-labels" style={{ "--last-label-level": lastLevel }}>
          {labels.map(({ index, text, level }) => (
            <span key={text} className="bars-cursor" style={{ ...at(index), "--label-level": level }}>
              {text}
            </span>
          ))}
        </div>
      </div>
      <p className="value-foot">
        {hovered && "at" in hovered
          ? `${name}[${hovered.index}] = ${cellTitle(value.items[hovered.at]!, change?.parts.get(hovered.at))}`
          : `scale ${shortNumber(low)} to ${shortNumber(high)}`}
      </p>
      <Footer value={value} />
    </>
  );
}
