import { memo } from "preact/compat";
import { dotOf, type Field, type Placed, TITLE_HEIGHT } from "../model/structure-diagram/box-sizes.js";
import type { Graph } from "../model/structure-diagram/graph.js";
import { boxMark, slotMark } from "../model/structure-diagram/box-changes.js";
import type { ChangeMark } from "../../trace/values/change.js";

interface Props {
  placed: Placed;
  before: Graph;
}

export function DiagramBox({ placed, before }: Props) {
  const { box, fields } = placed;
  const marks = fields.map(({ slot }) => slotMark(box, slot, before));
  const mark = boxMark(box, before);
  const contents = fields.map(({ slot }) => `${slot.label} ${slot.text ?? slot.links.length > 0}`);
  const look = [box.type, placed.x, placed.y, placed.width, placed.height, mark, ...marks, ...contents].join(
    "\n",
  );
  return <Drawing look={look} placed={placed} mark={mark} marks={marks} />;
}

interface DrawingProps {
  /** Differs whenever the drawing would, so that the boxes a step leaves alone cost nothing. */
  look: string;
  placed: Placed;
  mark?: ChangeMark;
  marks: (ChangeMark | undefined)[];
}

const Drawing = memo(
  function Drawing({ placed, mark, marks }: DrawingProps) {
    const { box, x, y, width, height, titled, fields } = placed;
    const radius = box.form === "vertex" ? height / 2 : 5;
    return (
      <g className="diagram-box" data-mark={mark} style={{ translate: `${x}px ${y}px` }}>
        <rect className="diagram-face" width={width} height={height} rx={radius} />
        {titled && (
          <text className="diagram-type" x={width / 2} y={TITLE_HEIGHT / 2 + 1}>
            {box.type}
          </text>
        )}
        {box.form === "cells" && !fields.length && height > 2 * TITLE_HEIGHT && (
          <text className="diagram-label" x={width / 2} y={(height + TITLE_HEIGHT) / 2}>
            empty
          </text>
        )}
        {fields.map((field, at) => (
          <Compartment key={at} field={field} placed={placed} mark={marks[at]} />
        ))}
        {mark && (
          <g className="diagram-plus" transform={`translate(${width - 1} 1)`}>
            <circle r={7} />
            <path d="M-4 0h8M0-4v8" />
          </g>
        )}
      </g>
    );
  },
  (a, b) => a.look === b.look,
);

function Compartment({ field, placed, mark }: { field: Field; placed: Placed; mark?: ChangeMark }) {
  const { slot, x, y, width, height, label } = field;
  const dot = dotOf(field, placed);
  const rules = (x > 0 ? `M${x} ${y}v${height}` : "") + (y > 0 ? `M${x} ${y}h${width}` : "");
  const beside = label === "beside";
  return (
    <g data-mark={mark}>
      {rules && <path className="diagram-rule" d={rules} />}
      {mark && <rect className="diagram-wash" x={x} y={y} width={width} height={height} rx={3} />}
      {label !== "none" && (
        <text
          className="diagram-label"
          x={beside ? x + 7 : dot.x}
          y={beside ? y + height / 2 : y + 10}
          style={beside ? { textAnchor: "start" } : undefined}
        >
          {slot.label}
        </text>
      )}
      {slot.text !== undefined ? (
        <text
          className="diagram-value"
          x={beside ? x + width - 7 : dot.x}
          y={label === "above" ? dot.y : y + height / 2}
          style={beside ? { textAnchor: "end" } : undefined}
        >
          {slot.text}
        </text>
      ) : slot.links.length ? (
        <circle className="diagram-dot" cx={dot.x} cy={dot.y} r={2.8} />
      ) : (
        <path className="diagram-none" d={`M${dot.x - 3.5} ${dot.y + 3.5}l7-7`} />
      )}
    </g>
  );
}
