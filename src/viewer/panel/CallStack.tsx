import { type KeyboardEvent, memo, useId, useLayoutEffect, useRef, useState } from "preact/compat";
import { locate } from "../../trace/locations.js";
import type { Frame, Replay } from "../../trace/replay.js";
import type { Digits } from "../../trace/values/numbers.js";
import { argumentsText, functionName } from "../model/panel/calls.js";
import { foldedNames, stackRows } from "../model/panel/stack-rows.js";
import { counted } from "../../trace/counts.js";
import { useElements } from "../values/useElements.js";
import "./stack.css";

interface Props {
  replay: Replay;
  frames: readonly Frame[];
  selected: number;
  digits: Digits;
  /** The rows that the box would like and must have, and the lines that the variables need. They are a function's. */
  rows: number;
  least: number;
  lines: number;
  onSelect(depth: number): void;
}

/** Rows drawn on either side of the selected one and of the scrolled-to one. The rest is empty space. */
const REACH = 12;

export function CallStack({ replay, frames, selected, digits, rows, least, lines, onSelect }: Props) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [scrolledTo, setScrolledTo] = useState(0);
  // A recursion that the reader has unfolded stays so until it has returned.
  const [unfolded, setUnfolded] = useState<{ depth: number; call: number }>();
  const whole = unfolded && frames[unfolded.depth]?.call === unfolded.call;
  const shown = whole ? [...frames.keys()] : stackRows(frames, selected);
  const reuse = useElements();
  const place = shown.indexOf(selected);

  useLayoutEffect(() => {
    const request = requestAnimationFrame(() => {
      const list = box.current!;
      const row = list.querySelector<HTMLElement>("[aria-selected=true]")!;
      const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
      const top = Math.max(lowest, Math.min(list.scrollTop, row.offsetTop));
      if (top !== list.scrollTop) list.scrollTop = top;
    });
    return () => cancelAnimationFrame(request);
  }, [place, shown.length, rows, lines]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = { ArrowUp: selected - 1, ArrowDown: selected + 1, Home: 0, End: Infinity }[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    onSelect(Math.max(0, Math.min(frames.length - 1, target)));
  };

  const option = (row: (typeof shown)[number], at: number) => {
    const common = {
      role: "option" as const,
      "aria-posinset": at + 1,
      "aria-setsize": shown.length,
      style: { "--at": at },
    };
    if (typeof row !== "number") {
      const unfold = (): void => setUnfolded({ depth: row.from, call: frames[row.from]!.call });
      return (
        <div key={at} {...common} className="call-folded" aria-selected={false} onClick={unfold}>
          ⋮ {counted(row.to - row.from, "more call")} of {foldedNames(frames, row)}
        </div>
      );
    }
    const frame = frames[row]!;
    const inputs = [replay, digits, frame.scope, frame.line, row, row === selected, shown.length, onSelect];
    return reuse(at, inputs, () => {
      const { path, cell, line } = locate(replay.trace, frame.line);
      const where = path !== replay.trace.path ? `${path.split("/").at(-1)}, ` : cell ? `cell ${cell}, ` : "";
      return (
        <div
          key={at}
          {...common}
          id={`${id}${at}`}
          aria-selected={row === selected}
          onClick={() => onSelect(row)}
        >
          <Call replay={replay} frame={frame} digits={digits} />
          <span className="call-line">{`${where}line ${line}`}</span>
        </div>
      );
    });
  };
  return (
    <div
      ref={box}
      className="call-stack"
      role="listbox"
      aria-label="Call stack"
      aria-activedescendant={`${id}${place}`}
      tabIndex={0}
      style={{ "--rows": rows, "--least": least, "--lines": lines }}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget: list }) =>
        setScrolledTo(Math.floor((list.scrollTop / list.scrollHeight) * shown.length))
      }
    >
      {/* Only some frames are drawn. This gives the list the height of all. */}
      <div aria-hidden style={{ height: `calc(${shown.length} * var(--row))` }} />
      {shown.map(
        (row, at) => (Math.abs(at - place) <= REACH || Math.abs(at - scrolledTo) <= REACH) && option(row, at),
      )}
    </div>
  );
}

const Call = memo(
  function Call({ replay, frame, digits }: { replay: Replay; frame: Frame; digits: Digits }) {
    const given = argumentsText(replay, frame.scope, digits);
    return (
      <span className="call-text">
        <b>{functionName(replay, frame.function)}</b>
        {given && `(${given})`}
      </span>
    );
  },
  (a, b) => a.replay === b.replay && a.frame.scope === b.frame.scope && a.digits === b.digits,
);
