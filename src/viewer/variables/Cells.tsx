import { type CSSProperties, memo, useMemo } from "react";
import { axisOf, fold } from "../../trace/variables/axes.js";
import { firstChanged } from "../../trace/variables/changes.js";
import { cellWriter } from "../../trace/variables/cells.js";
import { type Piece, toneOf } from "../../trace/variables/text.js";
import type { BodyProps } from "./Body.js";
import { useFocus } from "./focus.js";
import { Foot } from "./Foot.js";
import { cellTitle } from "./Inline.js";
import { pathTo, useOpened } from "./opened.js";
import { Skipped } from "./Skipped.js";
import "./cells.css";

/** Characters of cells that are drawn before the middle is folded away. */
const ROOM = 500;
const MIN_CHARGE = 5;
const WIDE = 14;
/** Of a value that is cut anyway, a glimpse of each end is enough. */
const GLIMPSE = 24;

/** A sequence or set of plain values. */
export function Cells({ value, change, path, cursors }: BodyProps) {
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const [exact, toggleExact] = useOpened(pathTo(path, " exact"));
  const { write, rounds } = useMemo(() => cellWriter(value, exact), [value, exact]);
  const axis = axisOf(value);

  const texts = useMemo(() => value.items.map(write), [value, write]);
  const width = texts.reduce(
    (widest, { length }) => Math.max(widest, length),
    String(axis.length).length - 1,
  );
  const limit = axis.recorded < axis.length ? GLIMPSE : Math.floor(ROOM / Math.max(width, MIN_CHARGE));
  const focus = useFocus(firstChanged(change));
  const pointing = new Map(cursors);
  return (
    <>
      <ol
        className="value-cells"
        data-kind={value.kind}
        data-wide={(width > WIDE && value.kind !== "set" && axis.recorded > 2) || undefined}
        style={{ "--width": width } as CSSProperties}
      >
        {fold(axis, all ? Infinity : limit, focus).map((place) => {
          if ("skipped" in place) return <Skipped key={`gap ${place.from}`} gap={place} change={change} />;
          const [item, part] = [value.items[place.at]!, change?.parts.get(place.at)];
          return (
            <Cell
              key={place.at}
              index={value.kind === "set" ? undefined : place.index}
              cursor={pointing.get(place.index)}
              text={texts[place.at]!}
              tone={toneOf(item)}
              mark={part?.mark}
              title={part || rounds ? cellTitle(item, part) : undefined}
            />
          );
        })}
      </ol>
      <Foot
        value={value}
        all={axis.recorded > limit && [all, toggleAll]}
        digits={rounds && [exact, toggleExact]}
      />
    </>
  );
}

interface CellProps extends Piece {
  index?: number;
  cursor?: string;
  title?: string;
}

const Cell = memo(function Cell({ index, cursor, text, tone, mark, title }: CellProps) {
  return (
    <li data-index={index} data-cursor={cursor}>
      <span data-tone={tone} data-mark={mark} title={title}>
        {text}
      </span>
    </li>
  );
});
