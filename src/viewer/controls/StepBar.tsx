import { ArrowUpFromDot, ChevronLeft, ChevronRight, type LucideIcon, RedoDot, UndoDot } from "lucide-preact";
import { memo, type ReactNode, useMemo, useRef, useState } from "preact/compat";
import { TOP_LEVEL } from "../../trace/format.js";
import type { Lecture } from "../model/lecture.js";
import {
  chapterAt,
  isAtStart,
  type Move,
  type Position,
  START,
  stepRange,
  type Steps,
} from "../model/stepping/navigation.js";
import { placeName } from "../model/listing/place-names.js";
import { goTo, take } from "../state/store.js";
import { COMMANDS, MOVES, useKeys } from "./commands.js";
import { IconButton } from "./IconButton.js";
import "./steps.css";

const BEFORE = "Before the first line";

interface Props {
  lecture: Lecture;
  position: Position;
  range?: Steps;
  children?: ReactNode;
}

/** The ways to step, keys included. Steps are shown as the address counts them, from 0. */
export function StepBar({ lecture, position: { step, part }, range = stepRange(lecture), children }: Props) {
  const { replay, trace } = lecture;
  const { from: first, to: last } = range;
  const before = isAtStart(lecture, { step, part });
  // On the scrubber, a script's start is one notch before step 0.
  const [least, notch] = [first === 0 && lecture.hasStart ? -1 : first, before ? -1 : step];
  const place = placeName(trace, replay.line(step)).replace(/^[lc](?=ine |ell )/, (letter) =>
    letter.toUpperCase(),
  );
  const { name } = replay.function(step);
  const chapter = trace.chapters[chapterAt(lecture, step)];
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<string>();
  useKeys(
    useMemo(() => ({ goTo: () => field.current!.select() }), []),
    take,
  );
  const leave = () => (document.querySelector("main") ?? field.current!).focus({ preventScroll: true });
  return (
    <footer className="step-bar">
      <Buttons
        atStart={notch === least}
        atEnd={step === last && part === undefined}
        inMain={replay.depth(step) === 0}
      />
      <div className="scrubber">
        <div className="done" style={{ scale: `${last > least ? (notch - least) / (last - least) : 1} 1` }} />
        <Ticks lecture={lecture} from={least} to={last} />
        <input
          type="range"
          aria-label="Position in the lecture"
          aria-valuetext={before ? BEFORE : `Step ${step} of ${last}${chapter ? `, ${chapter.title}` : ""}`}
          title={chapter?.title}
          min={least}
          max={last}
          value={notch}
          onChange={({ currentTarget: { valueAsNumber: step } }) => goTo(step < 0 ? START : { step })}
        />
      </div>
      <label className="counter" style={{ "--digits": String(last).length }}>
        <span className="step-field">
          <input
            ref={field}
            aria-label={COMMANDS.goTo.name}
            title={`${COMMANDS.goTo.name} (G)`}
            inputMode="numeric"
            enterKeyHint="go"
            value={typed ?? (before ? "" : step)}
            placeholder={before ? "–" : undefined}
            onFocus={(event) => event.currentTarget.select()}
            onChange={(event) => setTyped(event.currentTarget.value.replace(/\D/g, ""))}
            onBlur={() => setTyped(undefined)}
            onKeyDown={({ key }) => {
              if (key === "Enter" && typed) goTo({ step: Number(typed) });
              if (key === "Enter" || key === "Escape") leave();
            }}
          />
        </span>
        <span>/ {last}</span>
      </label>
      <span className="for-screen-readers" aria-live="polite">
        {before ? BEFORE : place}
        {name !== TOP_LEVEL && ` in ${name}`}
      </span>
      {children}
    </footer>
  );
}

const Buttons = memo(function Buttons({
  atStart,
  atEnd,
  inMain,
}: Record<"atStart" | "atEnd" | "inMain", boolean>) {
  // Not `disabled`: a button that is disabled while it has the focus swallows keys.
  const button = (how: Move, icon: LucideIcon, idle: boolean) => (
    <IconButton
      icon={icon}
      binding={MOVES[how]}
      className={`does-${how}`}
      aria-disabled={idle}
      onClick={() => take(how)}
    />
  );
  return (
    <div className="moves">
      {button("backOver", UndoDot, atStart)}
      {button("previous", ChevronLeft, atStart)}
      {button("next", ChevronRight, atEnd)}
      {button("over", RedoDot, atEnd)}
      {button("out", ArrowUpFromDot, inMain)}
    </div>
  );
});

const Ticks = memo(function Ticks({ lecture: { trace, replay }, from, to }: { lecture: Lecture } & Steps) {
  return (
    <div className="ticks">
      {trace.chapters.map(
        ({ step }, index) =>
          step > from &&
          step <= to && <i key={index} style={{ left: `${(100 * (step - from)) / (to - from)}%` }} />,
      )}
      {trace.error && !trace.mayFail && to === replay.length - 1 && <i className="failed" />}
    </div>
  );
});
