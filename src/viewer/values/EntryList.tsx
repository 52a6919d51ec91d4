import type { CSSProperties } from "react";
import { axisOf, fold, indexAt } from "../model/values/axes.js";
import { firstChanged } from "../model/values/change.js";
import { nameOf } from "../model/values/matching.js";
import { fitsCell, toneOf, valueText } from "../model/values/text.js";
import type { Value } from "../../trace/values.js";
import type { BodyProps } from "./props.js";
import { useFocus } from "./useFocus.js";
import { Footer } from "./Footer.js";
import { cellTitle, Inline } from "./Inline.js";
import { pathTo, useOpened } from "./useOpened.js";
import { Skipped } from "./Skipped.js";

const MAX_ROWS = 12;
const MAX_PAIRS = 60;
const KEY_ROOM = 32;

/** Attributes, entries, or items that need a line each. A dict of plain values is set in columns. */
export function EntryList({ value, change, path, around, Entry }: BodyProps) {
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const axis = axisOf(value);
  const pairs = value.kind === "dict" && value.items.every(fitsCell) && value.keys.every(fitsCell);
  const limit = pairs ? MAX_PAIRS : value.kind === "object" ? 3 * MAX_ROWS : MAX_ROWS;
  const focus = useFocus(firstChanged(change));
  const within = [...around, value];
  const labelWidth = Math.max(...value.fields.map(({ length }) => length), widest(value.keys), 1);
  const style = { "--label": labelWidth, "--width": pairs ? widest(value.items) : undefined };
  return (
    <>
      <ul className={pairs ? "value-pairs" : "value-rows"} style={style as CSSProperties}>
        {fold(axis, all ? Infinity : limit, focus).map((place) => {
          if ("skipped" in place) return <Skipped key={`gap ${place.from}`} gap={place} change={change} />;
          const { at } = place;
          const [item, key, part] = [value.items[at]!, value.keys[at], change?.parts.get(at)];
          if (pairs) {
            return (
              <li key={at} data-mark={part?.mark} title={part && cellTitle(item, part)}>
                <span data-tone={toneOf(key!)}>{valueText(key!, KEY_ROOM)}</span>
                {": "}
                <span data-tone={toneOf(item)}>{valueText(item, KEY_ROOM)}</span>
              </li>
            );
          }
          const name = key ? nameOf(key) : labelAt(value, at);
          const first = value.items.findIndex(({ identity }) => identity === item.identity);
          const twin =
            item.identity !== undefined && first < at ? `same as ${labelAt(value, first)}` : undefined;
          const label = value.kind !== "set" && (
            <span className="value-label" data-mark={part?.mark === "new" ? "new" : undefined}>
              {key ? <Inline value={key} room={KEY_ROOM} /> : name}
            </span>
          );
          return (
            <li key={at}>
              <Entry
                value={item}
                change={part}
                path={pathTo(path, name)}
                around={within}
                label={label}
                note={twin}
              />
            </li>
          );
        })}
      </ul>
      <Footer value={value} all={axis.recorded > limit && [all, toggleAll]} />
    </>
  );
}

function labelAt(value: Value, at: number): string {
  const key = value.keys[at];
  return key ? valueText(key, KEY_ROOM) : (value.fields[at] ?? String(indexAt(axisOf(value), at)));
}

function widest(values: readonly Value[]): number {
  return values.reduce((width, value) => Math.max(width, valueText(value, KEY_ROOM).length), 0);
}
