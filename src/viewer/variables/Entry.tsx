import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Value } from "../../trace/values.js";
import type { Change } from "../../trace/variables/changes.js";
import type { Cursor } from "../../trace/variables/cursors.js";
import { hasParts, isInstance } from "../../trace/variables/kinds.js";
import { describe, overflows, pastText } from "../../trace/variables/text.js";
import { Body } from "./Body.js";
import { Inline } from "./Inline.js";
import { useOpened } from "./opened.js";
import "./values.css";
import "./marks.css";

interface Props {
  value: Value;
  change?: Change;
  path: string;
  /** The values that this one lies within, outermost first. */
  around?: readonly Value[];
  label?: ReactNode;
  /** Follows the value on its line. */
  children?: ReactNode;
  /** A remark after the value. */
  note?: string;
  /** Starts closed, though an outermost collection would start open. */
  closed?: boolean;
  /** Drawn in place of the usual body. */
  body?: ReactNode;
  cursors?: Cursor[];
}

const OUTERMOST: readonly Value[] = [];
const ROOM = 100;
const NESTED_ROOM = 36;

/** A labelled value that opens to its parts. */
export function Entry(props: Props) {
  const { value, change, path, around = OUTERMOST, label, children, note, closed, body, cursors } = props;
  const point = value.details.shape?.length === 0;
  const room = around.length ? NESTED_ROOM : hasParts(value) ? ROOM / 2 : ROOM;
  const opens = hasParts(value)
    ? value.items.length > 0 && !point
    : value.kind !== "math" && overflows(value, room);
  const collection = hasParts(value) && value.kind !== "object";
  const record = value.kind === "dict" && isInstance(value);
  const [opened, toggle] = useOpened(path, collection && !record && !closed && !around.length);
  const toggles = opens && body === undefined;
  const open = toggles ? opened : Boolean(body);
  const cycle = value.identity !== undefined && around.some(({ identity }) => identity === value.identity);

  const past = pastText(value, change);

  const described = open && (collection || !hasParts(value));
  // An open collection states its size itself, which leaves only an object number of the note.
  const facts = point ? [value.details.dtype, ...(value.details.notes ?? [])].join(" · ") : undefined;
  const remark = facts ?? (described ? note?.replace(/^(n|len|shape)=[^#]*/, "") : note);
  const summary = described ? (
    <span className="value-facts">{describe(value)}</span>
  ) : (
    <Inline value={value} change={open ? undefined : change} room={room} />
  );
  return (
    <>
      <div className="value-line">
        {label}
        <div className="value-summary">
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
          {body ?? <Body value={value} change={change} path={path} around={around} cursors={cursors} />}
        </div>
      )}
    </>
  );
}
