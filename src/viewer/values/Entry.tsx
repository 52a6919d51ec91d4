import { ChevronRight } from "lucide-preact";
import { useContext, useMemo } from "preact/compat";
import type { Value } from "../../trace/values/store.js";
import { isRounded } from "../model/values/cells.js";
import { asCharacters, hasCharacters } from "../model/values/characters.js";
import { isPicture } from "../model/arrays/images.js";
import { hasParts, isModel } from "../../trace/values/kinds.js";
import { ABOUT } from "../../trace/values/numbers.js";
import { rangeText } from "../model/values/omissions.js";
import { factsOf, outlookOf, pastText, remarkOn, startsClosed } from "../model/values/summary.js";
import { Body } from "./Body.js";
import { ShownDigits } from "./contexts.js";
import { Inline } from "./Inline.js";
import type { EntryProps } from "./props.js";
import { pathTo, useOpened } from "./useOpened.js";
import "./values.css";
import "./change-marks.css";

const CHEVRON = <ChevronRight aria-hidden />;
const OUTERMOST: readonly Value[] = [];
/** Characters of a value that its line may hold. */
const ROOM = { nested: 48, container: 50, text: 100 };

/** A labelled value that opens to its parts. */
export function Entry(props: EntryProps) {
  const {
    value,
    change,
    path,
    around = OUTERMOST,
    label,
    children,
    note,
    closed,
    body,
    pointers,
    flags,
  } = props;
  const outermost = !around.length;
  const usual = useContext(ShownDigits);
  const rounded = useMemo(() => outermost && isRounded(value, usual), [outermost, value, usual]);
  const [exact, toggleExact] = useOpened(pathTo(path, " exact"));
  const digits = exact ? "all" : usual;

  const room = !outermost ? ROOM.nested : hasParts(value) ? ROOM.container : ROOM.text;
  const outlook = outlookOf(value, room, digits);
  // What the code indexes shows its cells, though it would fit a line.
  const indexed = Boolean(pointers?.room) && (hasCharacters(value) || value.items.length > 0);
  const [opened, toggle] = useOpened(path, (indexed || (outlook.better && outermost)) && !closed);
  const toggles = (outlook.opens || indexed) && body === undefined;
  const open = toggles ? opened : Boolean(body);
  const cycle = value.identity !== undefined && around.some(({ identity }) => identity === value.identity);
  const past = pastText(value, change, digits);
  const large = (outermost || value.details.range !== undefined) && startsClosed(value);
  const range = useMemo(() => large && rangeText(value), [large, value]);

  // What is open need not be written twice, but for an object's own `repr`, which may say more.
  const described =
    large || isModel(value) || isPicture(value) || (open && !(hasParts(value) && value.text !== undefined));
  const [type, ...facts] = described ? factsOf(value) : [];
  // A large array has its shape beside its name, and all else on a second line.
  const below = large && [...facts.splice(1), range].filter(Boolean).join(" · ");
  const summary = described ? (
    <span className="value-facts" data-mark={open || outermost ? undefined : change?.mark}>
      <span className={value.details.shape && "value-array-type"}>{facts.length ? `${type} · ` : type}</span>
      {facts.join(" · ")}
    </span>
  ) : (
    <Inline value={value} change={change} room={room} digits={digits} />
  );
  // A description states the size itself, which leaves only the object number of a note.
  const remark = described ? note?.replace(/^(n|len|shape)=[^#]*/, "") : (note ?? remarkOn(value));
  const lone = value.details.shape?.length === 0;
  const allDigits = {
    type: "button",
    title: "All digits",
    "aria-pressed": exact,
    onClick: toggleExact,
  } as const;
  return (
    <>
      <div className="value-line" data-wraps={Boolean(below) || undefined}>
        {label}
        <div
          className="value-summary"
          data-wraps={Boolean(remark && !lone) || undefined}
          data-length={described ? undefined : lengthClass(outlook.length)}
        >
          {toggles ? (
            <button type="button" className="value-toggle" aria-expanded={open} onClick={toggle}>
              {CHEVRON}
              {summary}
            </button>
          ) : rounded && !open ? (
            <button className="value-toggle value-rounded" {...allDigits}>
              {summary}
            </button>
          ) : (
            summary
          )}
          {rounded && toggles && (open || !described) && (
            <button className="value-exact" aria-label="All digits" {...allDigits}>
              {ABOUT}
            </button>
          )}
          {cycle && <span className="value-alias">cycle</span>}
          {past && (
            <span className="value-past" data-followed={Boolean(remark && lone) || undefined}>
              {past}
            </span>
          )}
          {remark && (
            <span className={lone ? "value-past" : "value-facts"} title={remark}>
              {remark}
            </span>
          )}
        </div>
        {children}
        {below && <span className="value-facts value-range">{below}</span>}
      </div>
      {open && (
        <div className="value-body">
          <ShownDigits value={digits}>
            {body ?? (
              <Body
                {...{ change, path, around, pointers, flags, Entry }}
                value={indexed ? asCharacters(value) : value}
              />
            )}
          </ShownDigits>
        </div>
      )}
    </>
  );
}

function lengthClass(length: number): string | undefined {
  return length > 42 ? "long" : length > 22 ? "medium" : undefined;
}
