import { type ComponentType, useContext, useMemo } from "preact/compat";
import { axisOf, fold, indexAt } from "../../trace/values/axes.js";
import { firstChanged } from "../../trace/values/change.js";
import { builtInPart } from "../../trace/values/kinds.js";
import { NO_POINTERS, pointersWithin, wasRead } from "../model/values/pointers.js";
import { nameOf } from "../model/values/matching.js";
import { fitsCell, toneOf, valueText } from "../../trace/values/text.js";
import type { Value } from "../../trace/values/store.js";
import { ShownDigits } from "./contexts.js";
import type { BodyProps } from "./props.js";
import { useElements } from "./useElements.js";
import { useFocus } from "./useFocus.js";
import { Footer } from "./Footer.js";
import { cellTitle, Inline } from "./Inline.js";
import { pathTo, useOpened } from "./useOpened.js";
import { Skipped } from "./Skipped.js";

const MAX_ROWS = 12;
const MAX_PAIRS = 60;
const KEY_ROOM = 32;

/** Attributes, entries, or items that need a line each. A dict of plain values is set in columns. */
export function EntryList(props: BodyProps & { Body?: ComponentType<BodyProps> }) {
  const { value, change, path, around, pointers = NO_POINTERS, Entry, Body } = props;
  const digits = useContext(ShownDigits);
  const [all, toggleAll] = useOpened(pathTo(path, " all"));
  const axis = axisOf(value);
  const pairs = value.kind === "dict" && value.items.every(fitsCell) && value.keys.every(fitsCell);
  const limit = pairs ? MAX_PAIRS : value.kind === "object" ? 3 * MAX_ROWS : MAX_ROWS;
  const focus = useFocus(firstChanged(change));
  const reuse = useElements();
  const within = [...around, value];
  const keyTexts = useMemo(() => value.keys.map((key) => valueText(key, KEY_ROOM, digits)), [value, digits]);
  const labelWidth = Math.max(widest(value.fields), widest(keyTexts), 1);
  const width = pairs ? widest(value.items.map((item) => valueText(item, KEY_ROOM, digits))) : undefined;
  const style = { "--label": labelWidth, "--width": width };
  const base = builtInPart(value);
  const spread = Body && base && base.items.length > 0;
  return (
    <>
      {spread && (
        <Body
          {...props}
          value={base}
          change={change?.parts.get(0)}
          path={pathTo(path, " base")}
          around={within}
        />
      )}
      <ul className={pairs ? "value-pairs" : "value-rows"} style={style}>
        {fold(axis, all ? Infinity : limit, focus).map((place) => {
          if ("skipped" in place) return <Skipped key={`gap ${place.from}`} gap={place} change={change} />;
          const { at } = place;
          const [item, key, part] = [value.items[at]!, value.keys[at], change?.parts.get(at)];
          if (spread && at === 0) return null;
          if (pairs) {
            const read = wasRead(pointers, at);
            const title = part || read ? cellTitle(item, part, read) : undefined;
            const text = valueText(item, KEY_ROOM, digits, part?.before);
            const inputs = [key!.kind, keyTexts[at], item.kind, text, part?.mark, read, title];
            return reuse(at, inputs, () => (
              <li key={at} data-mark={part?.mark} data-read={read || undefined} title={title}>
                <span data-tone={toneOf(key!)}>{keyTexts[at]}</span>
                {": "}
                <span data-tone={toneOf(item)}>{text}</span>
              </li>
            ));
          }
          const name = key ? nameOf(key) : labelAt(value, at);
          const first = value.items.findIndex(({ identity }) => identity === item.identity);
          const twin =
            item.identity !== undefined && first < at ? `same as ${labelAt(value, first)}` : undefined;
          const label = value.kind !== "set" && !(base && at === 0) && (
            <span className="value-label" data-mark={part?.mark === "new" ? "new" : undefined}>
              {key ? <Inline value={key} room={KEY_ROOM} digits={digits} /> : name}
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
                pointers={pointersWithin(pointers, value.fields[at] ?? (key ? at : place.index))}
              />
            </li>
          );
        })}
      </ul>
      <Footer value={value} all={axis.recorded > limit && [all, toggleAll]} />
    </>
  );
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, { length }) => Math.max(width, length), 0);
}

function labelAt(value: Value, at: number): string {
  const key = value.keys[at];
  return key ? valueText(key, KEY_ROOM) : (value.fields[at] ?? String(indexAt(axisOf(value), at)));
}
