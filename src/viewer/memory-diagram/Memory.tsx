import { type KeyboardEvent, useMemo, useRef, useState } from "preact/compat";
import { TOP_LEVEL } from "../../trace/format.js";
import type { Replay } from "../../trace/replay.js";
import { FONT_SIZE } from "../model/structure-diagram/box-sizes.js";
import { referencesOf, SWING } from "../model/memory-diagram/memory-arrows.js";
import { frameWidth } from "../model/memory-diagram/memory-boxes.js";
import { memoryAt, memoryBefore } from "../model/memory-diagram/memory-graph.js";
import { MemoryArranger } from "../model/memory-diagram/memory-layout.js";
import { memoryInWords } from "../model/memory-diagram/memory-text.js";
import { bareName } from "../model/panel/shown-variables.js";
import { counted } from "../../trace/counts.js";
import { useHighest } from "../values/useHighest.js";
import { useScrollToChange } from "../panel/useScrollToChange.js";
import { DiagramBox } from "../structure-diagram/DiagramBox.js";
import type { PictureProps } from "../panel/picture-props.js";
import "../structure-diagram/diagram.css";
import "./memory.css";

const MARGIN = 10;
/** The width that is left for objects before the picture has to shrink, and how far it may. */
const USUAL_OBJECTS = 300;
const SCALE = { least: 0.7, most: 1.25 };
const MAX_KEPT_GLOBALS = 4;

/** Frames on the left, the objects that they reach on the right, and an arrow for each reference. */
export default function Memory({ replay, step, frames, digits, width }: PictureProps) {
  const { characters, arranger } = useMemo(() => prepare(replay), [replay]);
  const { memory, before, layout, references, words } = useMemo(() => {
    const memory = memoryAt(replay, step, digits, characters);
    const before = memoryBefore(
      memory,
      step ? memoryAt(replay, step - 1, digits, characters) : undefined,
      step,
    );
    const layout = arranger.arrange(memory);
    return {
      memory,
      before,
      layout,
      references: referencesOf(layout, before),
      words: memoryInWords(memory, before),
    };
  }, [replay, step, digits, characters, arranger]);

  // The box that is pointed at, or that the arrow keys have come to, has its arrows picked out.
  const [picked, setPicked] = useState<string>();
  const [spoken, setSpoken] = useState("");
  const ids = [...words.keys()];
  const onKeyDown = (event: KeyboardEvent): void => {
    const way = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!way) return;
    event.preventDefault();
    const id = ids[Math.max(0, Math.min(ids.length - 1, ids.indexOf(picked!) + way))]!;
    setPicked(id);
    setSpoken(words.get(id)!);
  };
  const pane = useRef<HTMLDivElement>(null);
  useScrollToChange(
    pane,
    `${step} ${spoken}`,
    spoken ? "[data-picked]" : ".diagram-box [data-mark], .diagram-box[data-mark], [data-running]",
  );

  // A picture that had to shrink stays so for as long as the call that `main` made.
  const across =
    useHighest(Math.max(layout.width + SWING, frameWidth(characters) + USUAL_OBJECTS), frames[1]?.scope) +
    2 * MARGIN;
  const scale = Math.max(SCALE.least, Math.min(SCALE.most, ((width - 0.6) * FONT_SIZE) / across));
  const down = layout.height + 2 * MARGIN;
  const ems = (length: number): string => `${(length * scale) / FONT_SIZE}em`;
  const isPicked = memory.boxes.has(picked!);
  return (
    <figure className="memory" aria-label="Memory">
      <div
        ref={pane}
        className="diagram-pane"
        tabIndex={0}
        role="group"
        aria-label="Frames and objects. The up and down arrows go through them."
        onKeyDown={onKeyDown}
        onBlur={() => (setPicked(undefined), setSpoken(""))}
      >
        <svg
          aria-hidden
          viewBox={`${-MARGIN} ${-MARGIN} ${across} ${down}`}
          style={{ width: ems(across), height: ems(down) }}
        >
          {/* A fixed order keeps React from moving elements, which would cut their transitions short. */}
          {ids.toSorted().map((id) => (
            <g
              key={id}
              className={memory.frames.includes(id) ? "memory-frame" : "memory-object"}
              data-running={id === memory.running || undefined}
              data-picked={id === picked || undefined}
              onPointerEnter={() => setPicked(id)}
              onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPicked(undefined)}
            >
              <DiagramBox placed={layout.boxes.get(id)!} before={before} />
            </g>
          ))}
          {references.map(({ key, from, to, path, mark, shared }) => (
            <path
              key={key}
              className="diagram-arrow"
              d={path}
              data-mark={mark}
              data-shared={shared || undefined}
              data-faint={(isPicked && picked !== from && picked !== to) || undefined}
            />
          ))}
        </svg>
      </div>
      {memory.omitted > 0 && (
        <p className="value-foot">At least {counted(memory.omitted, "more object")} not drawn</p>
      )}
      <ul className="for-screen-readers">
        {[...words].map(([id, sentence]) => (
          <li key={id}>{sentence}</li>
        ))}
      </ul>
      <p className="for-screen-readers" aria-live="polite">
        {spoken}
      </p>
    </figure>
  );
}

/** Frames have one width for the whole lecture, which suits its longest name. */
function prepare({ trace }: Replay): { characters: number; arranger: MemoryArranger } {
  const names = trace.names.map((name) => bareName(name).replace(/^default (.*)\..*/, "$1()"));
  const longest = Math.max(
    0,
    ...names.map(({ length }) => length),
    ...trace.functions.map(({ qualified }) => qualified.length - 7),
  );
  const characters = Math.max(15, Math.min(28, longest + 8));
  const script = trace.functions.some(({ name }) => name === TOP_LEVEL);
  const globals = script ? 0 : trace.names.filter((name) => name.includes(" ")).length;
  return {
    characters,
    arranger: new MemoryArranger(frameWidth(characters), Math.min(globals, MAX_KEPT_GLOBALS)),
  };
}
