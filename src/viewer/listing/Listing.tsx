import { memo, useMemo } from "react";
import { lastAtOrBefore } from "../../trace/bisect.js";
import type { Lecture } from "../../trace/lecture.js";
import type { Position } from "../../trace/navigation.js";
import { type Row, shownAt, shownLines, sourceLines } from "../../trace/rows.js";
import { highlightLines } from "../code/highlight.js";
import { RowView } from "./RowView.js";
import "./listing.css";

/** Rows are drawn in sections, so that a step costs the sections that it changes and not the whole lecture. */
const SECTION_ROWS = 24;

interface Section {
  rows: Row[];
  /** The steps at which any of its rows looks different, ascending. */
  changes: number[];
}

interface Options {
  raw: boolean;
  reveal: boolean;
  notes: boolean;
}

export function Listing({
  lecture,
  position,
  raw,
  reveal,
  notes,
}: { lecture: Lecture; position: Position } & Options) {
  const { replay, rows, trace } = lecture;
  const sections = useMemo(() => divide(rows.all), [rows]);
  const code = useMemo(
    () => highlightLines(raw ? sourceLines(trace) : codeLines(lecture)),
    [lecture, trace, raw],
  );
  const { step, part, line } = position;
  const current = replay.length > 0 ? rows.at(replay.line(step)) : undefined;
  const marked = line === undefined ? undefined : rows.at(line);
  // A definition that is pointed out must be readable, even if it never ran.
  const litUntil = marked && endOfBlock(rows.all, marked);
  const focus = sections.findLastIndex(
    (section) => section.rows[0]!.first <= ((marked ?? current)?.first ?? 0),
  );
  return (
    <div
      className={`listing ${raw ? "raw" : ""}`}
      style={{ "--digits": String(code.length).length } as object}
    >
      {sections.map((section, index) => {
        const first = section.rows[0]!.first;
        const last = section.rows.at(-1)!.last;
        const here = current && current.first >= first && current.first <= last;
        const lit = marked && marked.first <= last && litUntil! >= first;
        return (
          <SectionView
            key={first}
            lecture={lecture}
            rows={section.rows}
            code={code}
            step={here ? step : (section.changes[lastAtOrBefore(section.changes, step)] ?? -1)}
            current={here ? current : undefined}
            part={here ? part : undefined}
            marked={lit ? marked : undefined}
            litUntil={lit ? litUntil : undefined}
            near={Math.abs(index - focus) <= 1}
            raw={raw}
            reveal={reveal && current !== undefined}
            notes={notes}
          />
        );
      })}
    </div>
  );
}

interface SectionProps extends Options {
  lecture: Lecture;
  rows: Row[];
  code: string[];
  step: number;
  current: Row | undefined;
  part: number | undefined;
  marked: Row | undefined;
  litUntil: number | undefined;
  /** Whether it may be on the screen once the current line is. */
  near: boolean;
}

const SectionView = memo(function SectionView(props: SectionProps) {
  const { lecture, rows, code, step, current, part, marked, litUntil = 0, near, raw, reveal, notes } = props;
  const isAhead = (row: Row) =>
    reveal && row.reached > step && !(marked && row.first >= marked.first && row.first <= litUntil);
  const failure = step === lecture.replay.length - 1 ? lecture.trace.error : undefined;
  return (
    <div className={near ? "section near" : "section"} ref={watchSight}>
      {rows.map((row) => (
        <RowView
          key={row.first}
          row={row}
          code={code}
          raw={raw}
          notes={notes}
          state={row === current ? "current" : isAhead(row) ? "ahead" : undefined}
          marked={row === marked}
          pass={shownAt(row.passes, step)}
          printed={shownAt(row.printed, step)}
          shown={
            reveal && row.animated ? partsShown(row, step, row === current ? part : undefined) : undefined
          }
          failure={row === current ? failure : undefined}
        />
      ))}
    </div>
  );
});

const sight = new IntersectionObserver(
  (entries) =>
    entries.forEach(({ target, isIntersecting }) => target.toggleAttribute("data-in-sight", isIntersecting)),
  { scrollMargin: "40%" } as IntersectionObserverInit,
);

function watchSight(section: HTMLDivElement) {
  sight.observe(section);
  return () => sight.unobserve(section);
}

function partsShown({ passes }: Row, step: number, part: number | undefined): number | undefined {
  return step < (passes.steps[0] ?? 0) ? 0 : part;
}

function divide(rows: Row[]): Section[] {
  const sections: Section[] = [];
  for (let start = 0; start < rows.length; start += SECTION_ROWS) {
    const within = rows.slice(start, start + SECTION_ROWS);
    const changes = within.flatMap((row) => [row.reached].concat(row.passes.steps, row.printed.steps));
    sections.push({ rows: within, changes: changes.sort((a, b) => a - b) });
  }
  return sections;
}

/** Statements that give way to their renderings need no colouring, and are most of a typical lecture. */
function codeLines({ trace, rows }: Lecture): string[] {
  return shownLines(trace).map((text, index) => (rows.at(index + 1).kind === "rendered" ? "" : text));
}

/** The last line of the function or class that starts at a row, past any decorators. */
function endOfBlock(rows: Row[], start: Row): number {
  const following = rows.filter((row) => row.first > start.first && row.kind !== "blank");
  const body = following.findIndex((row) => row.indent > start.indent);
  const after = following.find((row, index) => index > body && row.indent <= start.indent);
  return after ? after.first - 1 : Infinity;
}
