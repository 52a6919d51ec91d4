import { X } from "lucide-preact";
import { memo, useMemo, useRef, useState } from "preact/compat";
import { type Arrow, arrowsOf, MAX_SWING } from "../model/structure-diagram/arrows.js";
import { FONT_SIZE, legendOf } from "../model/structure-diagram/box-sizes.js";
import type { Graph } from "../model/structure-diagram/graph.js";
import { around, Arranger, type Layout } from "../model/structure-diagram/layout.js";
import { SceneReader } from "../model/structure-diagram/scene.js";
import {
  type PlacedNameLabel,
  placeNameLabels,
  LABEL_HEIGHT,
  TIP_HEIGHT,
} from "../model/structure-diagram/name-labels.js";
import type { Frame, Replay } from "../../trace/replay.js";
import { counted } from "../../trace/counts.js";
import type { Digits } from "../../trace/values/numbers.js";
import type { Choices } from "../model/panel/views.js";
import { useScrollToChange } from "../panel/useScrollToChange.js";
import { DiagramBox } from "./DiagramBox.js";
import "./diagram.css";

interface Props {
  replay: Replay;
  step: number;
  /** The stack, up to the frame whose variables are shown. */
  frames: readonly Frame[];
  choices: Choices;
  digits: Digits;
  /** Another picture is open, which has better use for the room than an empty diagram. */
  sharing: boolean;
  onClose(): void;
}

/** Among more arrows than this, only those that leave a named box show their weights. */
const MAX_LABELLED = 40;

export default function Diagram({ replay, step, frames, choices, digits, sharing, onClose }: Props) {
  const reader = useMemo(() => new SceneReader(replay, choices, digits), [replay, choices, digits]);
  const [arranger] = useState(() => new Arranger());
  const scene = reader.at(step, frames);
  const { graph, before } = scene;
  const layout = arranger.arrange(scene);
  const arrows = useMemo(() => arrowsOf(layout, before), [layout, before]);
  const legend = useMemo(() => legendOf(layout.boxes.values()).join("  "), [layout]);
  const nameLabels = placeNameLabels(scene.nameLabels, layout, arrows);

  const pane = useRef<HTMLDivElement>(null);
  useScrollToChange(
    pane,
    `${step} ${frames.length} ${graph.boxes.size}`,
    "[data-mark], .diagram-name-label:not([data-caller])",
  );
  if (sharing && !graph.boxes.size) return null;

  // Room for labels is kept whether or not any is there, so that they never push the boxes about.
  const { x, y, width, height } = layout.bounds;
  const top = (layout.topology === "chain" && y >= 0 ? 3 : 1) * (LABEL_HEIGHT + 1) + TIP_HEIGHT + 6;
  const side = layout.topology === "chain" ? 10 : 30;
  const room = { x: x - side, y: y - top, width: width + 2 * side, height: height + top + MAX_SWING - 4 };
  const view = around([room, ...nameLabels]);
  const named = nameLabels.map(
    ({ name, box }) =>
      `${name} points at ${graph.boxes.get(box)!.slots[0]?.text ?? graph.boxes.get(box)!.type}`,
  );
  const description = [counted(graph.boxes.size, "object"), ...named].join(", ");
  return (
    <section className="diagram" aria-label="Diagram">
      <h2>
        Diagram
        <small>{graph.omitted ? `${counted(graph.omitted, "more object")} not drawn` : legend}</small>
        <button type="button" title="Close the diagram" onClick={onClose}>
          <X aria-hidden />
        </button>
      </h2>
      <div ref={pane} className="diagram-pane" tabIndex={0} role="group" aria-label="Boxes and arrows">
        {graph.boxes.size ? (
          <svg
            role="img"
            aria-label={description}
            viewBox={`${view.x} ${view.y} ${view.width} ${view.height}`}
            style={{ "--ems": view.width / FONT_SIZE, "--aspect": view.width / view.height }}
          >
            {[...new Set(scene.trail)].map((id) => {
              const box = layout.boxes.get(id)!;
              const halo = { x: box.x - 4, y: box.y - 4, width: box.width + 8, height: box.height + 8 };
              return <rect key={id} className="diagram-trail" rx={9} {...halo} />;
            })}
            <Objects layout={layout} before={before} arrows={arrows} />
            {arrows.map(
              ({ key, from, label }) =>
                label &&
                (arrows.length <= MAX_LABELLED || nameLabels.some(({ box }) => box === from)) && (
                  <text key={key} className="diagram-weight" x={label.x} y={label.y}>
                    {label.text}
                  </text>
                ),
            )}
            {nameLabels.map((nameLabel) => (
              <Name key={nameLabel.name} nameLabel={nameLabel} />
            ))}
          </svg>
        ) : (
          <p className="variable-none">Nothing to draw at this step.</p>
        )}
      </div>
    </section>
  );
}

const Objects = memo(function Objects(props: { layout: Layout; before: Graph; arrows: Arrow[] }) {
  const { layout, before, arrows } = props;
  // A fixed order keeps React from moving elements, which would cut their transitions short.
  const boxes = [...layout.boxes.values()].sort((a, b) => (a.box.id < b.box.id ? -1 : 1));
  return (
    <>
      {boxes.map((placed) => (
        <DiagramBox key={placed.box.id} placed={placed} before={before} />
      ))}
      {arrows
        .toSorted((a, b) => (a.key < b.key ? -1 : 1))
        .map(({ key, path, mark, back }) => (
          <path
            key={key}
            className={back ? "diagram-arrow diagram-back" : "diagram-arrow"}
            d={path}
            data-mark={mark}
          />
        ))}
    </>
  );
});

function Name({ nameLabel }: { nameLabel: PlacedNameLabel }) {
  const { name, mark, caller, x, y, width, height, tip } = nameLabel;
  return (
    <g
      className="diagram-name-label"

      data-mark={mark}
      data-caller={caller}
      style={{ translate: `${x}px ${y}px` }}
    >
      {caller && <title>{`${name} in ${caller}`}</title>}
      <rect width={width} height={height} rx={4} />
      {tip !== undefined && <path d={`M${tip - 5} ${height}l5 ${TIP_HEIGHT}l5 ${-TIP_HEIGHT}z`} />}
      <text x={width / 2} y={height / 2}>
        {name}
      </text>
    </g>
  );
}
