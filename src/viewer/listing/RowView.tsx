import { memo, useMemo } from "react";
import type { Failure } from "../../trace/format.js";
import type { Rendering } from "../../trace/renderings.js";
import type { Row } from "../model/rows.js";
import { FailureReport } from "../FailureReport.js";
import { Renderings } from "../renderings/Renderings.js";
import { runLine } from "../state/store.js";
import { Printed } from "./Printed.js";

interface Props {
  row: Row;
  /** Every line of the lecture, as HTML. */
  code: string[];
  raw: boolean;
  notes: boolean;
  state: "current" | "ahead" | undefined;
  marked: boolean;
  /** Indexes into the row's timelines. */
  pass: number;
  printed: number;
  /** How many of the pass's renderings show, if not all. */
  shown: number | undefined;
  failure: Failure | undefined;
}

export const RowView = memo(function RowView(props: Props) {
  const { row, code, raw, notes, state, marked, pass, printed, shown, failure } = props;
  const renderings = raw ? undefined : row.passes.items[pass];
  const visible = renderings?.some(({ type }) => notes || type !== "note");
  const kind = raw ? "code" : row.kind === "rendered" && !visible ? "hidden" : row.kind;
  const heading = kind === "rendered" ? headingClass(renderings![0]!) : "";
  const longest = useMemo(() => longestPass(row), [row]);
  const lines = useMemo(
    () =>
      code
        .slice(row.first - 1, row.last)
        .map((html, at) => <CodeLine key={at} line={row.first + at} html={html} />),
    [code, row],
  );
  return (
    <div
      className={`row ${kind} ${heading} ${state ?? ""} ${marked ? "marked" : ""}`}
      style={{ "--indent": row.indent } as object}
      id={marked ? "marked-line" : state === "current" ? "current-line" : undefined}
      aria-current={state === "current" ? "step" : undefined}
      data-line={row.first}
    >
      {kind === "code" && lines}
      {visible && (
        <div className="rendered-line">
          {kind === "rendered" && <LineNumber line={row.first} />}
          <div className="passes">
            <Renderings renderings={renderings!} notes={notes} shown={shown} />
            {longest && longest !== renderings && <Renderings renderings={longest} notes={notes} shown={0} />}
          </div>
        </div>
      )}
      {row.printed.items.length > 0 && <Printed printed={row.printed.items} latest={printed} />}
      {failure && <FailureReport failure={failure} />}
    </div>
  );
});

function CodeLine({ line, html }: { line: number; html: string }) {
  // A line that wraps hangs from its own indentation.
  const hang = /^(?:<[^>]*>)*( *)/.exec(html)![1]!.length;
  return (
    <div className="code-line">
      <LineNumber line={line} />
      <code style={{ "--hang": hang } as object} dangerouslySetInnerHTML={{ __html: html }} />
    </div>
  );
}

/** Out of the tab order, which would be hundreds long: the keyboard goes to a line through the search box. */
function LineNumber({ line }: { line: number }) {
  return (
    <button
      className="line-number"
      tabIndex={-1}
      aria-label={`Go to line ${line}`}
      data-number={line}
      onClick={() => runLine(line)}
    />
  );
}

function headingClass(rendering: Rendering): string {
  const marks = rendering.type === "text" && !rendering.verbatim && /^(#{1,3}) /.exec(rendering.text)?.[1];
  return marks ? `heading-${marks.length}` : "";
}

/** In a loop, the longest text stands unseen behind the others, so that the page keeps still from pass to pass. */
function longestPass({ passes: { items } }: Row): Rendering[] | undefined {
  if (items.length < 2) return undefined;
  const size = (pass: Rendering[]) =>
    pass.reduce((sum, rendering) => {
      if (rendering.type === "table") return sum + 80 * rendering.rows.length;
      if (rendering.type !== "text" && rendering.type !== "note") return -Infinity;
      return sum + rendering.text.length + 80 * rendering.text.split("\n").length;
    }, 0);
  const sizes = items.map(size);
  const most = sizes.reduce((a, b) => Math.max(a, b));
  return most > 0 ? items[sizes.indexOf(most)] : undefined;
}
