import { memo, useMemo } from "react";
import { lastAtOrBefore } from "../../trace/bisect.js";
import type { Lecture } from "../model/lecture.js";
import type { Position } from "../model/navigation.js";
import { type Row, shownAt, shownLines, sourceLines, type Timeline } from "../model/rows.js";
import { highlightLines } from "../code/highlight.js";
import { RowView } from "./RowView.js";
import { useSkipping } from "./useSkipping.js";
import "./listing.css";

/** Rows are drawn in sections, so that a step costs the sections that it changes and not the whole lecture. */
const SECTION_ROWS = 16;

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
  const listing = useSkipping([lecture, raw, notes]);
  return (
    <div ref={listing} className="listing" style={{ "--digits": String(code.length).length } as object}>
      {sections.map((section) => {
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
}

const SectionView = memo(function SectionView(props: SectionProps) {
  const { lecture, rows, code, step, current, part, marked, litUntil = 0, raw, reveal, notes } = props;
  const isAhead = (row: Row) =>
    reveal && row.reached > step && !(marked && row.first >= marked.first && row.first <= litUntil);
  // An article shows how a loop ended, until the reader steps into it.
  const indexIn = (timeline: Timeline<unknown>) =>
    shownAt(timeline, !reveal && step < timeline.steps[0]! ? Infinity : step);
  const allAhead = rows.every(isAhead);
  const failure = step === lecture.replay.length - 1 ? lecture.trace.error : undefined;
  return (
    <div className={allAhead ? "section ahead" : "section"}>
      {rows.map((row) => (
        <RowView
          key={row.first}
          row={row}
          code={code}
          raw={raw}
          notes={notes}
          state={row === current ? "current" : !allAhead && isAhead(row) ? "ahead" : undefined}
          marked={row === marked}
          pass={indexIn(row.passes)}
          printed={indexIn(row.printed)}
          shown={
            reveal && row.animated ? partsShown(row, step, row === current ? part : undefined) : undefined
          }
          failure={row === current ? failure : undefined}
        />
      ))}
    </div>
  );
});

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

/** The last line of the block that a row opens. */
function endOfBlock(rows: Row[], start: Row): number {
  const after = rows.find(
    (row) => row.first > start.first && row.kind !== "blank" && row.indent <= start.indent,
  );
  return after ? after.first - 1 : Infinity;
}
