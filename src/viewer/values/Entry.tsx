import { ChevronRight } from "lucide-react";
import type { Value } from "../../trace/values.js";
import { hasParts } from "../model/values/kinds.js";
import { describe, outlookOf, pastText, scalarFacts } from "../model/values/summary.js";
import { Body } from "./Body.js";
import { Inline } from "./Inline.js";
import type { EntryProps } from "./props.js";
import { useOpened } from "./useOpened.js";
import "./values.css";
import "./change-marks.css";

const OUTERMOST: readonly Value[] = [];
/** Characters of a value that its line may hold. */
const ROOM = { nested: 36, container: 50, text: 100 };

/** A labelled value that opens to its parts. */
export function Entry(props: EntryProps) {
  const { value, change, path, around = OUTERMOST, label, children, note, closed, body, cursors } = props;
  const outermost = !around.length;
  const room = !outermost ? ROOM.nested : hasParts(value) ? ROOM.container : ROOM.text;
  const { opens, better, length } = outlookOf(value, room);
  const [opened, toggle] = useOpened(path, better && outermost && !closed);
  const toggles = opens && body === undefined;
  const open = toggles ? opened : Boolean(body);
  const cycle = value.identity !== undefined && around.some(({ identity }) => identity === value.identity);
  const past = pastText(value, change);

  // What is open need not be written twice, but for an object's own `repr`, which may say more.
  const described = open && !(hasParts(value) && value.text !== undefined);
  const summary = described ? (
    <span className="value-facts">{describe(value)}</span>
  ) : (
    <Inline value={value} change={change} room={room} />
  );
  // A description states the size itself, which leaves only the object number of a note.
  const remark = described ? note?.replace(/^(n|len|shape)=[^#]*/, "") : (note ?? scalarFacts(value));
  return (
    <>
      <div className="value-line">
        {label}
        <div className="value-summary" data-length={described ? undefined : lengthClass(length)}>
          {toggles ? (
            <button type="button" className="value-toggle" aria-expanded={open} onClick={toggle}>
              <ChevronRight aria-hidden />
              {summary}
            </button>
          ) : (
            summary
          )}
          {remark && <span className="value-facts">{remark}</span>}
          {cycle && <span className="value-alias">cycle</span>}
          {past && <span className="value-past">{past}</span>}
        </div>
        {children}
      </div>
      {open && (
        <div className="value-body">
          {body ?? (
            <Body value={value} change={change} path={path} around={around} cursors={cursors} Entry={Entry} />
          )}
        </div>
      )}
    </>
  );
}

function lengthClass(length: number): string | undefined {
  return length > 42 ? "long" : length > 22 ? "medium" : undefined;
}
