import { memo, useLayoutEffect, useRef, useState } from "preact/compat";
import type { Content, Detail, Excerpt } from "../../trace/diff/change.js";
import type { Value, ValueStore } from "../../trace/values/store.js";
import { CodeBlock } from "../code/CodeBlock.js";
import { compare } from "../model/values/compare.js";
import { counted } from "../../trace/counts.js";
import { Renderings } from "../renderings/Renderings.js";
import { Entry } from "../values/Entry.js";
import type { Row } from "./changes.js";
import { markDifferences } from "./marks.js";

type Side = "before" | "after";

interface Props {
  row: Row;
  /** Each run's values, where they are at hand. */
  before?: ValueStore;
  after?: ValueStore;
}

/** Differences in these cannot be marked, or may lie in a part that is folded away. */
const LISTED: Detail["subject"][] = ["image", "video", "chart", "graph"];

/** One row of a change: what students saw, beside what they will see. */
export const Comparison = memo(function Comparison({ row: { label, details }, ...stores }: Props) {
  const first = details[0]!;
  const has = (side: Side) => details.some((detail) => (detail.content ?? detail)[side] !== undefined);
  const paired = details.length === 1 && has("before") && has("after");
  const { element, allMarked } = useMarks(paired);

  const valueAt = (side: Side) => {
    const content = first.content?.[side];
    return content && "ref" in content ? stores[side]?.at(content.ref, content.step) : undefined;
  };
  const values = { before: valueAt("before"), after: valueAt("after") };
  const drawsValues = values.before && values.after ? (values as Record<Side, Value>) : undefined;
  const isCode = first.content?.after !== undefined && "code" in first.content.after;
  // A difference is named `xs[2]` if it lies in a part of `xs`, and has no name if a whole result differs.
  const namesPart =
    first.content?.after && "ref" in first.content.after && first.name !== first.content.after.variable;
  const listed = drawsValues
    ? namesPart
    : paired && isDrawn(first.content?.after) && !isCode && (LISTED.includes(first.subject) || !allMarked);

  const side = (name: Side) => (
    <div
      className={`review-side ${name} ${paired ? "" : "whole"}`}
      role="group"
      aria-label={name === "before" ? "Before" : "After"}
    >
      {!has(name) ? (
        <p className="review-nothing">{name === "before" ? "Not there before" : "Removed"}</p>
      ) : drawsValues ? (
        <ValueView side={name} values={drawsValues} content={first.content![name]!} />
      ) : (
        details.map((detail, at) => <DetailView key={at} detail={detail} side={name} />)
      )}
    </div>
  );
  return (
    <div className="review-row" ref={element}>
      <h2 className="label">
        {label} {first.name && !isDrawn(first.content?.after) && <code>{first.name}</code>}
      </h2>
      {side("before")}
      {side("after")}
      {listed && <Spots detail={first} />}
    </div>
  );
});

/** Formulas and highlighting arrive later and redraw their text, so the marks are put back whenever that happens. */
function useMarks(wanted: boolean) {
  const element = useRef<HTMLDivElement>(null);
  const [allMarked, setAllMarked] = useState(true);
  useLayoutEffect(() => {
    if (!wanted) return;
    const sides = [...element.current!.querySelectorAll<HTMLElement>(":scope > .review-side")];
    const mark = () => {
      setAllMarked(markDifferences(sides[0]!, sides[1]!));
      observer.takeRecords();
    };
    const observer = new MutationObserver(mark);
    for (const side of sides) observer.observe(side, { childList: true, subtree: true });
    mark();
    return () => observer.disconnect();
  }, [wanted]);
  return { element, allMarked };
}

function isDrawn(content: Content | undefined): content is Exclude<Content, { ref: number }> {
  return content !== undefined && !("ref" in content);
}

function DetailView({ detail, side }: { detail: Detail; side: Side }) {
  const content = detail.content?.[side];
  if (isDrawn(content) && "rendering" in content)
    return <Renderings renderings={[content.rendering]} notes />;
  const text = !isDrawn(content) ? detail[side] : "code" in content ? content.code : content.printed;
  if (text === undefined || (detail.content && !content)) return null;
  const isPython = (content && "code" in content) || detail.subject === "flow";
  return (
    <div className={`prose ${content && "printed" in content ? "review-printed" : ""}`}>
      <CodeBlock code={text.replace(/\n$/, "")} language={isPython ? "python" : undefined} />
    </div>
  );
}

function ValueView({ side, values, content }: { side: Side; values: Record<Side, Value>; content: Content }) {
  const name = "ref" in content ? content.variable : undefined;
  return (
    <div className="review-value">
      <Entry
        value={values[side]}
        change={side === "after" ? compare(values.before, values.after) : undefined}
        path={`review ${name}`}
        label={name && <b>{name}</b>}
      />
    </div>
  );
}

/** The same differences in words, for those that the eye could miss. */
function Spots({ detail }: { detail: Detail }) {
  const spots = [detail, ...(detail.others ?? [])].filter(
    (spot: Excerpt) => (spot.before ?? spot.after) !== undefined,
  );
  if (spots.length === 0) return null;
  return (
    <ul className="review-spots">
      {spots.map(({ name, before, after }, at) => (
        <li key={at}>
          {name && `${name}: `}
          {before === undefined ? "nothing" : <del>{before}</del>} →{" "}
          {after === undefined ? "nothing" : <ins>{after}</ins>}
        </li>
      ))}
      {detail.unlisted && <li>and {counted(detail.unlisted, "more difference")}</li>}
    </ul>
  );
}
