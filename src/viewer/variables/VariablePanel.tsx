import { type CSSProperties, useCallback, useMemo, useRef, useState } from "react";
import type { Exit, Replay, Variable } from "../../trace/replay.js";
import { cursorsAmong, subscripts } from "../model/variables/cursors.js";
import { deepestStack, shownVariables } from "../model/variables/shown-variables.js";
import { counted } from "../model/wording.js";
import {
  type Choices,
  choose,
  chosenView,
  hasDiagram,
  type View,
  withoutDiagram,
} from "../model/variables/views.js";
import { CallStack } from "./CallStack.js";
import { Entry } from "../values/Entry.js";
import { CurrentPosition } from "./JumpButtons.js";
import { Diagram } from "../views/onDemandViews.js";
import { Opened, pathTo } from "../values/useOpened.js";
import { useScrollToChange } from "./useScrollToChange.js";
import { VariableRow } from "./VariableRow.js";
import "./panel.css";

interface Props {
  replay: Replay;
  step: number;
  onGoToStep(step: number): void;
  onShowLine(line: number): void;
}

const MAX_STACK_ROWS = 4;
const MAX_NAME_WIDTH = 10;
const EXIT_WORDS: Record<Exit["kind"], string> = { return: "returns", yield: "yields", raise: "raises" };

/** The call stack and the variables of one of its frames. */
export function VariablePanel({ replay, step, onGoToStep, onShowLine }: Props) {
  const [opened] = useState(() => new Map<string, boolean>());
  const [choices, setChoices] = useState<Choices>(new Map());
  const [picked, setPicked] = useState<{ step: number; depth: number }>();

  const stackRows = useMemo(() => Math.min(deepestStack(replay), MAX_STACK_ROWS), [replay]);
  const frames = useMemo(() => (step < replay.length ? replay.stack(step) : []), [replay, step]);

  // A step returns to the running frame, as in a debugger.
  if (picked && picked.step !== step) setPicked(undefined);
  const depth = Math.min(picked?.depth ?? Infinity, frames.length - 1);
  const frame = frames[depth];
  const definition = frame?.function;
  const indexing = useMemo(
    () => definition && subscripts(replay.trace.source, definition),
    [replay, definition],
  );
  const list = useRef<HTMLDivElement>(null);
  useScrollToChange(list, `${step} ${depth}`, "[data-change], [data-exit]");

  const onChoose = useCallback((owner: string, variable: Variable, view: View, on: boolean) => {
    setChoices((made) =>
      view === "diagram" && !on ? withoutDiagram(made) : choose(made, owner, variable, on ? view : undefined),
    );
  }, []);

  if (!frame) return <p className="variable-none">This lecture has no steps.</p>;
  const owner = frame.function.qualified;
  const variables = shownVariables(replay, step, frame, frames[depth - 1]);
  const running = depth === frames.length - 1;
  const leaving = running ? replay.exit(step) : undefined;
  const nothing = leaving?.kind === "return" && leaving.value.kind === "none";
  const exit = nothing && depth === 0 ? undefined : leaving;
  const nameWidth = Math.max(0, ...[...replay.bindings(frame.scope).keys()].map(({ length }) => length));
  return (
    <Opened value={opened}>
      <div className="variable-panel">
        <h2>Call stack {frames.length > 1 && <small>{counted(frames.length, "frame")}</small>}</h2>
        <CallStack
          replay={replay}
          frames={frames}
          selected={depth}
          rows={stackRows}
          onSelect={(chosen) => {
            setPicked({ step, depth: chosen });
            onShowLine(frames[chosen]!.line);
          }}
        />
        {hasDiagram(choices) && (
          <Diagram
            replay={replay}
            step={step}
            frames={frames.slice(0, depth + 1)}
            choices={choices}
            onClose={() => setChoices(withoutDiagram)}
          />
        )}
        <h2>
          Variables{" "}
          {!running && (
            <small>
              of {frame.function.name}, waiting at line {frame.line}
            </small>
          )}
        </h2>
        <div ref={list} className="variable-list">
          <CurrentPosition value={{ replay, step, scope: frame.scope, onGoToStep }}>
            <ul style={{ "--name": Math.min(nameWidth, MAX_NAME_WIDTH) } as CSSProperties}>
              {variables.map((variable) => (
                <VariableRow
                  key={pathTo(owner, variable.name)}
                  variable={variable}
                  owner={owner}
                  view={chosenView(choices, owner, variable)}
                  cursors={cursorsAmong(variables, indexing?.get(variable.name))}
                  onChoose={onChoose}
                />
              ))}
              {exit && (
                <li className="variable variable-exit" data-exit={nothing ? "nothing" : exit.kind}>
                  <Entry
                    value={exit.value}
                    path={pathTo(owner, ` ${exit.kind}`)}
                    label={<span className="variable-name">{EXIT_WORDS[exit.kind]}</span>}
                  />
                </li>
              )}
            </ul>
          </CurrentPosition>
          {!variables.length && !exit && <p className="variable-none">Nothing to show at this step.</p>}
        </div>
      </div>
    </Opened>
  );
}
