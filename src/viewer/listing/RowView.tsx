import { memo, useMemo } from "preact/compat";
import type { Rendering } from "../../trace/renderings.js";
import type { Lecture } from "../model/lecture.js";
import { questionOn } from "../model/stepping/navigation.js";
import { type Row, sourceLines } from "../model/listing/rows.js";
import { shownAt } from "../model/timeline.js";
import { Boundary } from "../Boundary.js";
import { FailureReport } from "../FailureReport.js";
import { Printed, type Progress } from "../output/Printed.js";
import { LazyQuestion } from "../questions/LazyQuestion.js";
import { runLine } from "../state/store.js";
import { Passes } from "./Passes.js";
import { Gaps, Waiting } from "./Remarks.js";

interface Props extends Progress {
  lecture: Lecture;
  row: Row;
  /** Every line of the lecture, as HTML. */
  code: string[];
  raw: boolean;
  notes: boolean;
  state: "current" | "ahead" | undefined;
  marked: boolean;
  part: number | undefined;
  /** The step whose question awaits an answer. */
  openQuestion: number | undefined;
  /** The run has ended here. */
  ends: boolean;
}

export const RowView = memo(function RowView(props: Props) {
  const { lecture, row, code, raw, notes, state, marked, step, horizon, reveal, part, openQuestion, ends } =
    props;
  const { error, mayFail, waits } = lecture.trace;
  const progress = { step, horizon, reveal };
  const pass = shownAt(row.passes, !reveal && step < row.passes.steps[0]! ? Infinity : step);
  const renderings = raw ? undefined : row.passes.items[pass];
  const visible = renderings?.some(({ type }) => notes || type !== "note");
  const kind = raw ? "code" : row.kind === "rendered" && !visible ? "hidden" : row.kind;
  const heading = kind === "rendered" ? headingClass(renderings![0]!) : "";
  const asking = reveal ? questionOn(lecture, row.first, openQuestion ?? step) : undefined;
  const lines = useMemo(() => {
    const hidden = raw || row.last === row.first ? [] : lecture.trace.hidden;
    return code
      .slice(row.first - 1, row.last)
      .map((html, at) =>
        hidden.includes(row.first + at) ? null : (
          <CodeLine key={at} line={row.first + at} number={row.number + at} html={html} />
        ),
      );
  }, [lecture, code, row, raw]);
  return (
    <div
      className={[
        "row",
        kind,
        heading,
        state,
        marked && "marked",
        row.animated && "animated",
        row.cell?.last === row.last && "closes-cell",
      ]
        .filter(Boolean)
        .join(" ")}
      style={{ "--indent": row.indent }}
      id={marked ? "marked-line" : state === "current" ? "current-line" : undefined}
      aria-current={state === "current" ? "step" : undefined}
      data-line={row.first}
    >
      {kind === "code" && lines}
      {asking && (
        <Boundary what="This question">
          <LazyQuestion
            key={asking.step}
            asking={asking}
            code={sourceLines(lecture.trace)[row.first - 1]!}
            open={openQuestion !== undefined}
          />
        </Boundary>
      )}
      {visible && (
        <div className="rendered-line">
          {kind === "rendered" && <LineNumber line={row.first} number={row.number} />}
          <Passes row={row} pass={pass} part={part} notes={notes} {...progress} />
        </div>
      )}
      {row.printed && <Printed printout={lecture.printout} range={row.printed} {...progress} />}
      {row.gaps && <Gaps gaps={row.gaps} step={reveal ? step : Infinity} />}
      {ends && error && <FailureReport failure={error} expected={mayFail} />}
      {ends && waits && <Waiting hasPrompt={row.printed !== undefined} />}
    </div>
  );
});

function CodeLine({ html, ...place }: { line: number; number: number; html: string }) {
  // A line that wraps hangs from its own indentation.
  const hang = /^(?:<[^>]*>)*( *)/.exec(html)![1]!.length;
  return (
    <div className="code-line">
      <LineNumber {...place} />
      <code style={{ "--hang": hang }} dangerouslySetInnerHTML={{ __html: html }} />
    </div>
  );
}

/** Out of the tab order, which would be hundreds long: the keyboard goes to a line through the search box. */
function LineNumber({ line, number }: { line: number; number: number }) {
  return (
    <button
      className="line-number"
      tabIndex={-1}
      aria-label={`Go to line ${number}`}
      data-number={number}
      onClick={() => runLine(line)}
    />
  );
}

function headingClass(rendering: Rendering): string {
  const marks = rendering.type === "text" && !rendering.verbatim && /^(#{1,3}) /.exec(rendering.text)?.[1];
  return marks ? `heading-${marks.length}` : "";
}
