import {
  type CSSProperties,
  type KeyboardEvent,
  memo,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Frame, Replay } from "../../trace/replay.js";
import { argumentsText, frameName } from "../model/variables/shown-variables.js";
import "./stack.css";

interface Props {
  replay: Replay;
  frames: readonly Frame[];
  selected: number;
  /** The box keeps this many rows for the whole lecture, so that the variables below it never jump. */
  rows: number;
  onSelect(depth: number): void;
}

/** Rows drawn on either side of the selected one and of the scrolled-to one. The rest is empty space. */
const REACH = 8;

export function CallStack({ replay, frames, selected, rows, onSelect }: Props) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [scrolledTo, setScrolledTo] = useState(0);

  useLayoutEffect(() => {
    const request = requestAnimationFrame(() => {
      const list = box.current!;
      const row = list.querySelector<HTMLElement>("[aria-selected=true]")!;
      const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
      list.scrollTop = Math.max(lowest, Math.min(list.scrollTop, row.offsetTop));
    });
    return () => cancelAnimationFrame(request);
  }, [selected, frames.length]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = { ArrowUp: selected - 1, ArrowDown: selected + 1, Home: 0, End: Infinity }[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    onSelect(Math.max(0, Math.min(frames.length - 1, target)));
  };

  const near = (depth: number): boolean =>
    Math.abs(depth - selected) <= REACH || Math.abs(depth - scrolledTo) <= REACH;
  return (
    <div
      ref={box}
      className="call-stack"
      role="listbox"
      aria-label="Call stack"
      aria-activedescendant={`${id}${selected}`}
      tabIndex={0}
      style={{ "--rows": rows, "--frames": frames.length } as CSSProperties}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget: list }) =>
        setScrolledTo(Math.floor((list.scrollTop / list.scrollHeight) * frames.length))
      }
    >
      {frames.map(
        (frame, depth) =>
          near(depth) && (
            <div
              key={depth}
              id={`${id}${depth}`}
              role="option"
              aria-selected={depth === selected}
              aria-posinset={depth + 1}
              aria-setsize={frames.length}
              style={{ "--depth": depth } as CSSProperties}
              onClick={() => onSelect(depth)}
            >
              <Call replay={replay} frame={frame} />
              <span className="call-line">line {frame.line}</span>
            </div>
          ),
      )}
    </div>
  );
}

const Call = memo(
  function Call({ replay, frame }: { replay: Replay; frame: Frame }) {
    const given = argumentsText(replay, frame);
    return (
      <span className="call-text">
        <b>{frameName(replay, frame)}</b>
        {given && `(${given})`}
      </span>
    );
  },
  (a, b) => a.replay === b.replay && a.frame.scope === b.frame.scope,
);
