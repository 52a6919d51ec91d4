import { useContext, useMemo } from "preact/compat";
import { axisOf, fold } from "../../trace/values/axes.js";
import { firstChanged, isThroughout } from "../../trace/values/change.js";
import { cellWriter } from "../model/values/cells.js";
import { characterText } from "../model/values/characters.js";
import { NO_POINTERS, wasRead } from "../model/values/pointers.js";
import { labelsOf } from "../model/panel/cursor-labels.js";
import { toneOf } from "../../trace/values/text.js";
import { ShownDigits } from "./contexts.js";
import type { BodyProps } from "./props.js";
import { useElements } from "./useElements.js";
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
/** Up to this many characters, all cells are as wide as the widest. */
const EVEN = 8;
const WIDE = 14;
/** Of a value that is cut anyway, a glimpse of each end is enough. */
const GLIMPSE = 24;

/** A cell's width in the characters of a label, which are smaller. Follows cells.css. */
function pitchOf(width: number): number {
  return (Math.min(Math.max(width, 2), EVEN) + 1.4) / 0.8;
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
  const numeric = useMemo(() => value.items.every((item) => toneOf(item) === "number"), [value]);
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
  const reuse = useElements();
  const numbered = value.kind !== "set";
  return (
    <>
      <ol
        className="value-cells"
        data-kind={value.type === "str" ? "str" : value.kind}
        data-throughout={isThroughout(change?.parts.size ?? 0, axis.recorded) || undefined}
        data-even={(width <= EVEN && numeric) || undefined}
        data-wide={(width > WIDE && numbered && axis.recorded > 2) || undefined}
        style={{ "--width": width, "--last-label-level": lastLevel }}
      >
        {fold(axis, all ? Infinity : limit, focus, [...pointing.keys()]).map((place) => {
          if ("skipped" in place) return <Skipped key={`gap ${place.from}`} gap={place} change={change} />;
          const { at, index } = place;
          const item = value.items[at]!;
          const part = change?.parts.get(at);
          const cursor = pointing.get(index);
          const read = wasRead(pointers, index);
          const tone = toneOf(item);
          const title = part || read || item.kind === "float" ? cellTitle(item, part, read) : undefined;
          const names = cursor ? labels.filter((label) => label.index === index) : undefined;
          return reuse(at, [texts[at], tone, part?.mark, read, title, numbered, index, names], () => (
            <li key={at} data-index={numbered ? index : undefined} data-cursor={cursor}>
              <span data-tone={tone} data-mark={part?.mark} data-read={read || undefined} title={title}>
                {texts[at]}
              </span>
              {names?.map(({ text, level }) => (
                <b key={text} data-names={text} style={{ "--label-level": level }} />
              ))}
            </li>
          ));
        })}
      </ol>
      <Footer value={value} all={axis.recorded > limit && [all, toggleAll]} />
    </>
  );
}
