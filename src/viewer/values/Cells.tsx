import { type CSSProperties, memo, useContext, useMemo } from "react";
import { axisOf, fold } from "../model/values/axes.js";
import { firstChanged, isThroughout } from "../model/values/change.js";
import { cellWriter } from "../model/values/cells.js";
import { characterText } from "../model/values/characters.js";
import { NO_POINTERS, wasRead } from "../model/values/pointers.js";
import { type Label, labelsOf } from "../model/variables/cursor-labels.js";
import { type Piece, toneOf } from "../model/values/text.js";
import { ShownDigits } from "./contexts.js";
import type { BodyProps } from "./props.js";
import { useFocus } from "./useFocus.js";
import { Footer } from "./Footer.js";
import { cellTitle } from "./Inline.js";
import { pathTo, useOpened } from "./useOpened.js";
import { Skipped } from "./Skipped.js";
import { useHighest } from "./useHighest.js";
import "./cells.css";

/** Characters of cells that are drawn before the middle is folded away. */
const ROOM = 500;
const MIN_CHARGE = 5;
const WIDE = 14;
/** Of a value that is cut anyway, a glimpse of each end is enough. */
const GLIMPSE = 24;

/** A cell's width in the characters of a label, which are smaller. Follows cells.css. */
function pitchOf(width: number): number {
  return (Math.min(Math.max(width, 2), 8) + 1.4) / 0.8;
}

/** A sequence or set of plain values. */
export function Cells({ value, change, path, pointers = NO_POINTERS }: BodyProps) {
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const digits = useContext(ShownDigits);
  const axis = axisOf(value);
  const { cursors } = pointers;

  const texts = useMemo(() => {
    const write = value.type === "str" ? characterText : cellWriter(value, digits, change);
    return value.items.map((item, at) => write(item, change?.parts.get(at)));
  }, [value, digits, change]);
  const width = texts.reduce(
    (widest, { length }) => Math.max(widest, length),
    String(axis.length).length - 1,
  );
  const limit = axis.recorded < axis.length ? GLIMPSE : Math.floor(ROOM / Math.max(width, MIN_CHARGE));
  const focus = useFocus(firstChanged(change));
  const pointing = new Map(cursors);
  const within = cursors?.filter(([index]) => index >= 0 && index < axis.length) ?? [];
  const labels = labelsOf(within, pitchOf(width), true);
  const lastLevel = useHighest(Math.max(0, ...labels.map(({ level }) => level)));
  return (
    <>
      <ol
        className="value-cells"
        data-kind={value.type === "str" ? "str" : value.kind}
        data-throughout={isThroughout(change?.parts.size ?? 0, axis.recorded) || undefined}
        data-wide={(width > WIDE && value.kind !== "set" && axis.recorded > 2) || undefined}
        style={{ "--width": width, "--last-label-level": lastLevel } as CSSProperties}
      >
        {fold(axis, all ? Infinity : limit, focus, [...pointing.keys()]).map((place) => {
          if ("skipped" in place) return <Skipped key={`gap ${place.from}`} gap={place} change={change} />;
          const [item, part] = [value.items[place.at]!, change?.parts.get(place.at)];
          const cursor = pointing.get(place.index);
          const read = wasRead(pointers, place.index);
          return (
            <Cell
              key={place.at}
              index={value.kind === "set" ? undefined : place.index}
              cursor={cursor}
              labels={cursor ? labels : undefined}
              text={texts[place.at]!}
              tone={toneOf(item)}
              mark={part?.mark}
              read={read}
              title={part || read || item.kind === "float" ? cellTitle(item, part, read) : undefined}
            />
          );
        })}
      </ol>
      <Footer value={value} all={axis.recorded > limit && [all, toggleAll]} />
    </>
  );
}

interface CellProps extends Piece {
  index?: number;
  cursor?: string;
  labels?: Label[];
  title?: string;
  read?: boolean;
}

const Cell = memo(function Cell({ index, cursor, labels, text, tone, mark, title, read }: CellProps) {
  return (
    <li data-index={index} data-cursor={cursor}>
      <span data-tone={tone} data-mark={mark} data-read={read || undefined} title={title}>
        {text}
      </span>
      {labels
        ?.filter((label) => label.index === index)
        .map((label) => (
          <b
            key={label.text}
            data-names={label.text}
            style={{ "--label-level": label.level } as CSSProperties}
          />
        ))}
    </li>
  );
});
