import { Fragment, memo, useMemo } from "preact/compat";
import type { SourceFile } from "../../trace/format.js";
import { hides, isFolded, type Opened } from "../model/listing/folds.js";
import type { Annotation } from "../model/listing/handout.js";
import type { Lecture } from "../model/lecture.js";
import { isAtStart, lastSeen, type Position } from "../model/stepping/navigation.js";
import { failingLine, type Row, shownLines, sourceLines } from "../model/listing/rows.js";
import { lastChange, type Section, sectionsOf } from "../model/listing/sections.js";
import { highlightLines } from "../code/highlight.js";
import { CellOutputs } from "../output/CellOutputs.js";
import type { Progress } from "../output/Printed.js";
import { useElements } from "../values/useElements.js";
import { Annotations } from "./Annotations.js";
import { Fold } from "./Fold.js";
import { Start } from "./Remarks.js";
import { RowView } from "./RowView.js";
import { useSkipping } from "./useSkipping.js";
import "./listing.css";
import "./cells.css";
import "./withheld.css";

interface Options {
  raw: boolean;
  reveal: boolean;
  notes: boolean;
  opened: Opened | undefined;
  /** Given on paper. */
  handout: Map<Row, Annotation> | undefined;
}

interface Props extends Options {
  lecture: Lecture;
  position: Position;
  horizon: number;
  /** On paper, all files show. */
  file: SourceFile;
}

export function Listing({ lecture, position, horizon, file, ...options }: Props) {
  const { replay, rows, trace } = lecture;
  const { raw, reveal, notes, handout, opened } = options;
  const sections = useMemo(() => sectionsOf(lecture), [lecture]);
  const code = useMemo(
    () => highlightLines(raw ? sourceLines(trace) : codeLines(lecture)),
    [lecture, trace, raw],
  );
  const digits = useMemo(
    () => String(rows.all.reduce((most, row) => Math.max(most, row.number + row.last - row.first), 0)).length,
    [rows],
  );
  const { step, part, line } = position;
  const seen = lastSeen(lecture, position);
  const atStart = isAtStart(lecture, position);
  const current = replay.length > 0 && !atStart ? rows.at(replay.line(step)) : undefined;
  // With no step to stand at, the page points out the error's line.
  const pointed = line ?? (replay.length > 0 ? undefined : failingLine(trace));
  const marked = pointed === undefined ? undefined : rows.at(pointed);
  // A definition that is pointed out must be readable, even if it never ran.
  const litUntil = marked && endOfBlock(rows.all, marked);
  const listing = useSkipping([lecture, raw, notes, file, handout, opened]);
  return (
    <div ref={listing} className="listing" style={{ "--digits": digits }}>
      {lecture.hasStart && !handout && <Start current={atStart} />}
      {sections.map((section) => {
        const first = section.rows[0]!.first;
        const last = section.rows.at(-1)!.last;
        const here = current && current.first >= first && current.first <= last;
        const lit = marked && marked.first <= last && litUntil! >= first;
        return (
          <SectionView
            key={first}
            lecture={lecture}
            section={section}
            code={code}
            hidden={!handout && section.file !== file}
            step={here ? seen : lastChange(section.changes, seen)}
            horizon={lastChange(section.changes, horizon)}
            current={here ? current : undefined}
            inCell={current?.cell?.first === first}
            asking={Boolean(here) && seen < step}
            part={here ? part : undefined}
            marked={lit ? marked : undefined}
            litUntil={lit ? litUntil : undefined}
            {...options}
            reveal={reveal && replay.length > 0}
          />
        );
      })}
    </div>
  );
}

interface SectionProps extends Options, Progress {
  lecture: Lecture;
  section: Section;
  code: string[];
  hidden: boolean;
  current: Row | undefined;
  /** The step is in the cell that this section opens. */
  inCell: boolean;
  /** The current row's question is open, so `step` is the one before. */
  asking: boolean;
  part: number | undefined;
  marked: Row | undefined;
  litUntil: number | undefined;
}

const SectionView = memo(function SectionView(props: SectionProps) {
  const {
    lecture,
    section,
    code,
    hidden,
    step,
    horizon,
    current,
    asking,
    part,
    marked,
    litUntil = 0,
  } = props;
  const { raw, reveal, notes, handout, opened } = props;
  const { trace, replay, rows, printout } = lecture;
  const reuse = useElements();
  const isAhead = (row: Row) =>
    reveal &&
    row.reached > step &&
    row !== current &&
    !(marked && row.first >= marked.first && row.first <= litUntil);
  const allAhead = !props.inCell && section.rows.every(isAhead);
  const errorLine = replay.length === 0 ? failingLine(trace) : undefined;
  const ending = errorLine ? rows.at(errorLine) : step === replay.length - 1 ? current : undefined;
  const { cell, first } = section.rows[0]!;
  const opens = cell?.first === first;
  const place = cell ? `${cell.kind}-cell ${opens ? "opens-cell" : ""}` : "";
  const [inputFolded, outputFolded] = [isFolded(cell, "input", opened), isFolded(cell, "output", opened)].map(
    (folded) => folded && !raw,
  );
  return (
    <div className={`section ${place} ${allAhead ? "ahead" : ""}`} hidden={hidden}>
      {handout && trace.files.length > 1 && section.file.first === first && (
        <p className="file-name">{section.file.path}</p>
      )}
      {opens && !raw && hides(cell, "input") && (
        <Fold cell={cell} open={!inputFolded} current={inputFolded && props.inCell} />
      )}
      {opens && !inputFolded && cell.tags?.includes("skip-execution") && (
        <div className="row skipped">This cell is not run.</div>
      )}
      {section.rows.map((row, at) => {
        const changes = section.rowChanges[at]!;
        const progress = { step: lastChange(changes, step), horizon: lastChange(changes, horizon), reveal };
        const state = row === current ? "current" : !allAhead && isAhead(row) ? "ahead" : undefined;
        // The current row depends on more than these, so it is always drawn.
        const inputs = [
          lecture,
          row,
          code,
          raw,
          notes,
          handout,
          opened,
          reveal,
          state,
          row === marked,
          row === current && props,
        ];
        return reuse(at, [...inputs, progress.step, progress.horizon], () => (
          <Fragment key={row.first}>
            {!inputFolded && (
              <RowView
                lecture={lecture}
                row={row}
                code={code}
                raw={raw}
                notes={notes}
                state={state}
                marked={row === marked}
                {...progress}
                part={row === current && !asking ? part : undefined}
                openQuestion={row === current && asking ? step + 1 : undefined}
                ends={row === ending}
              />
            )}
            {!inputFolded && handout?.has(row) && (
              <Annotations printout={printout} indent={row.indent} {...handout.get(row)!} />
            )}
            {row.screens && !raw && hides(cell, "output") && !hides(cell, "input") && (
              <Fold cell={cell!} open={!outputFolded} />
            )}
            {row.screens && !raw && !outputFolded && (
              <CellOutputs screens={row.screens} printout={printout} notes={notes} {...progress} />
            )}
          </Fragment>
        ));
      })}
    </div>
  );
});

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
