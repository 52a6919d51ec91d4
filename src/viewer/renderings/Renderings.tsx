import { Fragment, lazy, memo, type ReactNode, Suspense } from "preact/compat";
import { isInspection, type Rendering, type Style } from "../../trace/renderings.js";
import { Boundary, Fault } from "../Boundary.js";
import { CodeBlock } from "../code/CodeBlock.js";
import { Html, Markdown } from "../markdown/Markdown.js";
import { applyStyle } from "../markdown/sanitise.js";
import { Chart } from "./Chart.js";
import { ExpectedError } from "./ExpectedError.js";
import { arrange, type Line, needsSpace } from "./flow.js";
import { Graph } from "./Graph.js";
import { Link } from "./Link.js";
import { Picture, Video } from "./Media.js";
import { Table } from "./Table.js";
import "./renderings.css";

const Inspection = lazy(() => import("../inspection/Inspection.js"));
const Player = lazy(() => import("./Player.js"));

interface Props {
  renderings: Rendering[];
  notes: boolean;
  /** How many show. The others keep their places. */
  shown?: number;
  /** The others have not run yet, so shapes stand in for them. */
  withheld?: boolean;
}

/** What one execution of a statement rendered. */
export const Renderings = memo(function Renderings({ renderings, notes, shown = Infinity, withheld }: Props) {
  const waiting = (index: number) => (index < shown ? "" : withheld ? "withheld" : "waiting");
  return (
    <div className="renderings">
      {arrange(renderings, notes).map((piece) =>
        "words" in piece ? (
          <div
            key={piece.index}
            className={`piece line prose ${waiting(piece.index)}`}
            {...nesting(piece.words[0]!.rendering)}
          >
            <Sentence line={piece} waiting={waiting} />
          </div>
        ) : (
          <div
            key={piece.index}
            className={`piece ${classesOf(piece.rendering)} ${waiting(piece.index)}`}
            {...nesting(piece.rendering)}
          >
            <Boundary what={`This ${piece.rendering.type}`} subject={piece.rendering}>
              <Display rendering={piece.rendering} />
            </Boundary>
          </div>
        ),
      )}
    </div>
  );
});

/** Inspections bring their own styles, and a notice looks like the page's other remarks on the run. */
function classesOf(rendering: Rendering): string {
  if (rendering.type === "notice") return "remark";
  return isInspection(rendering) ? "" : `prose ${rendering.type}`;
}

/** A list item that was written further in stands under the items of earlier calls. */
function nesting(rendering: Rendering) {
  const indent = (rendering.type === "text" && rendering.indent) || 0;
  return indent > 1 && { "data-nested": "", style: { "--nesting": Math.min(indent, 12) } };
}

function Sentence({ line, waiting }: { line: Line; waiting: (index: number) => string }) {
  const { tag: Tag, start, words } = line;
  // A lone text's style may be one that only a block can take, such as `text-align`.
  const lone = words.length === 1 ? words[0]!.rendering.style : undefined;
  const content = words.map(({ index, rendering, markdown }, at) => (
    <Fragment key={index}>
      {at > 0 && needsSpace(words[at - 1]!.markdown, markdown) && " "}
      <span
        className={waiting(line.index) ? undefined : waiting(index)}
        ref={styled(lone ? undefined : rendering.style)}
      >
        {rendering.type === "link" ? <Link link={rendering} /> : <Markdown text={markdown} inline />}
      </span>
    </Fragment>
  ));
  return (
    <Tag className="sentence" start={start} ref={styled(lone)}>
      {Tag === "ul" || Tag === "ol" ? <li>{content}</li> : content}
    </Tag>
  );
}

function Display({ rendering }: { rendering: Rendering }): ReactNode {
  if (isInspection(rendering)) {
    return (
      <Suspense
        fallback={
          <div className="prose">
            <CodeBlock code={rendering.text} />
          </div>
        }
      >
        <Inspection rendering={rendering} />
      </Suspense>
    );
  }
  const style = styled("style" in rendering ? rendering.style : undefined);
  switch (rendering.type) {
    case "text":
    case "system_text": {
      const { text, verbatim, language } = rendering;
      return (
        <div ref={style}>
          {verbatim ? <CodeBlock code={text} language={language} /> : <Markdown text={text} />}
        </div>
      );
    }
    case "note":
      return (
        <div role="note">
          <span className="label">Note</span>
          <Markdown text={rendering.text} />
        </div>
      );
    case "notice":
      return <div role="note">{rendering.text}</div>;
    case "result":
      return <samp tabIndex={0}>{rendering.text}</samp>;
    case "html":
      return <Html html={rendering.text} />;
    case "error":
      return <ExpectedError error={rendering} />;
    case "image": {
      const still = <Picture src={rendering.src} alt={rendering.alt} size={rendering.size} ref={style} />;
      if (!Array.isArray(rendering.frames) || rendering.frames.length < 2) return still;
      return (
        <Suspense fallback={still}>
          <Player image={rendering} imageRef={style} />
        </Suspense>
      );
    }
    case "video":
      return <Video src={rendering.src} ref={style} />;
    case "plot":
      return rendering.spec ? (
        <Chart spec={rendering.spec} />
      ) : (
        <Picture src={rendering.src!} alt="Plot" size={rendering.size} />
      );
    case "table":
      return <Table table={rendering} ref={style} />;
    case "graph":
      return <Graph spec={rendering.spec} ref={style} />;
    default:
      return (
        <Fault
          what="This rendering"
          cause={`The viewer knows no “${rendering.type}”. Build the site again.`}
        />
      );
  }
}

/** A ref that gives its element a lecture's style. The browser's parser, not React, judges each property. */
function styled(style: Style | undefined) {
  return (element: HTMLElement | null) => {
    if (!element || !style) return;
    applyStyle(element, style);
    return () => applyStyle(element, {});
  };
}
