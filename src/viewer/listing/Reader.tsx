import { Eye } from "lucide-preact";
import { memo, useLayoutEffect, useMemo, useRef } from "preact/compat";
import { formatAddress } from "../model/address.js";
import type { SiteIndex } from "../../trace/format.js";
import { horizonAt, lastWithheld } from "../model/stepping/ahead.js";
import { annotations } from "../model/listing/handout.js";
import { nameOf } from "../model/contents.js";
import { onlyDefines } from "../model/listing/definitions.js";
import { fileShown } from "../model/listing/files.js";
import type { Position } from "../model/stepping/navigation.js";
import { failingLine } from "../model/listing/rows.js";
import type { Options } from "../model/stepping/silence.js";
import { Boundary } from "../Boundary.js";
import { onPlainClick } from "../controls/clicks.js";
import { usePrinting } from "../controls/useMedia.js";
import { useSwipe } from "../controls/useSwipe.js";
import { NoSteps } from "../FailureReport.js";
import { useQuestions } from "../questions/LazyQuestion.js";
import { addressOf, type Open, toggle, visit } from "../state/store.js";
import { FileBar } from "./FileBar.js";
import { Listing } from "./Listing.js";
import { useFollow } from "./useFollow.js";
import "./reader.css";
import "./paper.css";

type Props = { open: Open; index: SiteIndex; position: Position; embedded?: boolean } & Options;

/** The scrolling page of one lecture. */
export function Reader({ open: { entry, lecture }, index, position, embedded, ...options }: Props) {
  const { raw, reveal, notes, opened } = options;
  const scroller = useRef<HTMLElement>(null);
  const { replay, trace } = lecture;
  const printing = usePrinting();
  const handout = useMemo(
    () => (printing ? annotations(lecture, index.digits ?? 4) : undefined),
    [printing, lecture, index],
  );
  const lastOutput = useMemo(() => lastWithheld(lecture), [lecture]);
  const defines = useMemo(() => onlyDefines(trace), [trace]);
  const horizon = reveal && !printing ? horizonAt(lecture, position, index.ahead) : Infinity;
  const withholding = horizon < lastOutput && !raw && !embedded;
  const file = fileShown(lecture, position);
  useFollow(scroller, position, printing);
  useSwipe(scroller);
  useQuestions(lecture.questions.size > 0);
  // With the focus here, the up and down keys scroll the lecture.
  useLayoutEffect(() => {
    if (!embedded && !scroller.current!.contains(document.activeElement))
      scroller.current!.focus({ preventScroll: true });
  }, [embedded]);
  return (
    <>
      {trace.files.length > 1 && <FileBar lecture={lecture} step={position.step} shown={file} />}
      <main className="reader" ref={scroller} tabIndex={0} aria-label={entry.title}>
        <article>
          {replay.length === 0 && failingLine(trace) === undefined && <NoSteps trace={trace} />}
          {defines && (
            <p className="no-steps">This file has only definitions, so running it prints nothing.</p>
          )}
          <Boundary what="This lecture" subject={lecture}>
            <Listing
              lecture={lecture}
              // Paper is the same from any step: the lecture as it ended.
              position={printing ? { step: Math.max(0, replay.length - 1) } : position}
              horizon={horizon}
              file={file}
              handout={handout}
              raw={raw}
              reveal={reveal && !printing}
              notes={notes}
              opened={opened}
            />
          </Boundary>
          {!embedded && file === trace.files[0] && (
            <Onward index={index} id={entry.id} waiting={withholding} />
          )}
        </article>
      </main>
      {withholding && <ReadAhead explained={position.step === 0} />}
    </>
  );
}

const ReadAhead = memo(function ReadAhead({ explained }: { explained: boolean }) {
  return (
    <p className="read-ahead">
      {explained && <span>The rest appears as you step.</span>}
      <button title="Show the whole lecture (A)" onClick={() => toggle("reveal")}>
        <Eye aria-hidden />
        Read ahead
      </button>
    </p>
  );
});

interface OnwardProps {
  index: SiteIndex;
  id: string;
  /** "Read ahead" has this corner of the page. The link keeps its room, so that nothing moves when it appears. */
  waiting: boolean;
}

const Onward = memo(function Onward({ index, id, waiting }: OnwardProps) {
  const { lectures } = index;
  const next = lectures[lectures.findIndex((entry) => entry.id === id) + 1];
  if (!next) return null;
  return (
    <a
      className="onward"
      style={waiting ? { visibility: "hidden" } : undefined}
      href={formatAddress(addressOf(next.id))}
      onClick={onPlainClick(() => visit(addressOf(next.id)))}
    >
      <span className="label">Next lecture</span>
      {nameOf(index, next)}
    </a>
  );
});
