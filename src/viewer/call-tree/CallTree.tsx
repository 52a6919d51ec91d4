import {
  type KeyboardEvent,
  useCallback,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "preact/compat";
import { CallArranger, edgeTo, type PlacedCall } from "../model/call-tree/call-layout.js";
import { CallTree as Tree } from "../model/call-tree/call-tree.js";
import { counted, grouped } from "../../trace/counts.js";
import { CallItem } from "./CallItem.js";
import type { PictureProps } from "../panel/picture-props.js";
import { TOP_LEVEL } from "../../trace/format.js";
import "./call-tree.css";

/** Of a tall tree, only the calls within this many ems of what is in view are drawn. */
const REACH = 45;
/** What is left of the panel's height beside the variables. */
const SHARE_OF_PANEL = 0.5;
const MAX_DRAWN_WHOLE = 200;

/** The calls so far, each under the one that made it. */
export default function CallTree(props: PictureProps) {
  const { replay, step, frames, digits, width, onGoToStep } = props;
  const tallest = props.height * SHARE_OF_PANEL;
  const id = useId();
  const tree = useMemo(() => new Tree(replay), [replay]);
  const arranger = useMemo(
    () => new CallArranger(tree, width, digits, tallest),
    [tree, width, digits, tallest],
  );
  const [opened, setOpened] = useState<ReadonlyMap<number, boolean>>(new Map());
  const running = useMemo(() => new Set(frames.map(({ scope }) => tree.nodeOf(scope))), [frames, tree]);
  const { calls, height } = arranger.at(step, running, opened);
  const current = calls.find(({ node }) => node.id === frames.at(-1)!.scope);

  // The arrow keys move a cursor of their own, which goes back to the running call at each step.
  const [cursor, setCursor] = useState<{ step: number; id: number }>();
  const active =
    (cursor?.step === step && calls.find(({ node }) => node.id === cursor.id)) || current || calls.at(-1)!;
  const fold = useCallback(
    (call: number, open: boolean) => setOpened((old) => new Map(old).set(call, open)),
    [],
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const { node, parent, open } = active;
    const moveTo = (call?: PlacedCall) => () => call && setCursor({ step, id: call.node.id });
    const [before, after] = [-1, 1].map((way) => calls[calls.indexOf(active) + way]);
    const act = {
      ArrowUp: moveTo(before),
      ArrowDown: moveTo(after),
      Home: moveTo(calls[0]),
      End: moveTo(calls.at(-1)),
      ArrowLeft: open && !running.has(node) ? () => fold(node.id, false) : moveTo(parent),
      ArrowRight: open === false ? () => fold(node.id, true) : moveTo(open ? after : undefined),
      Enter: () => onGoToStep(node.first),
    }[event.key];
    if (act) event.preventDefault();
    act?.();
  };

  const pane = useRef<HTMLDivElement>(null);
  const [scrolledTo, setScrolledTo] = useState(0);
  const [top, bottom] = [active.y, active.y + active.height];
  const [from, to] = active.box
    ? [active.box.top, active.box.top + active.box.recursion.height]
    : [top - 2, active === current ? height : bottom + 2];
  useLayoutEffect(() => {
    const request = requestAnimationFrame(() => {
      const element = pane.current!;
      const em = parseFloat(getComputedStyle(element).fontSize);
      let scroll = element.scrollTop;
      // All of a recursion, or the calls made so far, where they fit, and the call itself in any case.
      for (const [start, end] of [
        [from, to],
        [top, bottom],
      ] as const)
        if ((end - start + 1) * em <= element.clientHeight)
          scroll = Math.min((start - 0.5) * em, Math.max(scroll, (end + 0.5) * em - element.clientHeight));
      element.scrollTop = scroll;
    });
    return () => cancelAnimationFrame(request);
  }, [from, to, top, bottom]);

  const near = ({ y }: PlacedCall): boolean => Math.abs(y - top) < REACH || Math.abs(y - scrolledTo) < REACH;
  const drawn = calls.length <= MAX_DRAWN_WHOLE ? calls : calls.filter(near);
  const edges = (onPath: boolean): string =>
    drawn.map((call) => (running.has(call.node) === onPath ? edgeTo(call) : "")).join("");
  const begun = tree.calls.findLastIndex(({ first }) => first <= step);
  const totals = tree.repeat(tree.calls[begun]!);
  // A script's top level stands in the tree, but nothing called it.
  const made = totals.calls - Number(!totals.recursion && tree.calls[0]!.function!.name === TOP_LEVEL);
  const partial = tree.hasGap(
    totals.recursion?.first ?? -1,
    Math.min(step, (totals.recursion?.last ?? step) + 1),
  );
  return (
    <div className="call-tree">
      <div
        ref={pane}
        className="call-pane"
        role="tree"
        aria-label="Call tree"
        aria-activedescendant={`${id}${active.node.id}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        // After a click, the arrow keys go on stepping.
        onMouseDown={(event) => event.target !== event.currentTarget && event.preventDefault()}
        onScroll={({ currentTarget: { scrollTop, clientHeight, scrollHeight } }) =>
          setScrolledTo(Math.round((((scrollTop + clientHeight / 2) / scrollHeight) * height) / 10) * 10)
        }
      >
        <svg
          aria-hidden
          viewBox={`0 0 ${width} ${height}`}
          style={{ width: `${width}em`, height: `${height}em` }}
        >
          <path d={edges(false)} />
          <path d={edges(true)} data-running />
        </svg>
        {drawn.map((call) => (
          <CallItem
            key={call.node.id}
            id={`${id}${call.node.id}`}
            state={call === current ? "running" : running.has(call.node) ? "waiting" : ""}
            active={call === active}
            onFold={fold}
            {...{ tree, call, step, digits, onGoToStep }}
          />
        ))}
      </div>
      <p className="value-foot">
        {counted(made, partial ? "recorded call" : "call")}{" "}
        {totals.recursion ? `in ${totals.recursion.function!.name}` : "so far"}
        {totals.repeated > 0 && (
          <span className="call-key">{grouped(totals.repeated)} with repeated arguments</span>
        )}
      </p>
    </div>
  );
}
