import { memo, useEffect, useRef } from "react";
import { formatAddress } from "../model/address.js";
import type { SiteIndex } from "../../trace/format.js";
import type { Position } from "../model/navigation.js";
import { Boundary } from "../Boundary.js";
import { onPlainClick } from "../controls/clicks.js";
import { useSwipe } from "../controls/useSwipe.js";
import { FailureReport } from "../FailureReport.js";
import { addressOf, type Open, type Option, visit } from "../state/store.js";
import { Listing } from "./Listing.js";
import { useFollow } from "./useFollow.js";
import "./reader.css";

type Props = { open: Open; index: SiteIndex; position: Position } & Record<Option, boolean>;

/** The scrolling page of one lecture. */
export function Reader({ open: { entry, lecture }, index, position, raw, reveal, notes }: Props) {
  const scroller = useRef<HTMLElement>(null);
  const { replay, trace } = lecture;
  useFollow(scroller, position);
  useSwipe(scroller);
  // With the focus here, the up and down keys scroll the lecture.
  useEffect(() => scroller.current!.focus({ preventScroll: true }), []);
  return (
    <main className="reader" ref={scroller} tabIndex={0} aria-label={entry.title}>
      <article>
        {replay.length === 0 && trace.error && <FailureReport failure={trace.error} />}
        <Boundary what="This lecture" subject={lecture}>
          <Listing lecture={lecture} position={position} raw={raw} reveal={reveal} notes={notes} />
        </Boundary>
        <Onward index={index} id={entry.id} />
      </article>
    </main>
  );
}

const Onward = memo(function Onward({ index: { lectures }, id }: { index: SiteIndex; id: string }) {
  const next = lectures[lectures.findIndex((entry) => entry.id === id) + 1];
  if (!next) return null;
  return (
    <a
      className="onward"
      href={formatAddress(addressOf(next.id))}
      onClick={onPlainClick(() => visit(addressOf(next.id)))}
    >
      <span className="label">Next lecture</span>
      {next.title}
    </a>
  );
});
